import type { Expression, Pragma, Reset, SetStatement, SettingScope } from '../ast/index.js';
import { parseArguments } from './call.js';
import { isName, parseName, parsePath } from './names.js';
import { wordAsString } from './nodes.js';
import { parseOptionValue } from './options.js';
import type { Parser } from './parser.js';

export function parseSet(parser: Parser, offset: number): SetStatement | Reset {
  const scope = parseScope(parser);
  const isTimeZone = parser.acceptPair('time', 'zone');
  const name = isTimeZone ? 'timezone' : parsePath(parser).join('.');
  const isSchemaShorthand = name.toLowerCase() === 'schema' && parser.token.kind === 'string';
  if (!isTimeZone && !isSchemaShorthand) parser.expectOneOf('to', '=');
  if (parser.accept('default') || (isTimeZone && parser.accept('local'))) return { kind: 'reset', name, scope, offset };
  return { kind: 'set', name, scope, value: parseValue(parser), offset };
}

export function parseReset(parser: Parser, offset: number): Reset {
  const scope = parseScope(parser);
  const name = parser.acceptPair('time', 'zone') ? 'timezone' : parsePath(parser).join('.');
  return { kind: 'reset', name, scope, offset };
}

/** A scope's keyword is the setting's own name when no other name follows it. */
function parseScope(parser: Parser): SettingScope | undefined {
  const isScope = isName(parser.peek()) || parser.token.kind === 'end';
  return isScope ? parser.acceptOneOf('global', 'session', 'local', 'variable') : undefined;
}

function parseValue(parser: Parser): Expression {
  const value = wordAsString(parseOptionValue(parser));
  if (parser.token.key === ',') parser.reject(`a setting takes one value; write a list as one string, such as 'a,b'`);
  return value;
}

export function parsePragma(parser: Parser, offset: number): Pragma {
  const name = parseName(parser);
  if (parser.accept('=')) return { kind: 'pragma', name, args: [parseValue(parser)], assignment: true, offset };
  return { kind: 'pragma', name, args: parser.is('(') ? parseArguments(parser).map(wordAsString) : [], offset };
}
