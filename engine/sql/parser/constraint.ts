import { notImplemented } from '../../errors/error.js';
import type { Constraint } from '../ast/index.js';
import { someExpression } from '../walk.js';
import { parseExpression } from './expression.js';
import { findDuplicate, parseName, parseNameList, parseOptionalNameList, parseQualifiedName } from './names.js';
import type { Parser } from './parser.js';

export function startsTableConstraint(parser: Parser): boolean {
  return ['constraint', 'check', 'unique', 'primary', 'foreign'].some((word) => parser.is(word));
}

export function acceptConstraintName(parser: Parser): string | undefined {
  return parser.accept('constraint') ? parseName(parser) : undefined;
}

export function parseTableConstraint(parser: Parser): Constraint {
  const name = acceptConstraintName(parser);
  const offset = parser.offset;
  if (!parser.acceptPhrase('foreign', 'key')) {
    return { ...(parseCommonConstraint(parser, () => parseKeyColumns(parser)) ?? parser.fail()), name };
  }
  const columns = parseNameList(parser);
  parser.expect('references');
  return { ...parseReferences(parser, columns, offset), name };
}

export function parseColumnConstraint(parser: Parser, column: string): Constraint | undefined {
  const offset = parser.offset;
  if (parser.acceptPhrase('not', 'null')) return { kind: 'notNull', column, offset };
  if (parser.accept('references')) return parseReferences(parser, [column], offset);
  if (parser.token.key === 'deferrable' || parser.token.key === 'initially')
    throw notImplemented('A deferred constraint', offset);
  return parseCommonConstraint(parser, () => [column]);
}

/** The constraints that are written alike on a column and on a table. */
function parseCommonConstraint(parser: Parser, keyColumns: () => string[]): Constraint | undefined {
  const offset = parser.offset;
  if (parser.acceptPhrase('primary', 'key')) return { kind: 'primaryKey', columns: keyColumns(), offset };
  if (parser.accept('unique')) return { kind: 'unique', columns: keyColumns(), offset };
  if (!parser.accept('check')) return undefined;
  const condition = parser.parenthesized(parseExpression);
  if (someExpression(condition, (node) => 'query' in node)) parser.reject('a CHECK cannot contain a subquery', offset);
  return { kind: 'check', condition, offset };
}

function parseKeyColumns(parser: Parser): string[] {
  const offset = parser.offset;
  const columns = parseNameList(parser);
  const duplicate = findDuplicate(columns);
  if (duplicate) parser.reject(`column "${duplicate}" appears twice in the key`, offset);
  return columns;
}

function parseReferences(parser: Parser, columns: readonly string[], offset: number): Constraint {
  const referencedTable = parseQualifiedName(parser);
  const referencedColumns = parseOptionalNameList(parser);
  if (referencedColumns && referencedColumns.length !== columns.length) {
    parser.reject('a foreign key must have as many columns as it references', offset);
  }
  parser.acceptPhrase('match', 'simple');
  while (parser.accept('on')) {
    parser.expectOneOf('delete', 'update');
    if (parser.token.key === 'cascade' || parser.token.key === 'set') {
      parser.reject('a foreign key can only refuse a change: use RESTRICT or NO ACTION');
    }
    if (!parser.acceptPhrase('no', 'action')) parser.expect('restrict');
  }
  return { kind: 'foreignKey', columns, referencedTable, referencedColumns, offset };
}
