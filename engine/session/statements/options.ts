import { bindConstant } from '../../binder/index.js';
import { SmewError } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import { BOOLEAN, listType, VARCHAR } from '../../types/logical-type.js';
import type { TypedValue } from '../../types/value.js';
import { castValue } from '../../casts/cast.js';
import type { Attempt } from '../attempt.js';

/** The options of a statement, by lower-case name. A flag is true, a bare word text, and `(a, b)` a list of text. */
export function bindOptions(options: readonly ast.StatementOption[], attempt: Attempt): Map<string, TypedValue> {
  const bound = new Map<string, TypedValue>();
  for (const { name, value, offset } of options) {
    if (bound.has(name.toLowerCase()))
      throw new SmewError('Parser', `The option ${name.toUpperCase()} is given twice`, { offset });
    bound.set(name.toLowerCase(), value ? bindOption(value, attempt) : { type: BOOLEAN, value: true });
  }
  return bound;
}

function bindOption(value: ast.Expression, attempt: Attempt): TypedValue {
  if (value.kind === 'star') return { type: VARCHAR, value: '*' };
  if (value.kind === 'column') return { type: VARCHAR, value: value.path.join('.') };
  if (value.kind !== 'call' || value.name !== 'row') return bindConstant(value, attempt.names, 'an option');
  return { type: listType(VARCHAR), value: value.args.map((each) => castValue(bindOption(each, attempt), VARCHAR)) };
}
