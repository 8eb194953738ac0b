import { didYouMean } from '../../errors/suggest.js';
import type * as ast from '../../sql/ast/index.js';
import { typeToString } from '../../types/name.js';
import type { TypedValue } from '../../types/value.js';
import { binderError, standingError } from '../errors.js';
import { fieldAt } from '../expression/access.js';
import { bindScalar } from '../expression/bind.js';
import { findColumn } from '../expression/column.js';
import { lastPart, sameName } from '../names.js';
import { qualifies, type NamedColumn, type Namespace } from '../namespace.js';
import { replaceOperands } from '../rewrite.js';
import { evaluateNow } from '../run.js';
import { detachedScope, type Scope } from '../scope.js';
import { aliased, callNode, listNode, numberNode, pin, textNode } from '../syntax.js';

export interface StarColumn {
  readonly name: string;
  readonly node: ast.Expression;
}

/** With the regular expression that chose them, if one did. */
export interface StarColumns {
  readonly columns: readonly StarColumn[];
  readonly pattern?: string;
}

const NAME_FILTERS = /^(!?~~\*?|~~~|regexp_full_match|(not_)?i?like_escape)$/;

/** `* LIKE 'a%'` and its kin, which choose columns by name. */
export function isNameFilter(node: ast.Expression): boolean {
  return filteredStar(node) !== undefined;
}

export function starColumns(star: ast.Star, scope: Scope): StarColumns {
  const { selector } = star;
  const filtered = selector && filteredStar(selector);
  if (filtered?.replace?.length || filtered?.rename?.length) {
    throw binderError('A star that is filtered by name cannot have REPLACE or RENAME', filtered);
  }
  const all = adjusted(filtered ?? star, scope);
  if (!selector) return { columns: all };
  const chosen = filtered ? byFilter(all, selector, scope) : bySelector(all, selector, scope);
  if (chosen.columns.length > 0) return chosen;
  const names = all.map(({ name }) => name);
  throw binderError(
    `No column's name fits this selection${chosen.pattern ? didYouMean(chosen.pattern, names) : ''}`,
    selector,
  );
}

/** An alias with `\0` replaced by the column's name, and `\1` to `\9` by the groups of the pattern. */
export function substituteGroups(alias: string, name: string, pattern: string | undefined, scope: Scope): string {
  const result = alias.replace(/\\(.?)/gs, (_, escaped: string) => {
    if (escaped === '\\' || escaped === '0') return escaped === '0' ? name : '\\';
    if (!/^\d$/.test(escaped))
      throw binderError('A backslash in the alias of COLUMNS must precede a digit or a backslash');
    if (pattern === undefined) throw binderError(`\\${escaped} in an alias needs a COLUMNS with a regular expression`);
    const group = callNode('regexp_extract', textNode(name), textNode(pattern), numberNode(Number(escaped)));
    return String(evaluate(group, scope).value);
  });
  return result || name;
}

function filteredStar(node: ast.Expression): ast.Star | undefined {
  const call = node.kind === 'not' ? node.operand : node;
  if (call.kind !== 'call' || !NAME_FILTERS.test(call.name)) return undefined;
  const [first] = call.args;
  return first?.kind === 'star' && !first.columns ? first : undefined;
}

/** The star's columns after EXCLUDE, REPLACE and RENAME. */
function adjusted(star: ast.Star, scope: Scope): StarColumn[] {
  const columns = candidates(star, scope);
  const { exclude = [], replace = [], rename = [] } = star;
  const check = (clause: string, path: ast.QualifiedName): void => {
    if (columns.some((column) => isNamed(column, path))) return;
    const suggestion = didYouMean(
      lastPart(path),
      columns.map(({ name }) => name),
    );
    throw binderError(
      `Column "${path.join('.')}" in the ${clause} list is not among the star's columns${suggestion}`,
      star,
    );
  };
  for (const path of exclude) check('EXCLUDE', path);
  for (const { alias = '' } of replace) check('REPLACE', [alias]);
  const replaced = new Set<ast.Expression>();
  return columns.flatMap((column): StarColumn[] => {
    if (exclude.some((path) => isNamed(column, path))) return [];
    const replacement = replace.find(({ alias }) => sameName(column.name, alias));
    if (replacement && replaced.size === replaced.add(replacement).size) return [];
    if (replacement) return [{ name: replacement.alias ?? column.name, node: replacement }];
    const renamed = rename.find(({ from }) => isNamed(column, from))?.to;
    return [{ name: renamed ?? column.name, node: aliased(pin(column.name, column.expression, star.offset), renamed) }];
  });
}

