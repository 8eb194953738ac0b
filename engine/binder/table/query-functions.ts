// `query(sql)` and `query_table(names [, by_name])`, whose arguments are syntax.
import { SmewError } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import { parseQuery } from '../../sql/parse.js';
import { BOOLEAN } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { binderError, movedTo } from '../errors.js';
import { bindAll } from '../expression/bind.js';
import { castTo } from '../expression/coerce.js';
import { bindRelation } from '../query/bind.js';
import { evaluateNow } from '../run.js';
import type { Relation, Scope } from '../scope.js';

export function isQueryFunction(name: string): boolean {
  return name === 'query' || name === 'query_table';
}

export function bindQueryFunction(name: string, args: readonly ast.Expression[], scope: Scope, outer: Scope): Relation {
  const [first, flag, ...extra] = bindAll(args, { ...scope, forbidsSubqueries: true });
  const value: Value = first ? evaluateNow(first, scope) : null;
  const isText = first?.type.id === 'VARCHAR' && typeof value === 'string';
  if (name === 'query') {
    if (!isText || flag) throw binderError('query takes one argument: the text of a SELECT');
    return bindGeneratedQuery(value, args[0], outer);
  }
  const names: unknown = isText ? [value] : value;
  if (
    !Array.isArray(names) ||
    names.length === 0 ||
    names.some((each) => typeof each !== 'string') ||
    extra.length > 0
  ) {
    throw binderError(
      "query_table takes a table's name or a list of names, and optionally whether to union them by name",
    );
  }
  const byName = flag !== undefined && evaluateNow(castTo(flag, BOOLEAN, scope), scope) === true;
  const operands = names.map((text: string): ast.Query => ({
    kind: 'select',
    items: [{ kind: 'star' }],
    from: { kind: 'table', name: splitName(text) },
  }));
  return bindRelation(
    operands.length === 1 ? operands[0] : { kind: 'setOperation', operator: 'union', all: true, byName, operands },
    outer,
  );
}

/** Binds SQL text that a function gave or was given. */
export function bindGeneratedQuery(text: string, node: ast.SyntaxNode, scope: Scope): Relation {
  if (scope.expanding.includes(text)) throw binderError('This query reads itself without end', node);
  try {
    return bindRelation(parseQuery(text), { ...scope, expanding: [...scope.expanding, text] });
  } catch (error) {
    throw movedTo(error, node);
  }
}

/** The parts of a dotted name, any of which may be in double quotes. */
function splitName(text: string): string[] {
  const parts = text.match(/(?:"[^"]*"|[^."])+/g) ?? [];
  if (parts.length === 0 || parts.join('.') !== text)
    throw new SmewError('Parser', `"${text}" is not the name of a table`);
  return parts.map((part) => part.replace(/"((?:[^"]|"")*)"/g, (_, quoted: string) => quoted.replaceAll('""', '"')));
}
