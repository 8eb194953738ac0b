import { notImplemented } from '../../errors/error.js';
import type { Alter, AlterAction, CatalogObjectKind, Comment, Constraint, Drop } from '../ast/index.js';
import { parseTableConstraint, startsTableConstraint } from './constraint.js';
import { parseColumnDefinition } from './create-table.js';
import { acceptIfNotExists } from './create.js';
import { parseExpression } from './expression.js';
import { parseCollation, parseNameOrString, parsePath, parseQualifiedName, parseString } from './names.js';
import type { Parser } from './parser.js';
import { parseTypeName } from './type-name.js';

export function parseAlter(parser: Parser, offset: number): Alter {
  const object = parser.expectOneOf('database', 'schema', 'index', 'sequence', 'view', 'table');
  const ifExists = parser.acceptPair('if', 'exists');
  const name = parseQualifiedName(parser);
  const action = object === 'table' ? parseTableAction(parser) : parseObjectAction(parser, object);
  if (parser.token.key === ',') parser.reject('ALTER makes one change at a time; write a statement for each');
  return { kind: 'alter', object, name, ifExists, action, offset };
}

function parseObjectAction(parser: Parser, object: Alter['object']): AlterAction {
  if (object === 'sequence' && parser.acceptPhrase('owned', 'by'))
    return { kind: 'ownedBy', owner: parseQualifiedName(parser) };
  const setsAlias = object === 'database' && parser.accept('set');
  if (setsAlias && parser.advance().value.toLowerCase() !== 'alias')
    parser.reject('write ALTER DATABASE name SET ALIAS TO other');
  if (object === 'sequence' && parser.token.kind === 'keyword' && !parser.is('rename')) {
    throw notImplemented(`ALTER SEQUENCE ... ${parser.token.key.toUpperCase()}`, parser.offset);
  }
  if (!setsAlias) parser.expect('rename');
  parser.expect('to');
  return { kind: 'rename', to: parseNameOrString(parser) };
}

function parseTableAction(parser: Parser): AlterAction {
  const { key, start } = parser.token;
  if (key === 'set' || key === 'reset') throw notImplemented('Changing the options of a table', start);
  if (key !== 'add' && parser.peek().key === 'constraint')
    throw notImplemented('Changing or dropping a constraint', start);
  switch (parser.expectOneOf('rename', 'alter', 'drop', 'add')) {
    case 'add':
      return startsTableConstraint(parser)
        ? { kind: 'addConstraint', constraint: parseTableConstraint(parser) }
        : parseAddColumn(parser);
    case 'drop': {
      parser.accept('column');
      const ifExists = parser.acceptPair('if', 'exists');
      return { kind: 'dropColumn', path: parsePath(parser), ifExists, cascade: parseCascade(parser) };
    }
    case 'alter':
      parser.accept('column');
      return parseColumnAction(parser, parseNameOrString(parser));
    case 'rename': {
      if (parser.accept('to')) return { kind: 'rename', to: parseNameOrString(parser) };
      parser.accept('column');
      const path = parsePath(parser);
      parser.expect('to');
      return { kind: 'renameColumn', path, to: parseNameOrString(parser) };
    }
  }
}

function parseAddColumn(parser: Parser): AlterAction {
  parser.accept('column');
  const ifNotExists = acceptIfNotExists(parser);
  const offset = parser.offset;
  const path = parsePath(parser);
  const constraints: Constraint[] = [];
  const column = parseColumnDefinition(parser, offset, path[path.length - 1], constraints);
  if (column.generated) parser.reject('a generated column can only be defined in CREATE TABLE', offset);
  const parent = path.length > 1 ? path.slice(0, -1) : undefined;
  return {
    kind: 'addColumn',
    column,
    parent,
    constraints: constraints.length > 0 ? constraints : undefined,
    ifNotExists,
  };
}

function parseColumnAction(parser: Parser, column: string): AlterAction {
  const verb = parser.expectOneOf('type', 'drop', 'set');
  if (verb !== 'type') {
    if (parser.acceptPhrase('not', 'null')) return { kind: verb === 'set' ? 'setNotNull' : 'dropNotNull', column };
    if (parser.accept('default'))
      return { kind: 'setDefault', column, value: verb === 'set' ? parseExpression(parser) : undefined };
    if (verb === 'drop') parser.fail();
    parser.accept('data');
    parser.expect('type');
  }
  let type = parser.is('using') ? undefined : parseTypeName(parser);
  if (type?.kind === 'named' && parser.accept('collate')) type = { ...type, collation: parseCollation(parser) };
  return { kind: 'setType', column, type, using: parser.accept('using') ? parseExpression(parser) : undefined };
}

export function parseDrop(parser: Parser, offset: number): Drop {
  if (['secret', 'persistent', 'temporary'].includes(parser.token.key)) throw notImplemented('DROP SECRET', offset);
  const object = parseObjectKind(parser);
  const ifExists = parser.acceptPair('if', 'exists');
  const name = parseQualifiedName(parser, object === 'schema' ? 2 : 3);
  if (parser.token.key === ',') throw notImplemented('Dropping several objects in one statement', parser.offset);
  return { kind: 'drop', object, name, ifExists, cascade: parseCascade(parser), offset };
}

export function parseComment(parser: Parser, offset: number): Comment {
  parser.expect('on');
  if (parser.token.key === 'database') throw notImplemented('A comment on a database', offset);
  const object = parser.accept('column') ? 'column' : parseObjectKind(parser);
  const name = parseQualifiedName(parser, object === 'column' ? 4 : 3);
  if (object === 'column' && name.length < 2) parser.reject('name the column with its table: table.column', offset);
  parser.expect('is');
  return { kind: 'comment', object, name, text: parser.accept('null') ? null : parseString(parser), offset };
}

function parseObjectKind(parser: Parser): CatalogObjectKind {
  const word = parser.expectOneOf('function', 'type', 'index', 'sequence', 'schema', 'macro', 'view', 'table');
  if (word === 'macro' && parser.accept('table')) return 'tableMacro';
  return word === 'function' ? 'macro' : word;
}

function parseCascade(parser: Parser): boolean {
  return parser.acceptOneOf('cascade', 'restrict') === 'cascade';
}
