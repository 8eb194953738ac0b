import { add, multiply, negate, toInt } from '../types/integer.js';
import type { Int, Interval } from '../types/value.js';
import { DAYS_PER_MONTH, tryInterval, type Unit, unitOf, UNITS } from './interval.js';
import { TimestampScanner } from './parse.js';
import { findPart } from './part.js';
import { MICROS_PER_DAY } from './timestamp.js';

const DIGITS = /\d*/y;
const LETTERS = /[a-z]*/iy;
const scanner = new TimestampScanner();

type Totals = Record<keyof Interval, Int>;

/** Adds a fraction of a unit. What is left of a month goes to the days, and of a day to the time. */
function addFraction(totals: Totals, unit: Unit, fraction: number): void {
  const amount = fraction * unit.size;
  const whole = unit.field === 'micros' ? Math.sign(amount) * Math.round(Math.abs(amount)) : Math.trunc(amount);
  totals[unit.field] = add(totals[unit.field], whole);
  if (unit.field === 'days') totals.micros = add(totals.micros, Math.round((amount - whole) * MICROS_PER_DAY));
  if (unit === UNITS.month || unit === UNITS.quarter) {
    totals.days = add(totals.days, Math.trunc((amount - whole) * DAYS_PER_MONTH));
  }
}

/** Reads a term such as '-1.5 days' or '01:02:03' into the totals, and says whether there was one. */
function readTerm(totals: Totals, first: boolean): boolean {
  const sign = scanner.take('-') ? -1 : 1;
  const start = scanner.position;
  const digits = scanner.takeMatch(DIGITS);
  if (digits === '') return false;
  if (scanner.take(':')) {
    scanner.position = start;
    const micros = scanner.clock(false);
    if (micros === undefined) return false;
    totals.micros = add(totals.micros, multiply(micros, sign));
    // As in DuckDB, a time of day ends the interval.
    scanner.position = scanner.text.length;
    return true;
  }
  const fraction = scanner.take('.') ? Math.trunc(scanner.fraction() / 1000) / 1e6 : 0;
  scanner.skipSpaces();
  const name = scanner.takeMatch(LETTERS);
  const part = name === '' && first && scanner.atEnd() ? 'second' : findPart(name);
  const unit = part && unitOf(part);
  if (!unit) return false;
  totals[unit.field] = add(totals[unit.field], multiply(toInt(BigInt(digits)), sign * unit.size));
  addFraction(totals, unit, sign * fraction);
  return true;
}

/** Reads text such as '1 year 2 days 03:04:05' or '3 hours ago', or gives `undefined`. */
export function parseInterval(text: string): Interval | undefined {
  const totals: Totals = { months: 0, days: 0, micros: 0 };
  scanner.reset(text).take('@');
  scanner.skipSpaces();
  if (!readTerm(totals, true)) return undefined;
  while (!scanner.finish()) {
    if (scanner.takeWord('ago')) {
      if (!scanner.finish()) return undefined;
      return tryInterval(negate(totals.months), negate(totals.days), negate(totals.micros));
    }
    if (!readTerm(totals, false)) return undefined;
  }
  return tryInterval(totals.months, totals.days, totals.micros);
}
