import { SmewError } from '../errors/error.js';
import { INTEGER_RANGES, MAX_SAFE } from '../types/integer.js';
import * as types from '../types/logical-type.js';
import type { LogicalType } from '../types/logical-type.js';
import { distinctNames } from './names.js';
import { describeKind, kindOfObject, type ObjectKind } from './value-kind.js';

const DEEPEST_NESTING = 100;

// The kinds of value that a shape has seen, as bits.
const SAFE_INTEGER = 1 << 0;
const INTEGER_64 = 1 << 1;
const INTEGER_128 = 1 << 2;
const INTEGER_HUGE = 1 << 3;
const FRACTION = 1 << 4;
const BOOLEAN = 1 << 5;
const STRING = 1 << 6;
const OBJECTS = { date: 1 << 7, bytes: 1 << 8, interval: 1 << 9, list: 1 << 10, map: 1 << 11, record: 1 << 12 };

/** The first type whose kinds cover all that were seen is the shape's. */
const SCALAR_TYPES: readonly (readonly [kinds: number, type: LogicalType])[] = [
  [0, types.NULL],
  [SAFE_INTEGER | INTEGER_64, types.BIGINT],
  [SAFE_INTEGER | INTEGER_64 | INTEGER_128, types.HUGEINT],
  [SAFE_INTEGER | INTEGER_64 | INTEGER_128 | INTEGER_HUGE, types.BIGNUM],
  [SAFE_INTEGER | FRACTION, types.DOUBLE],
  [BOOLEAN, types.BOOLEAN],
  [STRING, types.VARCHAR],
  [OBJECTS.date, types.TIMESTAMP],
  [OBJECTS.bytes, types.BLOB],
  [OBJECTS.interval, types.INTERVAL],
];

/** What has been seen of the JS values in one place (a column, a list's elements), from which their SQL type follows. */
export class Shape {
  #seen = 0;
  /** The shapes of a list's elements, of a map's keys and of a map's values. */
  #parts: { element: Shape; key: Shape; value: Shape } | undefined;
  #fields: Map<string, Shape> | undefined;

  /** Takes a value into account, and says whether it was of a kind not seen before. Throws if SQL has no such value. */
  observe(value: unknown, ancestors?: object[]): boolean {
    switch (typeof value) {
      case 'number':
        return this.#see(Number.isSafeInteger(value) ? SAFE_INTEGER : FRACTION);
      case 'string':
        return this.#see(STRING);
      case 'boolean':
        return this.#see(BOOLEAN);
      case 'bigint':
        return this.#see(kindOfBigInt(value));
      case 'undefined':
        return false;
      case 'object':
        return value !== null && this.#observeObject(value, ancestors);
      default:
        throw unsupported(describeKind(value));
    }
  }

  type(): LogicalType {
    const parts = this.#parts;
    if (parts && this.#seen === OBJECTS.list) return types.listType(parts.element.type());
    if (parts && this.#seen === OBJECTS.map) return types.mapType(parts.key.type(), parts.value.type());
    if (this.#fields && this.#seen === OBJECTS.record) return structOf(this.#fields);
    return SCALAR_TYPES.find(([kinds]) => (this.#seen & ~kinds) === 0)?.[1] ?? types.VARIANT;
  }

  #see(kind: number): boolean {
    if (this.#seen & kind) return false;
    this.#seen |= kind;
    return true;
  }

  #observeObject(value: object, ancestors: object[] = []): boolean {
    const kind = kindOfObject(value);
    if (kind === 'unsupported') throw unsupported(describeKind(value));
    if (kind === 'date' && Number.isNaN((value as Date).getTime())) throw unsupported('an invalid Date');
    const isNew = this.#see(OBJECTS[kind]);
    if (kind !== 'list' && kind !== 'map' && kind !== 'record') return isNew;

    if (ancestors.includes(value)) throw unsupported('a cyclic value');
    if (ancestors.length >= DEEPEST_NESTING) throw unsupported(`a value nested more than ${DEEPEST_NESTING} deep`);
    ancestors.push(value);
    const hasNewPart = this.#observeParts(value, kind, ancestors);
    ancestors.pop();
    return isNew || hasNewPart;
  }

  #observeParts(value: object, kind: ObjectKind, ancestors: object[]): boolean {
    let isNew = false;
    if (kind === 'record') {
      const fields = (this.#fields ??= new Map<string, Shape>());
      for (const key of Object.keys(value)) {
        let field = fields.get(key);
        isNew ||= !field;
        if (!field) fields.set(key, (field = new Shape()));
        isNew = field.observe((value as Record<string, unknown>)[key], ancestors) || isNew;
      }
      return isNew;
    }
    const parts = (this.#parts ??= { element: new Shape(), key: new Shape(), value: new Shape() });
    if (kind === 'list') {
      for (const element of value as Iterable<unknown>) isNew = parts.element.observe(element, ancestors) || isNew;
      return isNew;
    }
    for (const [key, entry] of value as Map<unknown, unknown>) {
      if (key === null || key === undefined) throw unsupported('a Map with a null key');
      isNew = parts.key.observe(key, ancestors) || isNew;
      isNew = parts.value.observe(entry, ancestors) || isNew;
    }
    return isNew;
  }
}

/** Keys that differ only in case would be one field to SQL, so such objects are VARIANT, which keeps both. */
function structOf(fields: ReadonlyMap<string, Shape>): LogicalType {
  const keys = [...fields.keys()];
  if (keys.length === 0 || distinctNames(keys).some((name, i) => name !== keys[i] || name === '')) return types.VARIANT;
  return types.structType(Array.from(fields, ([name, shape]) => ({ name, type: shape.type() })));
}

function kindOfBigInt(value: bigint): number {
  if (value <= MAX_SAFE && value >= -MAX_SAFE) return SAFE_INTEGER;
  if (value <= INTEGER_RANGES.BIGINT.max && value >= INTEGER_RANGES.BIGINT.min) return INTEGER_64;
  return value <= INTEGER_RANGES.HUGEINT.max && value >= INTEGER_RANGES.HUGEINT.min ? INTEGER_128 : INTEGER_HUGE;
}

function unsupported(what: string): SmewError {
  return new SmewError('InvalidInput', `${what} is not a SQL value; leave it out or convert it first`);
}
