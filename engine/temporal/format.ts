// The text forms of dates, times and intervals.
import { divide, multiply, negate, remainder, subtract } from '../types/integer.js';
import type { LogicalType } from '../types/logical-type.js';
import type { Int, Interval, TimeWithZone, Value } from '../types/value.js';
import { civilFromDays, isFiniteDate } from './calendar.js';
import { daysOf, floorDivide, isFiniteTimestamp, MICROS_PER_SECOND, timeOf } from './timestamp.js';
import { offsetOf, type TimeZone, toLocal, zoneNamed } from './zone.js';

const PAIRS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'));

// Joining fewer pieces is faster.
const AFTER_COLON = PAIRS.map((pair) => `:${pair}`);
const AFTER_DASH = PAIRS.map((pair) => `-${pair}`);

export function twoDigits(value: number): string {
  return value < 100 ? PAIRS[value] : String(value);
}

function formatInfinity(value: Int): string {
  return value > 0 ? 'infinity' : '-infinity';
}

export function formatDate(days: number): string {
  if (!isFiniteDate(days)) return formatInfinity(days);
  const { year, month, day } = civilFromDays(days);
  if (year >= 1000) return String(year) + AFTER_DASH[month] + AFTER_DASH[day];
  return `${String(year > 0 ? year : 1 - year).padStart(4, '0')}-${PAIRS[month]}-${PAIRS[day]}${year > 0 ? '' : ' (BC)'}`;
}

function formatClock(seconds: number, nanos: number): string {
  const hours = Math.floor(seconds / 3600);
  const rest = (seconds - hours * 3600) | 0;
  const clock = twoDigits(hours) + AFTER_COLON[(rest / 60) | 0] + AFTER_COLON[rest % 60];
  if (nanos === 0) return clock;
  let digits = 9;
  let fraction = nanos | 0;
  for (; fraction % 10 === 0; digits--) fraction = (fraction / 10) | 0;
  return `${clock}.${String(fraction).padStart(digits, '0')}`;
}

export function formatTime(micros: number, extraNanos = 0): string {
  const seconds = Math.floor(micros / MICROS_PER_SECOND);
  return formatClock(seconds, (micros - seconds * MICROS_PER_SECOND) * 1000 + extraNanos);
}

/** ±HH, with the minutes and seconds where they are not zero. */
export function formatOffset(offset: number): string {
  const size = Math.abs(offset);
  const hours = (offset < 0 ? '-' : '+') + twoDigits(Math.floor(size / 3600));
  if (size % 3600 === 0) return hours;
  const minutes = `${hours}:${PAIRS[Math.floor(size / 60) % 60]}`;
  return size % 60 === 0 ? minutes : `${minutes}:${PAIRS[size % 60]}`;
}

function formatWallClock(local: Int, extraNanos = 0): string {
  return `${formatDate(daysOf(local))} ${formatTime(timeOf(local), extraNanos)}`;
}

export function formatTimestamp(timestamp: Int): string {
  return isFiniteTimestamp(timestamp) ? formatWallClock(timestamp) : formatInfinity(timestamp);
}

function formatTimestampNanos(nanos: Int): string {
  const micros = floorDivide(nanos, 1000);
  return formatWallClock(micros, Number(subtract(nanos, multiply(micros, 1000))));
}

function formatInstant(instant: Int, zone: TimeZone): string {
  const offset = offsetOf(zone, instant);
  return formatWallClock(toLocal(zone, instant)) + formatOffset(offset - (offset % 60));
}

export function formatInterval({ months, days, micros }: Interval): string {
  const counts = [
    [Math.trunc(months / 12), 'year'],
    [months % 12, 'month'],
    [days, 'day'],
  ] as const;
  const terms = counts
    .filter(([count]) => count !== 0)
    .map(([count, unit]) => `${count} ${unit}${Math.abs(count) === 1 ? '' : 's'}`);
  if (micros !== 0 || terms.length === 0) {
    const size = micros < 0 ? negate(micros) : micros;
    const nanos = Number(remainder(size, MICROS_PER_SECOND)) * 1000;
    terms.push((micros < 0 ? '-' : '') + formatClock(Number(divide(size, MICROS_PER_SECOND)), nanos));
  }
  return terms.join(' ');
}

function withInfinities(format: (timestamp: Int) => string): (timestamp: Int) => string {
  return (timestamp) => (isFiniteTimestamp(timestamp) ? format(timestamp) : formatInfinity(timestamp));
}

function formatterOf(type: LogicalType, timeZone: string | undefined): ((value: never) => string) | undefined {
  switch (type.id) {
    case 'DATE':
      return formatDate;
    case 'TIME':
      return (micros: number) => formatTime(micros);
    case 'TIME_NS':
      return (nanos: number) => formatTime(Math.floor(nanos / 1000), nanos % 1000);
    case 'TIMETZ':
      return ({ micros, offset }: TimeWithZone) => formatTime(micros) + formatOffset(offset);
    case 'TIMESTAMP_S':
      return withInfinities((seconds) => formatWallClock(multiply(seconds, MICROS_PER_SECOND)));
    case 'TIMESTAMP_MS':
      return withInfinities((millis) => formatWallClock(multiply(millis, 1000)));
    case 'TIMESTAMP':
      return formatTimestamp;
    case 'TIMESTAMP_NS':
      return withInfinities(formatTimestampNanos);
    case 'TIMESTAMPTZ': {
      const zone = zoneNamed(timeZone);
      return withInfinities((instant) => formatInstant(instant, zone));
    }
    case 'INTERVAL':
      return formatInterval;
    default:
      return undefined;
  }
}

/** What CAST(value AS VARCHAR) does for a date, time, timestamp or interval; `undefined` for any other type. */
export function temporalFormatter(type: LogicalType, timeZone?: string): ((value: Value) => string) | undefined {
  return formatterOf(type, timeZone) as ((value: Value) => string) | undefined;
}
