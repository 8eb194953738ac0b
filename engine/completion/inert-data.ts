import { AS_TABLE } from '../host/reading.js';
import { kindOfObject } from '../host/value-kind.js';

const SAMPLE_ROWS = 100;
const SAMPLE_ELEMENTS = 8;
const DEEPEST = 5;

/**
 * A stand-in with the columns of some JS data, which can be read without running a getter or using up an iterator.
 * Nothing when the value is not tabular, or when its columns cannot be known that way.
 */
export function inertTable(value: unknown): object | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (AS_TABLE in value || isArrow(value)) return value;
  if (ArrayBuffer.isView(value)) return kindOfObject(value) === 'list' ? value : undefined;
  if (Array.isArray(value) || isCollection(value)) return copy(value, 0, SAMPLE_ROWS) as object;
  if (typeof own(value, '$isSeries') === 'boolean') {
    const [columns, values] = [copy(own(value, '$columns'), 0, Infinity), copy(own(value, '$data'), 0, SAMPLE_ROWS)];
    return { $isSeries: own(value, '$isSeries'), columns, values };
  }
  const columns = Object.keys(value).map((key) => own(value, key));
  const isColumnar =
    columns.length > 0 && columns.every((column) => Array.isArray(column) || ArrayBuffer.isView(column));
  return isColumnar ? (copy(value, 0, SAMPLE_ROWS) as object) : undefined;
}

/** Whether a value may stand in FROM, even if only reading it would tell its columns. */
export function looksTabular(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Symbol.iterator in value || Symbol.asyncIterator in value || inertTable(value) !== undefined;
}

/** A data property of the object itself; nothing for a getter. */
function own(owner: unknown, key: PropertyKey): unknown {
  return typeof owner === 'object' && owner !== null ? Object.getOwnPropertyDescriptor(owner, key)?.value : undefined;
}

function isArrow(value: object): boolean {
  return Array.isArray(own(own(value, 'schema'), 'fields'));
}

/** By the internal slot, since a subclass may have an iterator or a tag of its own. */
function isCollection(value: object): boolean {
  return entriesOf(value) !== undefined;
}

function entriesOf(value: object): { isMap: boolean; entries: Iterable<[unknown, unknown]> } | undefined {
  if (!(Symbol.iterator in value)) return undefined;
  for (const prototype of [Map.prototype, Set.prototype]) {
    try {
      return { isMap: prototype === Map.prototype, entries: Reflect.apply(prototype.entries, value, []) };
    } catch {
      continue;
    }
  }
  return undefined;
}

function copy(value: unknown, depth: number, length: number): unknown {
  if (typeof value !== 'object' || value === null) return typeof value === 'function' ? null : value;
  if (depth > DEEPEST) return null;
  const inner = (each: unknown): unknown => copy(each, depth + 1, SAMPLE_ELEMENTS);
  if (Array.isArray(value)) {
    // A row that is an array keeps all of its values, since they are the columns.
    const element = (each: unknown): unknown =>
      depth === 0 && Array.isArray(each) ? copy(each, 1, Infinity) : inner(each);
    return Array.from({ length: Math.min(value.length, length) }, (_, index) => element(own(value, index)));
  }
  if (ArrayBuffer.isView(value))
    return 'length' in value ? Reflect.apply(Uint8Array.prototype.subarray, value, [0, length]) : value;
  const collection = entriesOf(value);
  if (collection) {
    const entries: [unknown, unknown][] = [];
    for (const [key, each] of collection.entries) if (entries.push([inner(key), inner(each)]) >= length) break;
    return collection.isMap ? new Map(entries) : entries.map(([each]) => each);
  }
  if (kindOfObject(value) !== 'record') return value;
  const lengthOfValues = depth === 0 ? length : SAMPLE_ELEMENTS;
  return Object.fromEntries(Object.keys(value).map((key) => [key, copy(own(value, key), depth + 1, lengthOfValues)]));
}
