import type { Expression, NamedType, TypeField, TypeName } from '../ast/index.js';
import { parseExpression } from './expression.js';
import { acceptIntervalUnit } from './interval.js';
import { isFunctionName, isName, parseInteger, parseLabel, parseNameOrString, parseString } from './names.js';
import { Levels } from './nesting.js';
import type { Parser } from './parser.js';

type Spelling = (parser: Parser) => Pick<NamedType, 'name' | 'modifiers'>;

/** The types that the grammar spells with keywords. Each rule takes over after the first one. */
const SPELLED_TYPES: Record<string, Spelling> = {
  int: () => ({ name: 'INTEGER' }),
  integer: () => ({ name: 'INTEGER' }),
  smallint: () => ({ name: 'SMALLINT' }),
  bigint: () => ({ name: 'BIGINT' }),
  real: () => ({ name: 'FLOAT' }),
  boolean: () => ({ name: 'BOOLEAN' }),
  float: parseFloatType,
  double: (parser) => {
    parser.accept('precision');
    return { name: 'DOUBLE' };
  },
  decimal: parseDecimal,
  dec: parseDecimal,
  numeric: parseDecimal,
  bit: (parser) => parseVarying(parser, 'BIT'),
  varchar: parseCharacter,
  char: parseCharacter,
  character: parseCharacter,
  nchar: parseCharacter,
  national: (parser) => {
    parser.expectOneOf('character', 'char');
    return parseCharacter(parser);
  },
  timestamp: (parser) => parseZoned(parser, 'TIMESTAMP'),
  time: (parser) => parseZoned(parser, 'TIME'),
  interval: parseIntervalType,
};

/** Whether a type's keyword, in an expression, starts a typed literal and is not a column's name. */
export function startsSpelledType(parser: Parser): boolean {
  if (!SPELLED_TYPES[parser.token.key]) return false;
  const next = parser.peek();
  if (next.key === 'with' || next.key === 'without') return parser.peek(2).key === 'time';
  if (next.key === '(') return parser.token.category === 'column_name';
  return next.kind === 'string' || next.key === 'precision' || next.key === 'varying';
}

export function parseTypeName(parser: Parser): TypeName {
  const offset = parser.offset;
  const outer = parser.nesting.enter(Levels.expression);
  let type = parseElementType(parser);
  for (;;) {
    const isWord = parser.accept('array');
    const hasBrackets = parser.accept('[');
    if (!isWord && !hasBrackets) break;
    parser.nesting.wrap(Levels.expression);
    const size = !hasBrackets || parser.is(']') ? undefined : parseInteger(parser);
    if (hasBrackets) parser.expect(']');
    type =
      size === undefined ? { kind: 'list', element: type, offset } : { kind: 'array', element: type, size, offset };
  }
  parser.nesting.leave(Levels.expression, outer);
  return type;
}

function parseElementType(parser: Parser): TypeName {
  const offset = parser.offset;
  const isQualified = parser.peek().key === '.' && isName(parser.token);
  const spelling = isQualified ? undefined : parser.acceptChoice(SPELLED_TYPES);
  if (spelling) return { kind: 'named', ...spelling(parser), offset };
  if (!isQualified) {
    if (parser.acceptOneOf('struct', 'row'))
      return { kind: 'struct', fields: parser.parenthesizedList(parseField), offset };
    if (parser.accept('union')) return { kind: 'union', fields: parser.parenthesizedList(parseField), offset };
    if (parser.accept('map')) return parseMapType(parser, offset);
    if (parser.acceptPair('enum', '(')) {
      return { kind: 'enum', values: parser.accept(')') ? [] : parser.listUntil(')', parseString), offset };
    }
    if (!isFunctionName(parser.token)) parser.fail('a type');
  }
  const path = [parser.advance().value];
  while (parser.accept('.')) path.push(parseLabel(parser));
  if (path.length > 3) parser.reject(`"${path.join('.')}" has too many parts: a type's name has at most 3`, offset);
  const qualifier = isQualified ? path.slice(0, -1) : undefined;
  return { kind: 'named', name: path[path.length - 1], qualifier, modifiers: parseModifiers(parser), offset };
}

function parseField(parser: Parser): TypeField {
  return { name: parseNameOrString(parser), type: parseTypeName(parser) };
}

function parseMapType(parser: Parser, offset: number): TypeName {
  const types = parser.parenthesizedList(parseTypeName);
  if (types.length !== 2) parser.reject('MAP takes two types: MAP(key, value)', offset);
  return { kind: 'map', key: types[0], value: types[1], offset };
}

function parseModifiers(parser: Parser): Expression[] | undefined {
  if (!parser.accept('(') || parser.accept(')')) return undefined;
  const modifiers = parser.listUntil(')', parseExpression);
  const computed = modifiers.find(({ kind }) => kind !== 'number' && kind !== 'string' && kind !== 'null');
  if (computed) parser.reject('a type modifier must be a number or a string', computed.offset);
  return modifiers;
}

/** `FLOAT(bits)` is the narrowest type with that much precision. */
function parseFloatType(parser: Parser): ReturnType<Spelling> {
  const offset = parser.offset;
  const bits = parser.is('(') ? parser.parenthesized(parseInteger) : 24;
  if (bits < 1 || bits > 53) parser.reject('the precision of FLOAT must be between 1 and 53 bits', offset);
  return { name: bits <= 24 ? 'FLOAT' : 'DOUBLE' };
}

function parseDecimal(parser: Parser): ReturnType<Spelling> {
  return { name: 'DECIMAL', modifiers: parseModifiers(parser) };
}

function parseCharacter(parser: Parser): ReturnType<Spelling> {
  return parseVarying(parser, 'VARCHAR');
}

function parseVarying(parser: Parser, name: string): ReturnType<Spelling> {
  parser.accept('varying');
  return { name, modifiers: parseModifiers(parser) };
}

function parseZoned(parser: Parser, name: string): ReturnType<Spelling> {
  const modifiers = parseModifiers(parser);
  if (modifiers && modifiers.length > 1) parser.reject(`${name} takes one precision`, modifiers[1].offset);
  const isZoned = parser.acceptPair('with', 'time');
  if (isZoned || parser.acceptPair('without', 'time')) parser.expect('zone');
  return { name: isZoned ? `${name}TZ` : name, modifiers };
}

/** There is one interval type, whatever precision or units are written after it. */
function parseIntervalType(parser: Parser): ReturnType<Spelling> {
  if (parser.is('(')) parser.parenthesized(parseInteger);
  else if (acceptIntervalUnit(parser) && parser.accept('to') && !acceptIntervalUnit(parser)) parser.fail();
  return { name: 'INTERVAL' };
}
