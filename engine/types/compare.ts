import { divide, remainder } from './integer.js';
import type { LogicalType } from './logical-type.js';
import { representationOf } from './representation.js';
import type { Int, Interval, TimeWithZone, UnionValue, Value, VariantValue } from './value.js';
import { compareVariants } from './variant-order.js';

/** Negative, zero or positive as `a` sorts before, with or after `b`. */
export type Comparator = (a: Value, b: Value) => number;

type Order = (a: never, b: never) => number;

const MICROS_PER_DAY = 86_400_000_000;
const DAYS_PER_MONTH = 30;

/** The total order of a type's values. NULL sorts last at every depth, and NaN after every other number. */
export function comparator(type: LogicalType): Comparator {
  const order = orderOf(type) as Comparator;
  return (a, b) => (a === null || b === null ? Number(a === null) - Number(b === null) : order(a, b));
}

function orderOf(type: LogicalType): Order {
  switch (type.id) {
    case 'INTERVAL':
      return compareIntervals;
    case 'TIMETZ':
      return compareTimesWithZone;
    case 'LIST':
    case 'ARRAY':
      return sequenceOrder(comparator(type.element));
    case 'STRUCT':
      return tupleOrder(type.fields.map((field) => comparator(field.type)));
    case 'MAP':
      return sequenceOrder(tupleOrder([comparator(type.key), comparator(type.value)]) as Comparator);
    case 'UNION': {
      const members = type.members.map((member) => comparator(member.type));
      return (a: UnionValue, b: UnionValue) => a.tag - b.tag || members[a.tag](a.value, b.value);
    }
    case 'VARIANT':
      return (a: VariantValue, b: VariantValue) => compareVariants(a, b, comparator);
  }
  switch (representationOf(type)) {
    case 'float':
      return compareFloats;
    case 'string':
      return compareStrings;
    case 'bytes':
      return compareBytes;
    default:
      return compareIntegers;
  }
}

function sequenceOrder(element: Comparator): Order {
  return (a: readonly Value[], b: readonly Value[]) => {
    const shared = Math.min(a.length, b.length);
    for (let i = 0; i < shared; i++) {
      const order = element(a[i], b[i]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  };
}

function tupleOrder(fields: readonly Comparator[]): Order {
  return (a: readonly Value[], b: readonly Value[]) => {
    for (let i = 0; i < fields.length; i++) {
      const order = fields[i](a[i], b[i]);
      if (order !== 0) return order;
    }
    return 0;
  };
}

function compareIntegers(a: Int, b: Int): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function compareFloats(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** Orders by code point. JS's `<` orders by UTF-16 unit, which puts U+10000 and above before U+E000. */
export function compareStrings(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const left = a.charCodeAt(i);
    const right = b.charCodeAt(i);
    if (left !== right) return codePointRank(left) - codePointRank(right);
  }
  return a.length - b.length;
}

function codePointRank(unit: number): number {
  return unit >= 0xd800 && unit < 0xe000 ? unit + 0x10000 : unit;
}

export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}

/** Carries whole days and 30-day months upwards: the form in which intervals are compared, grouped and hashed. */
export function comparableInterval(interval: Interval): { months: number; days: number; micros: number } {
  const days = interval.days + Number(divide(interval.micros, MICROS_PER_DAY));
  return {
    months: interval.months + Math.trunc(days / DAYS_PER_MONTH),
    days: (days % DAYS_PER_MONTH) + 0,
    micros: Number(remainder(interval.micros, MICROS_PER_DAY)),
  };
}

function compareIntervals(a: Interval, b: Interval): number {
  const left = comparableInterval(a);
  const right = comparableInterval(b);
  return left.months - right.months || left.days - right.days || left.micros - right.micros;
}

function compareTimesWithZone(a: TimeWithZone, b: TimeWithZone): number {
  return a.micros - b.micros - (a.offset - b.offset) * 1e6 || b.offset - a.offset;
}
