import { notImplemented } from '../../errors/error.js';
import type { Deallocate, Execute, Explain, ParsedStatement, Prepare, Statement, WithClause } from '../ast/index.js';
import { parseAlter, parseComment, parseDrop } from './alter.js';
import { parseArguments } from './call.js';
import { parseDelete, parseInsert, parseTruncate, parseUpdate } from './change.js';
import { parseCopy, parseExport, parseImport } from './copy.js';
import { parseCreate } from './create.js';
import {
  parseAnalyze,
  parseAttach,
  parseCheckpoint,
  parseDetach,
  parseForced,
  parseInstall,
  parseTransaction,
  parseVacuum,
} from './database.js';
import { parseMerge } from './merge.js';
import { isName, parseName, parseNameOrString, parseQualifiedName } from './names.js';
import { Levels } from './nesting.js';
import { wordAsString } from './nodes.js';
import { parseOptionList } from './options.js';
import { ParameterList } from './parameters.js';
import type { Parser } from './parser.js';
import { parseOptionalWith, parseQuery, parseQueryAfterWith, startsParenthesizedQuery, startsQuery } from './query.js';
import { parsePragma, parseReset, parseSet } from './setting.js';
import { parseTableFunction } from './table.js';

/** Takes over after the statement's first keyword, which stands at `offset`. */
type StatementRule = (parser: Parser, offset: number) => Statement;

/** The statements that a WITH clause can precede, besides queries. */
const CHANGES: Record<string, (parser: Parser, offset: number, withClause?: WithClause) => Statement> = {
  insert: parseInsert,
  update: parseUpdate,
  delete: parseDelete,
  merge: parseMerge,
};

const STATEMENTS: Record<string, StatementRule> = {
  ...CHANGES,
  truncate: parseTruncate,
  create: parseCreate,
  alter: parseAlter,
  drop: parseDrop,
  comment: parseComment,
  copy: parseCopy,
  export: parseExport,
  import: parseImport,
  attach: parseAttach,
  detach: parseDetach,
  use: (parser, offset) => ({ kind: 'use', name: parseQualifiedName(parser, 2), offset }),
  begin: (parser, offset) => parseTransaction(parser, offset, 'begin'),
  start: (parser, offset) => parseTransaction(parser, offset, 'begin'),
  commit: (parser, offset) => parseTransaction(parser, offset, 'commit'),
  end: (parser, offset) => parseTransaction(parser, offset, 'commit'),
  rollback: (parser, offset) => parseTransaction(parser, offset, 'rollback'),
  abort: (parser, offset) => parseTransaction(parser, offset, 'rollback'),
  checkpoint: parseCheckpoint,
  force: parseForced,
  set: parseSet,
  reset: parseReset,
  pragma: parsePragma,
  call: (parser, offset) => ({ kind: 'call', function: parseTableFunction(parser), offset }),
  prepare: parsePrepare,
  execute: parseExecute,
  deallocate: parseDeallocate,
  explain: parseExplain,
  vacuum: parseVacuum,
  analyze: parseAnalyze,
  analyse: parseAnalyze,
  load: (parser, offset) => ({ kind: 'load', name: parseNameOrString(parser), offset }),
  install: parseInstall,
};

/** Statements separated by semicolons, to the end of the text. */
export function parseScript(parser: Parser): ParsedStatement[] {
  const statements: ParsedStatement[] = [];
  do {
    if (parser.token.key === ';' || (parser.token.kind === 'end' && !parser.isWatched)) continue;
    const start = parser.offset;
    parser.parameters = new ParameterList();
    const statement = parseStatement(parser);
    parser.windows.resolve();
    statements.push({ statement, start, end: parser.previousEnd, parameters: parser.parameters.names });
  } while (parser.accept(';'));
  return statements;
}

function parseStatement(parser: Parser): Statement {
  const offset = parser.offset;
  const rule = parser.acceptChoice(STATEMENTS);
  if (rule) return rule(parser, offset);
  if (parser.is('with')) return parseStatementWith(parser, offset);
  if (!startsQuery(parser) && !parser.is('(') && !parser.is('values')) failAtStatement(parser);
  return { kind: 'query', query: parseQuery(parser), offset };
}

/** A query or a change that starts with WITH. */
function parseStatementWith(parser: Parser, offset: number): Statement {
  const outer = parser.nesting.enter(Levels.query);
  const withClause = parseOptionalWith(parser);
  const change = parser.acceptChoice(CHANGES);
  const statement: Statement = change
    ? change(parser, offset, withClause)
    : { kind: 'query', query: parseQueryAfterWith(parser, withClause), offset };
  parser.nesting.leave(Levels.query, outer);
  return statement;
}

function failAtStatement(parser: Parser): never {
  parser.offer(['select', 'from', 'describe', 'show', 'summarize', 'pivot', 'unpivot', 'table'], 0);
  return parser.fail('a statement');
}

function parseInnerStatement(parser: Parser): Statement {
  const outer = parser.nesting.enter(Levels.query);
  const statement = parseStatement(parser);
  parser.nesting.leave(Levels.query, outer);
  return statement;
}

function parsePrepare(parser: Parser, offset: number): Prepare {
  const name = parseName(parser);
  if (parser.token.key === '(') throw notImplemented('Declaring the types of parameters in PREPARE', parser.offset);
  parser.expect('as');
  const outer = parser.parameters;
  parser.parameters = new ParameterList();
  const statement = parseInnerStatement(parser);
  const parameters = parser.parameters.names;
  parser.parameters = outer;
  return { kind: 'prepare', name, statement, parameters, offset };
}

function parseExecute(parser: Parser, offset: number): Execute {
  const name = parseName(parser);
  return { kind: 'execute', name, args: parser.is('(') ? parseArguments(parser) : [], offset };
}

function parseDeallocate(parser: Parser, offset: number): Deallocate {
  if (isName(parser.peek())) parser.accept('prepare');
  return { kind: 'deallocate', name: parseName(parser), offset };
}

function parseExplain(parser: Parser, offset: number): Explain {
  let analyze = parser.acceptOneOf('analyze', 'analyse') !== undefined;
  let format: string | undefined;
  for (const option of startsParenthesizedQuery(parser) ? [] : parseOptionList(parser)) {
    const name = option.name.toLowerCase();
    const value = option.value && wordAsString(option.value);
    if (name === 'analyze' && (!value || value.kind === 'boolean')) analyze = value?.value ?? true;
    else if (name === 'format' && value?.kind === 'string') format = value.value.toLowerCase();
    else parser.reject('the options of EXPLAIN are ANALYZE and FORMAT name', option.offset);
  }
  return { kind: 'explain', statement: parseInnerStatement(parser), analyze, format, offset };
}
