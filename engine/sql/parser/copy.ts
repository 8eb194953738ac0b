import type {
  CopyDatabase,
  CopyFrom,
  CopyTo,
  ExportDatabase,
  Expression,
  ImportDatabase,
  Query,
  StatementOption,
} from '../ast/index.js';
import { parseExpression } from './expression.js';
import { isName, parseName, parseOptionalNameList, parsePath, parseQualifiedName, parseString } from './names.js';
import { call, column, selectAll, string } from './nodes.js';
import { parseOptionList } from './options.js';
import type { Parser } from './parser.js';
import { parseParenthesizedQuery } from './query.js';

export function parseCopy(parser: Parser, offset: number): CopyFrom | CopyTo | CopyDatabase {
  if (parser.acceptPhrase('from', 'database')) return parseCopyDatabase(parser, offset);
  if (parser.is('(')) return parseCopyTo(parser, parseParenthesizedQuery(parser), offset);
  const start = parser.offset;
  const table = parseQualifiedName(parser);
  const columns = parseOptionalNameList(parser);
  if (parser.accept('from')) {
    return { kind: 'copyFrom', table, columns, path: parseFilePath(parser), options: parseCopyOptions(parser), offset };
  }
  const query = selectAll({ kind: 'table', name: table, offset: start });
  return parseCopyTo(parser, columns ? { ...query, items: columns.map((name) => column(name, start)) } : query, offset);
}

function parseCopyTo(parser: Parser, query: Query, offset: number): CopyTo {
  parser.expect('to');
  return { kind: 'copyTo', query, path: parseFilePath(parser), options: parseCopyOptions(parser), offset };
}

function parseCopyDatabase(parser: Parser, offset: number): CopyDatabase {
  const from = parseName(parser);
  parser.expect('to');
  const to = parseName(parser);
  const only = parser.is('(') ? parser.parenthesized(() => parser.expectOneOf('schema', 'data')) : undefined;
  return { kind: 'copyDatabase', from, to, only, offset };
}

function parseFilePath(parser: Parser): Expression {
  const offset = parser.offset;
  if (parser.is('(')) return parser.parenthesized(parseExpression);
  if (parser.token.kind === 'parameter') return parser.parameters.add(parser.advance());
  const stream = parser.acceptOneOf('stdin', 'stdout');
  if (stream) return string(`/dev/${stream}`, offset);
  return string(isName(parser.token) ? parsePath(parser).join('.') : parseString(parser), offset);
}

/** Options in parentheses, or Postgres's older form without them: `CSV HEADER DELIMITER '|'`. */
function parseCopyOptions(parser: Parser): StatementOption[] {
  parser.accept('with');
  if (parser.is('(')) return parseOptionList(parser);
  const options = [];
  for (let option = parseBareOption(parser); option; option = parseBareOption(parser)) options.push(option);
  return options;
}

function parseBareOption(parser: Parser): StatementOption | undefined {
  const offset = parser.offset;
  if (parser.accept('header')) return { name: 'header', offset };
  const format = parser.acceptOneOf('csv', 'binary');
  if (format) return { name: 'format', value: string(format, offset), offset };
  if (parser.acceptPhrase('partition', 'by')) return { name: 'partition_by', value: parseBareColumns(parser), offset };
  if (parser.accept('force')) {
    const name = parser.acceptPhrase('not', 'null') ? 'not_null' : parser.expectOneOf('quote', 'null');
    return { name: `force_${name}`, value: parseBareColumns(parser), offset };
  }
  const name = parser.acceptOneOf('delimiter', 'null', 'quote', 'escape', 'encoding');
  if (!name) return undefined;
  parser.accept('as');
  return { name, value: string(parseString(parser), offset), offset };
}

function parseBareColumns(parser: Parser): Expression {
  const offset = parser.offset;
  if (parser.accept('*')) return { kind: 'star', offset };
  const names = (parseOptionalNameList(parser) ?? parser.list(parseName)).map((name) => column(name, offset));
  return call('row', names, offset, 'special');
}

export function parseExport(parser: Parser, offset: number): ExportDatabase {
  parser.expect('database');
  const database = isName(parser.token) ? parseName(parser) : undefined;
  if (database) parser.expect('to');
  return { kind: 'export', database, path: parseString(parser), options: parseCopyOptions(parser), offset };
}

export function parseImport(parser: Parser, offset: number): ImportDatabase {
  parser.expect('database');
  return { kind: 'import', path: parseString(parser), offset };
}
