// A workbook holds dates and times as counts of days, which only their style tells from other numbers.
import { MICROS_PER_DAY } from '../../temporal/timestamp.js';

export type NumberKind = 'number' | 'date' | 'time' | 'timestamp' | 'duration';

/** The count for 1970-01-01. */
export const SERIAL_OF_1970 = 25_569;
/** The counts for 1900-03-01, before which Excel's calendar has a day too many, and for 10000-01-01. */
export const FIRST_TRUE_SERIAL = 61;
export const END_SERIAL = 2_958_466;
export const DAYS_TO_1904 = 1462;

const BUILT_IN: readonly (readonly [first: number, last: number, kind: NumberKind])[] = [
  [14, 17, 'date'],
  [18, 21, 'time'],
  [22, 22, 'timestamp'],
  [27, 31, 'date'],
  [32, 35, 'time'],
  [36, 36, 'date'],
  [46, 46, 'duration'],
  [45, 47, 'time'],
  [50, 58, 'date'],
];

export function numberKindOf(id: number, code: string | undefined): NumberKind {
  if (code === undefined) return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? 'number';
  const unquoted = code
    .replace(/"[^"]*"|[\\_*]./g, '')
    .split(';')[0]
    .toLowerCase();
  if (/\[(h+|m+|s+)\]/.test(unquoted)) return 'duration';
  const letters = unquoted.replace(/\[[^\]]*\]|general|standard|am\/pm/g, '');
  const hasTime = /[hs]/.test(letters);
  if (/[dy]/.test(letters)) return hasTime ? 'timestamp' : 'date';
  return hasTime ? 'time' : letters.includes('m') ? 'date' : 'number';
}

/** Excel writes 15 digits, which leaves a time of day this far from the millisecond that was meant. */
const NOISE_MICROS = 10;

/** Whole days, and the microseconds into the next. */
export function splitSerial(serial: number): [days: number, micros: number] {
  const days = Math.floor(serial);
  const exact = (serial - days) * MICROS_PER_DAY;
  const nearest = Math.round(exact / 1000) * 1000;
  const noise = Math.min(NOISE_MICROS * Math.abs(serial / SERIAL_OF_1970), 500);
  const micros = Math.abs(exact - nearest) <= noise ? nearest : Math.round(exact);
  return micros === MICROS_PER_DAY ? [days + 1, 0] : [days, micros];
}