type Candidate = Pick<NamedColumn, 'name' | 'expression' | 'tables'>;

function candidates({ qualifier, exclude = [] }: ast.Star, scope: Scope): Candidate[] {
  const { namespace } = scope;
  const columns = namespace.visible(qualifier);
  if (!qualifier && exclude.some((path) => path.length > 1)) return withUnmerged(columns, exclude, namespace);
  if (columns.length > 0) return columns;
  if (!qualifier || namespace.qualified.length === 0) throw standingError('Binder', '* needs a FROM clause');
  const name = qualifier.join('.');
  const struct = findColumn({ kind: 'column', path: qualifier }, { ...scope, outer: undefined });
  if (!struct)
    throw standingError('Binder', `Referenced table "${name}" not found${didYouMean(name, namespace.aliases())}`);
  if (struct.type.id !== 'STRUCT')
    throw binderError(`"${name}.*" needs a table or a struct, not ${typeToString(struct.type)}`);
  return struct.type.fields.map((field, i) => ({
    name: field.name,
    expression: fieldAt(struct, i, scope),
    tables: [],
  }));
}

/** Excluding one table's side of a USING column leaves the column, in the place of the next table that has it. */
function withUnmerged(
  columns: readonly NamedColumn[],
  exclude: readonly ast.QualifiedName[],
  namespace: Namespace,
): Candidate[] {
  const remaining = new Set(columns);
  return namespace.qualified.flatMap((own) => {
    if (exclude.some((path) => isNamed(own, path))) return [own];
    const merged = columns.find(({ key, tables }) => key === own.key && tables.includes(own.tables[0]));
    return merged && remaining.delete(merged) ? [{ ...merged, tables: own.tables }] : [];
  });
}

function isNamed(column: Candidate, path: ast.QualifiedName): boolean {
  if (!sameName(column.name, lastPart(path))) return false;
  return path.length === 1 || column.tables.some((table) => qualifies(path.slice(0, -1), table));
}

function byFilter(all: readonly StarColumn[], filter: ast.Expression, scope: Scope): StarColumns {
  const columns = all.filter(({ name }) => {
    const test = replaceOperands(filter, (node) => (node.kind === 'star' ? textNode(name) : undefined));
    return evaluate(test, scope).value === true;
  });
  const pattern = filter.kind === 'call' && filter.name === 'regexp_full_match' ? filter.args[1] : undefined;
  return { columns, pattern: pattern?.kind === 'string' ? pattern.value : undefined };
}

/** The selector is a lambda over names, a regular expression or a list of names; a star in it is a list of names. */
function bySelector(all: readonly StarColumn[], selector: ast.Expression, scope: Scope): StarColumns {
  const namesOf = (columns: readonly StarColumn[]): ast.Call => listNode(columns.map(({ name }) => textNode(name)));
  const listed = replaceOperands(selector, (node) => {
    if (node.kind === 'star' && node.columns) throw binderError('COLUMNS cannot stand inside another COLUMNS', node);
    return node.kind === 'star' ? namesOf(adjusted(node, scope)) : undefined;
  });
  const { type, value } = evaluate(
    listed.kind === 'lambda' ? callNode('list_filter', namesOf(all), listed) : listed,
    scope,
  );
  if (typeof value === 'string' && type.id === 'VARCHAR') {
    const matches = (name: string): boolean =>
      evaluate(callNode('regexp_matches', textNode(name), textNode(value)), scope).value === true;
    return { columns: all.filter(({ name }) => matches(name)), pattern: value };
  }
  if (type.id !== 'LIST' || !Array.isArray(value) || value.some((name) => typeof name !== 'string')) {
    throw binderError('COLUMNS takes a star, a regular expression, a lambda or a list of names, and no NULL', selector);
  }
  const present = all.map(({ name }) => name);
  const missing = (value as string[]).find((name) => !present.some((each) => sameName(each, name)));
  if (missing !== undefined)
    throw binderError(`Column "${missing}" is selected but not found${didYouMean(missing, present)}`, selector);
  const wanted = new Set((value as string[]).map((name) => name.toLowerCase()));
  return { columns: all.filter(({ name }) => wanted.has(name.toLowerCase())) };
}

function evaluate(node: ast.Expression, outer: Scope): TypedValue {
  const scope: Scope = { ...detachedScope(outer, 'argument of COLUMNS'), forbidsSubqueries: true, namesAreText: true };
  const expression = bindScalar(node, scope);
  return { type: expression.type, value: evaluateNow(expression, scope) };
}
