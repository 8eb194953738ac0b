import { formatter } from '../casts/format.js';
import { SmewError } from '../errors/error.js';
import { INTEGER_RANGES, toInt } from '../types/integer.js';
import { INTERVAL } from '../types/logical-type.js';

/**
 * A SQL INTERVAL. Its three parts stay apart, because months and days have no fixed length.
 *
 * @example
 * db.run("SELECT DATE '2024-01-31' + ?", [new Interval({ months: 1 })]);
 */
export class Interval {
  readonly months: number;
  readonly days: number;
  /** Microseconds; a `bigint` only beyond 2^53. */
  readonly micros: number | bigint;

  constructor({ months = 0, days = 0, micros = 0 }: { months?: number; days?: number; micros?: number | bigint } = {}) {
    this.months = Number(checkedPart('months', months, 'INTEGER'));
    this.days = Number(checkedPart('days', days, 'INTEGER'));
    this.micros = checkedPart('micros', micros, 'BIGINT');
  }

  /** The text that SQL gives, such as `1 month 2 days 03:00:00`. */
  toString(): string {
    return formatter(INTERVAL)(this);
  }
}

function checkedPart(name: string, value: number | bigint, type: 'INTEGER' | 'BIGINT'): number | bigint {
  const { min, max } = INTEGER_RANGES[type];
  if ((typeof value === 'bigint' || Number.isInteger(value)) && value >= min && value <= max)
    return toInt(BigInt(value));
  throw new SmewError('InvalidInput', `An interval's ${name} must be a whole number that fits ${type}, not ${value}`);
}
