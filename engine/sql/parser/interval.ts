import type { Expression } from '../ast/index.js';
import { parseExpression } from './expression.js';
import { isInteger } from './names.js';
import { Levels } from './nesting.js';
import { call, castTo, string } from './nodes.js';
import type { Parser } from './parser.js';

interface IntervalUnit {
  readonly singular: string;
  readonly plural: string;
  /** The type that a count is truncated to. Absent for the units that keep a fraction. */
  readonly wholeType?: string;
}

const UNITS: readonly IntervalUnit[] = [
  { singular: 'millennium', plural: 'millennia', wholeType: 'INTEGER' },
  { singular: 'century', plural: 'centuries', wholeType: 'INTEGER' },
  { singular: 'decade', plural: 'decades', wholeType: 'INTEGER' },
  { singular: 'year', plural: 'years', wholeType: 'INTEGER' },
  { singular: 'quarter', plural: 'quarters', wholeType: 'INTEGER' },
  { singular: 'month', plural: 'months', wholeType: 'INTEGER' },
  { singular: 'week', plural: 'weeks', wholeType: 'INTEGER' },
  { singular: 'day', plural: 'days', wholeType: 'INTEGER' },
  { singular: 'hour', plural: 'hours', wholeType: 'BIGINT' },
  { singular: 'minute', plural: 'minutes', wholeType: 'BIGINT' },
  { singular: 'second', plural: 'seconds' },
  { singular: 'millisecond', plural: 'milliseconds' },
  { singular: 'microsecond', plural: 'microseconds', wholeType: 'BIGINT' },
];

const UNITS_BY_WORD = Object.fromEntries(
  UNITS.flatMap((unit) => [unit.singular, unit.plural].map((word) => [word, unit] as const)),
);

export function acceptIntervalUnit(parser: Parser): IntervalUnit | undefined {
  return parser.acceptChoice(UNITS_BY_WORD);
}

/** `INTERVAL '1 day'`, `INTERVAL 1 DAY` or `INTERVAL (n) DAY`, after the keyword. */
export function parseInterval(parser: Parser, offset: number): Expression {
  const count = parseCount(parser);
  const unit = acceptIntervalUnit(parser);
  if (!unit) return castTo('INTERVAL', count, offset);
  if (parser.token.key === 'to')
    parser.reject(`an interval takes one unit; write INTERVAL '1 day 2 hours' for several`);
  parser.nesting.wrap(3 * Levels.expression);
  const exact = castTo('DOUBLE', count, offset);
  const argument = unit.wholeType ? castTo(unit.wholeType, call('trunc', [exact], offset), offset) : exact;
  return call(`to_${unit.plural}`, [argument], offset, 'interval');
}

function parseCount(parser: Parser): Expression {
  const { kind, start: offset } = parser.token;
  if (kind === 'string') return string(parser.advance().value, offset);
  if (isInteger(parser.token)) return { kind: 'number', text: parser.advance().value, offset };
  return parser.is('(') ? parser.parenthesized(parseExpression) : parser.fail('a whole number');
}
