import { notImplemented } from '../../errors/error.js';
import type { Attach, Checkpoint, Detach, LoadExtension, Statement, TransactionControl, Vacuum } from '../ast/index.js';
import { acceptIfNotExists } from './create.js';
import {
  isName,
  isNameOrString,
  parseLabelOrString,
  parseName,
  parseNameOrString,
  parseOptionalNameList,
  parseQualifiedName,
  parseString,
} from './names.js';
import { parseOptionList } from './options.js';
import type { Parser } from './parser.js';

export function parseAttach(parser: Parser, offset: number): Attach {
  const replaces = parser.acceptPhrase('or', 'replace');
  parser.accept('database');
  const onConflict = replaces ? 'replace' : acceptIfNotExists(parser) ? 'ignore' : undefined;
  parser.accept('database');
  const path = parseString(parser);
  const alias = parser.accept('as') ? parseNameOrString(parser) : undefined;
  return { kind: 'attach', path, alias, onConflict, options: parseOptionList(parser), offset };
}

export function parseDetach(parser: Parser, offset: number): Detach {
  if (parser.peek().kind !== 'end' && parser.peek().key !== ';') parser.accept('database');
  const ifExists = parser.acceptPair('if', 'exists');
  return { kind: 'detach', name: parseLabelOrString(parser), ifExists, offset };
}

export function parseTransaction(
  parser: Parser,
  offset: number,
  action: TransactionControl['action'],
): TransactionControl {
  parser.acceptOneOf('transaction', 'work');
  const readOnly = action === 'begin' && parser.accept('read') && parser.expectOneOf('only', 'write') === 'only';
  return { kind: 'transaction', action, readOnly, offset };
}

export function parseCheckpoint(parser: Parser, offset: number, force = false): Checkpoint {
  return { kind: 'checkpoint', database: isName(parser.token) ? parseName(parser) : undefined, force, offset };
}

/** FORCE CHECKPOINT and FORCE INSTALL. */
export function parseForced(parser: Parser, offset: number): Statement {
  const isInstall = parser.expectOneOf('install', 'checkpoint') === 'install';
  return isInstall ? parseInstall(parser, offset, true) : parseCheckpoint(parser, offset, true);
}

export function parseInstall(parser: Parser, offset: number, force = false): LoadExtension {
  const name = parseNameOrString(parser);
  const repository = parser.accept('from') ? parseNameOrString(parser) : undefined;
  const version = parser.accept('version') ? parseNameOrString(parser) : undefined;
  return { kind: 'install', name, force, repository, version, offset };
}

export function parseVacuum(parser: Parser, offset: number): Vacuum {
  const options = parseOptionList(parser).map(({ name }) => name.toLowerCase());
  while (['full', 'freeze', 'verbose', 'analyze', 'analyse'].some((word) => parser.is(word)))
    options.push(parser.advance().key);
  const other = options.find((name) => name !== 'analyze' && name !== 'analyse');
  if (other) throw notImplemented(`VACUUM ${other.toUpperCase()}`, offset);
  return { ...parseAnalyze(parser, offset), analyze: options.length > 0 };
}

export function parseAnalyze(parser: Parser, offset: number): Vacuum {
  const table = isNameOrString(parser.token) ? parseQualifiedName(parser) : undefined;
  return { kind: 'vacuum', analyze: true, table, columns: table && parseOptionalNameList(parser), offset };
}
