import { multiply, subtract } from '../types/integer.js';
import type { LogicalType } from '../types/logical-type.js';
import type { Int } from '../types/value.js';
import {
  dayOfMonth,
  dayOfYear,
  isFiniteDate,
  isoWeekdayOf,
  isoWeekOf,
  isoYearOf,
  MONTH_NAMES,
  monthOf,
  WEEKDAY_NAMES,
  weekdayOf,
  yearOf,
} from './calendar.js';
import { formatDate, formatOffset, formatTimestamp, twoDigits } from './format.js';
import { parsePattern, type Specifier } from './pattern.js';
import { daysOf, floorDivide, isFiniteTimestamp, timeOf } from './timestamp.js';
import { offsetOf, toLocal, zoneNamed } from './zone.js';

/** Writes one field from a day, the nanoseconds since its midnight, and the zone's offset and name. */
type Writer = (days: number, nanos: number, offset: number, zone: string) => string | number;

const hourOf = (nanos: number): number => Math.floor(nanos / 3600e9);
const minuteOf = (nanos: number): number => Math.floor(nanos / 60e9) % 60;
const secondOf = (nanos: number): number => Math.floor(nanos / 1e9) % 60;
const padded = (value: number, width: number): string =>
  value < 0 ? String(value) : String(value).padStart(width, '0');

const WRITERS: Readonly<Record<Specifier, Writer>> = {
  a: (days) => WEEKDAY_NAMES[weekdayOf(days)].slice(0, 3),
  A: (days) => WEEKDAY_NAMES[weekdayOf(days)],
  w: weekdayOf,
  u: isoWeekdayOf,
  d: (days) => twoDigits(dayOfMonth(days)),
  '-d': dayOfMonth,
  b: (days) => MONTH_NAMES[monthOf(days) - 1].slice(0, 3),
  B: (days) => MONTH_NAMES[monthOf(days) - 1],
  m: (days) => twoDigits(monthOf(days)),
  '-m': monthOf,
  y: (days) => twoDigits(Math.abs(yearOf(days)) % 100),
  '-y': (days) => Math.abs(yearOf(days)) % 100,
  Y: (days) => padded(yearOf(days), 4),
  G: (days) => padded(isoYearOf(days), 4),
  j: (days) => padded(dayOfYear(days), 3),
  '-j': dayOfYear,
  U: (days) => twoDigits(Math.floor((dayOfYear(days) + 6 - weekdayOf(days)) / 7)),
  W: (days) => twoDigits(Math.floor((dayOfYear(days) + 7 - isoWeekdayOf(days)) / 7)),
  V: (days) => twoDigits(isoWeekOf(days)),
  H: (_, nanos) => twoDigits(hourOf(nanos)),
  '-H': (_, nanos) => hourOf(nanos),
  I: (_, nanos) => twoDigits(hourOf(nanos) % 12 || 12),
  '-I': (_, nanos) => hourOf(nanos) % 12 || 12,
  p: (_, nanos) => (hourOf(nanos) < 12 ? 'AM' : 'PM'),
  M: (_, nanos) => twoDigits(minuteOf(nanos)),
  '-M': (_, nanos) => minuteOf(nanos),
  S: (_, nanos) => twoDigits(secondOf(nanos)),
  '-S': (_, nanos) => secondOf(nanos),
  g: (_, nanos) => padded(Math.floor((nanos % 1e9) / 1e6), 3),
  f: (_, nanos) => padded(Math.floor((nanos % 1e9) / 1e3), 6),
  n: (_, nanos) => padded(nanos % 1e9, 9),
  z: (_days, _nanos, offset) => formatOffset(offset - (offset % 60)),
  Z: (_days, _nanos, _offset, zone) => zone,
};

const MICROS_PER_UNIT: Readonly<Record<string, number>> = { TIMESTAMP_S: 1_000_000, TIMESTAMP_MS: 1000 };

/** Writes values of DATE or a timestamp type in a strftime format. Raises InvalidInput for a bad format. */
export function strftimeFormatter(format: string, type: LogicalType, timeZone?: string): (value: Int) => string {
  const { literals, specifiers } = parsePattern(format);
  const writers = specifiers.map((specifier) => WRITERS[specifier]);
  const zone = zoneNamed(type.id === 'TIMESTAMPTZ' ? timeZone : 'UTC');
  const zoneName = type.id === 'TIMESTAMPTZ' ? zone.name : '';
  const write = (days: number, nanos: number, offset: number): string => {
    let text = literals[0];
    for (let i = 0; i < writers.length; i++) text += writers[i](days, nanos, offset, zoneName) + literals[i + 1];
    return text;
  };
  if (type.id === 'DATE')
    return (days) => (isFiniteDate(Number(days)) ? write(Number(days), 0, 0) : formatDate(Number(days)));
  const inNanos = type.id === 'TIMESTAMP_NS';
  const scale = MICROS_PER_UNIT[type.id] ?? 1;
  return (value) => {
    if (!isFiniteTimestamp(value)) return formatTimestamp(value);
    const micros = inNanos ? floorDivide(value, 1000) : multiply(value, scale);
    const extraNanos = inNanos ? Number(subtract(value, multiply(micros, 1000))) : 0;
    const local = toLocal(zone, micros);
    return write(daysOf(local), timeOf(local) * 1000 + extraNanos, offsetOf(zone, micros));
  };
}
