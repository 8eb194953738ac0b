import type {
  Assignment,
  Delete,
  Expression,
  Insert,
  NamedTable,
  OnConflict,
  Update,
  WithClause,
} from '../ast/index.js';
import { parseExpression, parseSelectList } from './expression.js';
import {
  isName,
  parseName,
  parseNameList,
  parseNameOrString,
  parseOptionalNameList,
  parseQualifiedName,
} from './names.js';
import { isRow } from './nodes.js';
import type { Parser } from './parser.js';
import { parseQuery, startsParenthesizedQuery } from './query.js';
import { parseOptionalWhere } from './select.js';
import { parseFromList } from './table.js';

export function parseInsert(parser: Parser, offset: number, withClause?: WithClause): Insert {
  const shorthand = parser.accept('or') ? parser.expectOneOf('replace', 'ignore') : undefined;
  parser.expect('into');
  const table = parseTarget(parser, false);
  const byName = parseColumnOrder(parser);
  const columns = startsParenthesizedQuery(parser) ? undefined : parseOptionalNameList(parser);
  const source = !columns && parser.acceptPhrase('default', 'values') ? undefined : parseQuery(parser);
  let onConflict = parseOnConflict(parser);
  if (shorthand) {
    if (onConflict)
      parser.reject(`INSERT OR ${shorthand.toUpperCase()} cannot also have ON CONFLICT`, onConflict.offset);
    onConflict = { action: shorthand === 'ignore' ? 'nothing' : 'replace', offset };
  }
  const returning = parseReturning(parser);
  return { kind: 'insert', with: withClause, table, byName, columns, source, onConflict, returning, offset };
}

/** Reads an optional BY NAME or BY POSITION, and says whether it was BY NAME. */
export function parseColumnOrder(parser: Parser): boolean {
  return parser.accept('by') && parser.expectOneOf('name', 'position') === 'name';
}

function parseOnConflict(parser: Parser): OnConflict | undefined {
  const offset = parser.offset;
  if (!parser.acceptPhrase('on', 'conflict')) return undefined;
  if (parser.token.key === 'on') parser.reject('name the columns of the constraint instead: ON CONFLICT (column, ...)');
  const columns = parseOptionalNameList(parser);
  const targetWhere = columns && parseOptionalWhere(parser);
  parser.expect('do');
  if (parser.expectOneOf('nothing', 'update') === 'nothing') return { action: 'nothing', columns, targetWhere, offset };
  parser.expect('set');
  const assignments = parseAssignments(parser);
  return { action: 'update', columns, targetWhere, assignments, where: parseOptionalWhere(parser), offset };
}

export function parseUpdate(parser: Parser, offset: number, withClause?: WithClause): Update {
  const table = parseTarget(parser, true);
  parser.expect('set');
  const assignments = parseAssignments(parser);
  const from = parser.accept('from') ? parseFromList(parser) : undefined;
  const where = parseOptionalWhere(parser);
  return {
    kind: 'update',
    with: withClause,
    table,
    assignments,
    from,
    where,
    returning: parseReturning(parser),
    offset,
  };
}

export function parseDelete(parser: Parser, offset: number, withClause?: WithClause): Delete {
  parser.expect('from');
  const table = parseTarget(parser, true);
  const using = parser.accept('using') ? parseFromList(parser) : undefined;
  const where = parseOptionalWhere(parser);
  return { kind: 'delete', with: withClause, table, using, where, returning: parseReturning(parser), offset };
}

export function parseTruncate(parser: Parser, offset: number): Delete {
  parser.accept('table');
  return { kind: 'delete', table: parseTarget(parser, true), offset };
}

/** The table that a statement changes. */
export function parseTarget(parser: Parser, allowsBareAlias: boolean): NamedTable {
  const offset = parser.offset;
  const name = parseQualifiedName(parser);
  const hasAlias = parser.accept('as') || (allowsBareAlias && isName(parser.token) && parser.token.key !== 'set');
  return { kind: 'table', name, alias: hasAlias ? parseNameOrString(parser) : undefined, offset };
}

export function parseReturning(parser: Parser): Expression[] | undefined {
  return parser.accept('returning') ? parseSelectList(parser) : undefined;
}

export function parseAssignments(parser: Parser): Assignment[] {
  return parser.list(parseAssignment, (token) => isName(token) || token.key === '(').flat();
}

function parseAssignment(parser: Parser): Assignment[] {
  const offset = parser.offset;
  const isList = parser.is('(');
  const columns = isList ? parseNameList(parser) : [parseName(parser)];
  if (parser.token.key === '.') parser.reject('SET takes a bare column name, without a table or a field', offset);
  parser.expect('=');
  const value = parseExpression(parser);
  if (!isList || !isRow(value)) return columns.map((column) => ({ column, value, offset }));
  if (value.args.length !== columns.length) {
    parser.reject(`SET needs one value for each column, but has ${value.args.length} for ${columns.length}`, offset);
  }
  return columns.map((column, index) => ({ column, value: value.args[index], offset }));
}
