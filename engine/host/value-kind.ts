import { Interval } from './interval.js';

/** What a JS object is to SQL. */
export type ObjectKind = 'date' | 'bytes' | 'list' | 'map' | 'interval' | 'record' | 'unsupported';

// Tags, unlike `instanceof`, also recognise objects from another realm, such as a notebook's.
const KINDS_BY_TAG: ReadonlyMap<string, ObjectKind> = new Map([
  ['Date', 'date'],
  ['Uint8Array', 'bytes'],
  ['ArrayBuffer', 'bytes'],
  ['DataView', 'bytes'],
  ['Set', 'list'],
  ['Map', 'map'],
  ...[
    'Blob',
    'File',
    'Promise',
    'WeakMap',
    'WeakSet',
    'RegExp',
    'Generator',
    'AsyncGenerator',
    'Number',
    'String',
    'Boolean',
  ].map((tag) => [tag, 'unsupported'] as const),
]);

export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function kindOfObject(value: object): ObjectKind {
  if (Array.isArray(value)) return 'list';
  // The first test is only the quicker one: it fails for an object with a key named `constructor`.
  if (value.constructor === Object || Object.getPrototypeOf(value) === Object.prototype) return 'record';
  if (value instanceof Date) return 'date';
  if (value instanceof Interval) return 'interval';
  const tag = tagOf(value);
  const kind = KINDS_BY_TAG.get(tag) ?? (ArrayBuffer.isView(value) ? 'list' : undefined);
  // A built-in such as a URL or an Error keeps its contents out of sight, and would be read as `{}`.
  return kind ?? (tag === 'Object' || Object.keys(value).length > 0 ? 'record' : 'unsupported');
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && kindOfObject(value) === 'record';
}

/** A view of the bytes of an object of the kind `bytes`. */
export function bytesOf(value: object): Uint8Array {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return new Uint8Array(value as ArrayBuffer);
}

/** Names a value's kind for an error: `a function`, `an Array`. */
export function describeKind(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  const name = typeof value === 'object' ? tagOf(value) : typeof value;
  return `${/^[aeio]/i.test(name) ? 'an' : 'a'} ${name}`;
}
