import type { BoundQuery } from '../../binder/context.js';
import { bindQuery } from '../../binder/index.js';
import type * as ast from '../../sql/ast/index.js';
import { parseQuery } from '../../sql/parse.js';
import { printQuery } from '../../sql/print.js';
import type { Attempt } from '../attempt.js';
import { fieldsOf, type Planned } from '../planned.js';
import type { Rows, Task } from '../request.js';

export function planQuery(query: ast.Query, attempt: Attempt): Planned {
  // Only a query that came from text is sure to have a text form.
  const reparse = attempt.options.sql !== undefined && attempt.facts.settings.flag('debug_reparse');
  const bound = bindQuery(reparse ? parseQuery(printQuery(query)) : query, attempt.names);
  return { plans: [bound.plan], run: () => rowsOf(bound, attempt) };
}

function* rowsOf(bound: BoundQuery, attempt: Attempt): Task<Rows> {
  return { columns: fieldsOf(bound), chunks: yield* attempt.collect(bound.plan) };
}

export function selectAll(from: ast.TableExpression): ast.Select {
  return { kind: 'select', items: [{ kind: 'star' }], from };
}
