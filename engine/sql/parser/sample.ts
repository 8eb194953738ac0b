import type { Sample } from '../ast/index.js';
import { isName, parseInteger, parseName } from './names.js';
import type { Parser } from './parser.js';

const METHODS = ['reservoir', 'bernoulli', 'system'] as const;
const MAXIMUM_ROWS = 1_000_000_000;

/** `10%`, `10 ROWS (reservoir, 42)` or `bernoulli(10%) REPEATABLE (42)`, after USING SAMPLE or TABLESAMPLE. */
export function parseSample(parser: Parser): Sample {
  if (isName(parser.token) || parser.is('(')) {
    const method = parser.is('(') ? undefined : parseMethod(parser);
    const size = parser.parenthesized(parseSize);
    return { ...size, method, seed: parser.accept('repeatable') ? parser.parenthesized(parseInteger) : undefined };
  }
  const size = parseSize(parser);
  if (!parser.accept('(')) return size;
  const method = parseMethod(parser);
  const seed = parser.accept(',') ? parseInteger(parser) : undefined;
  parser.expect(')');
  return { ...size, method, seed };
}

function parseMethod(parser: Parser): Sample['method'] {
  const offset = parser.offset;
  const name = parseName(parser);
  const method = METHODS.find((each) => each === name.toLowerCase());
  return method ?? parser.reject(`unknown sampling method "${name}"; use one of ${METHODS.join(', ')}`, offset);
}

function parseSize(parser: Parser): Sample {
  const offset = parser.offset;
  if (parser.token.kind !== 'number') parser.fail('a number');
  const size = Number(parser.advance().value);
  if (parser.accept('%') || parser.accept('percent')) {
    if (size > 100) parser.reject('a sample cannot be more than 100 percent', offset);
    return { size, unit: 'percent', offset };
  }
  parser.accept('rows');
  if (size > MAXIMUM_ROWS) parser.reject(`a sample cannot have more than ${MAXIMUM_ROWS} rows`, offset);
  return { size: Math.round(size), unit: 'rows', offset };
}
