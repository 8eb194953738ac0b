import { notImplemented } from '../../errors/error.js';
import type { CreateIndex, CreateNode, CreateType, CreateView, Query, Statement } from '../ast/index.js';
import { parseCreateTable } from './create-table.js';
import { parseCreateMacro } from './macro.js';
import { parseName, parseNameList, parseOptionalNameList, parseQualifiedName } from './names.js';
import { column, selectAll } from './nodes.js';
import { parseOptionList } from './options.js';
import { parseOrderItem } from './order.js';
import type { Parser } from './parser.js';
import { parseParenthesizedQuery, parseQuery, startsQuery } from './query.js';
import { parseSequenceOptions } from './sequence.js';
import { parseTypeName } from './type-name.js';

const UNSUPPORTED_OBJECTS = new Set(['secret', 'persistent', 'trigger', 'materialized', 'database']);

export function parseCreate(parser: Parser, offset: number): Statement {
  const replaces = parser.acceptPhrase('or', 'replace');
  const isLocal = parser.token.key === 'local' && parser.accept('local');
  const temporary =
    (isLocal ? parser.expectOneOf('temp', 'temporary') : parser.acceptOneOf('temp', 'temporary')) !== undefined;
  if (UNSUPPORTED_OBJECTS.has(parser.token.key))
    throw notImplemented(`CREATE ${parser.token.key.toUpperCase()}`, offset);
  const object = parser.expectOneOf(
    'unique',
    'recursive',
    'function',
    'index',
    'type',
    'sequence',
    'schema',
    'macro',
    'view',
    'table',
  );
  if (object === 'unique') parser.expect('index');
  if (object === 'recursive') parser.expect('view');
  const ignores = acceptIfNotExists(parser);
  if (replaces && ignores) parser.reject('OR REPLACE and IF NOT EXISTS cannot go together', offset);
  if (temporary && (object === 'schema' || object === 'index' || object === 'unique')) {
    parser.reject('only a table, view, macro, sequence or type can be TEMPORARY', offset);
  }
  const isIndex = object === 'index' || object === 'unique';
  const name = isIndex ? [parseName(parser)] : parseQualifiedName(parser, object === 'schema' ? 2 : 3);
  const onConflict = replaces ? 'replace' : ignores ? 'ignore' : undefined;
  const head: CreateNode = { name, onConflict, temporary, offset };
  switch (object) {
    case 'table':
      return parseCreateTable(parser, head);
    case 'view':
      return parseView(parser, head);
    case 'recursive':
      return parseRecursiveView(parser, head);
    case 'macro':
    case 'function':
      return parseCreateMacro(parser, head);
    case 'schema':
      return { kind: 'createSchema', ...head };
    case 'sequence':
      return { kind: 'createSequence', ...head, options: parseSequenceOptions(parser) };
    case 'type':
      return parseType(parser, head);
    case 'index':
    case 'unique':
      return parseIndex(parser, head, object === 'unique');
  }
}

export function acceptIfNotExists(parser: Parser): boolean {
  if (!parser.acceptPair('if', 'not')) return false;
  parser.expect('exists');
  return true;
}

function parseView(parser: Parser, head: CreateNode): CreateView {
  const columnAliases = parseOptionalNameList(parser);
  if (parser.token.key === 'with') throw notImplemented('A view with options', parser.offset);
  parser.expect('as');
  return { kind: 'createView', ...head, columnAliases, query: parseQuery(parser) };
}

function parseRecursiveView(parser: Parser, head: CreateNode): CreateView {
  const offset = parser.offset;
  const name = head.name[head.name.length - 1];
  const columnAliases = parseNameList(parser);
  parser.expect('as');
  const query: Query = {
    ...selectAll({ kind: 'table', name: [name], offset }),
    items: columnAliases.map((alias) => column(alias, offset)),
    with: { recursive: true, tables: [{ name, columnAliases, query: parseQuery(parser), offset }] },
  };
  return { kind: 'createView', ...head, columnAliases, query };
}

function parseType(parser: Parser, head: CreateNode): CreateType {
  parser.expect('as');
  const isEnumOfQuery = parser.is('enum') && (startsQuery(parser, 2) || parser.peek(2).key === '(');
  if (!isEnumOfQuery) return { kind: 'createType', ...head, type: parseTypeName(parser) };
  parser.advance();
  return { kind: 'createType', ...head, query: parseParenthesizedQuery(parser) };
}

function parseIndex(parser: Parser, head: CreateNode, unique: boolean): CreateIndex {
  parser.expect('on');
  const table = parseQualifiedName(parser);
  const method = parser.accept('using') ? parseName(parser) : undefined;
  const keys = parser.parenthesizedList(parseOrderItem);
  const options = parser.accept('with') ? parseOptionList(parser) : undefined;
  if (parser.token.key === 'where') throw notImplemented('An index with a WHERE clause', parser.offset);
  return { kind: 'createIndex', ...head, table, unique, method, keys, options };
}
