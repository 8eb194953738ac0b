// The proleptic Gregorian calendar over days since 1970. Years are astronomical: 1 BC is the year 0.

export const INFINITE_DATE = 0x7fffffff;
export const DAYS_PER_400_YEARS = 146_097;
/** From 0000-03-01, where the arithmetic below starts so that a leap day ends its year, to 1970-01-01. */
const DAYS_BEFORE_EPOCH = 719_468;
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export const MONTH_NAMES: readonly string[] =
  'January February March April May June July August September October November December'.split(' ');
export const WEEKDAY_NAMES: readonly string[] = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export function isFiniteDate(days: number): boolean {
  return days < INFINITE_DATE && days > -INFINITE_DATE;
}

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return MONTH_LENGTHS[month - 1];
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** `month` is 1 to 12; a `day` beyond the month's end runs on into the next. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const dayOfYear = ((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0;
  const centuries = Math.floor(marchYear / 100);
  return marchYear * 365 + (marchYear >> 2) - centuries + (centuries >> 2) + dayOfYear + day - 1 - DAYS_BEFORE_EPOCH;
}

/** The day, or `undefined` when there is no such date or a DATE cannot hold it. */
export function tryDate(year: number, month: number, day: number): number | undefined {
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month) || Math.abs(year) > 6e6) return undefined;
  const days = daysFromCivil(year, month, day);
  return isFiniteDate(days) ? days : undefined;
}

/** The packed dates from 1970 to 2149, each worked out when it is first asked for. */
const knownDates = new Int32Array(1 << 16);

function packedCivil(days: number): number {
  if (days < 0 || days >= knownDates.length) return computeCivil(days);
  return (knownDates[days] ||= computeCivil(days));
}

/** The date as `year * 512 + month * 32 + day`: one number, so that per-row callers allocate nothing. */
function computeCivil(days: number): number {
  const era = Math.floor((days + DAYS_BEFORE_EPOCH) / DAYS_PER_400_YEARS);
  const quarterDays = 4 * ((days + DAYS_BEFORE_EPOCH - era * DAYS_PER_400_YEARS) | 0) + 3;
  const century = (quarterDays / DAYS_PER_400_YEARS) | 0;
  const quarterDaysOfCentury = (quarterDays - century * DAYS_PER_400_YEARS) | 3;
  const yearOfCentury = (quarterDaysOfCentury / 1461) | 0;
  const dayOfYear = (quarterDaysOfCentury - yearOfCentury * 1461) >> 2;
  const monthsSinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * monthsSinceMarch + 2) / 5) | 0) + 1;
  const marchYear = era * 400 + century * 100 + yearOfCentury;
  if (monthsSinceMarch < 10) return marchYear * 512 + (monthsSinceMarch + 3) * 32 + day;
  return (marchYear + 1) * 512 + (monthsSinceMarch - 9) * 32 + day;
}

export function civilFromDays(days: number): CivilDate {
  const packed = packedCivil(days);
  return { year: Math.floor(packed / 512), month: (packed >> 5) & 15, day: packed & 31 };
}

export function yearOf(days: number): number {
  return Math.floor(packedCivil(days) / 512);
}

export function monthOf(days: number): number {
  return (packedCivil(days) >> 5) & 15;
}

export function dayOfMonth(days: number): number {
  return packedCivil(days) & 31;
}

export function dayOfYear(days: number): number {
  return days - daysFromCivil(yearOf(days), 1, 1) + 1;
}

/** Whole months since January 1970. */
export function monthsSinceEpoch(days: number): number {
  const { year, month } = civilFromDays(days);
  return (year - 1970) * 12 + month - 1;
}

/** The first day of the month that lies `months` after January 1970. */
export function startOfMonth(months: number): number {
  return daysFromCivil(1970 + Math.floor(months / 12), modulo(months, 12) + 1, 1);
}

/** Keeps the day of the month, or takes the last day of a month that is too short for it. */
export function addMonths(days: number, months: number): number {
  const target = monthsSinceEpoch(days) + months;
  return Math.min(startOfMonth(target) + dayOfMonth(days), startOfMonth(target + 1)) - 1;
}

export function lastDayOfMonth(days: number): number {
  return startOfMonth(monthsSinceEpoch(days) + 1) - 1;
}

/** Sunday is 0. */
export function weekdayOf(days: number): number {
  return modulo(days + 4, 7);
}

/** Monday is 1 and Sunday 7. */
export function isoWeekdayOf(days: number): number {
  return modulo(days + 3, 7) + 1;
}

export function mondayOf(days: number): number {
  return days - modulo(days + 3, 7);
}

/** An ISO week belongs to the year of its Thursday. */
export function isoYearOf(days: number): number {
  return yearOf(mondayOf(days) + 3);
}

export function isoWeekOf(days: number): number {
  return Math.floor((dayOfYear(mondayOf(days) + 3) - 1) / 7) + 1;
}

export function startOfIsoYear(year: number): number {
  return mondayOf(daysFromCivil(year, 1, 4));
}
