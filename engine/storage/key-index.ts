import { keyOf } from '../types/key.js';
import type { LogicalType } from '../types/logical-type.js';
import type { Value } from '../types/value.js';

/** What rows are looked up by: some of their columns, or expressions over them. */
export interface IndexKey {
  /** Keys of one table that have the same id are the same key. */
  readonly id: string;
  /** The columns that the key reads. */
  readonly columns: readonly number[];
  /** The types of the key's parts. */
  readonly types: readonly LogicalType[];
  /** Gives the parts from the values of `columns`, when they are not those values themselves. */
  readonly compute?: (values: Value[]) => Value[];
}

export function columnKey(columns: readonly number[], tableTypes: readonly LogicalType[]): IndexKey {
  return { id: columns.join(), columns, types: columns.map((column) => tableTypes[column]) };
}

const NO_ENTRY = -1;
const FIRST_CAPACITY = 16;

/** A hash table from keys to positions, which only grows. It holds hashes, not keys. Keys with a NULL part are left out. */
export class KeyIndex {
  #size = 0;
  #heads = new Int32Array(FIRST_CAPACITY).fill(NO_ENTRY);
  /** For each entry: its hash, its position and the entry before it in its chain. */
  #entries = new Int32Array(3 * FIRST_CAPACITY);
  readonly #primitives: readonly ((value: Value) => unknown)[];

  constructor(readonly key: IndexKey) {
    this.#primitives = key.types.map((type) => keyOf(type));
  }

  get size(): number {
    return this.#size;
  }

  add(parts: readonly Value[], position: number): void {
    if (parts.includes(null)) return;
    if (this.#size === this.#heads.length) this.#grow();
    const entry = this.#size++;
    this.#entries[3 * entry] = this.#hash(parts);
    this.#entries[3 * entry + 1] = position;
    this.#link(entry);
  }

  /** Offers positions that may hold the key, some perhaps twice, until `accept` returns true. */
  some(parts: readonly Value[], accept: (position: number) => boolean): boolean {
    if (parts.includes(null)) return false;
    const hash = this.#hash(parts);
    const entries = this.#entries;
    for (let entry = this.#heads[hash & (this.#heads.length - 1)]; entry !== NO_ENTRY; entry = entries[3 * entry + 2]) {
      if (entries[3 * entry] === hash && accept(entries[3 * entry + 1] >>> 0)) return true;
    }
    return false;
  }

  same(a: readonly Value[], b: readonly Value[]): boolean {
    return this.#primitives.every((primitive, part) => primitive(a[part]) === primitive(b[part]));
  }

  #hash(parts: readonly Value[]): number {
    let hash = 0;
    for (let part = 0; part < parts.length; part++) {
      // Runs of 64 consecutive numbers stay side by side, so that loading ascending keys seldom misses the cache.
      const own = hashPrimitive(this.#primitives[part](parts[part]));
      hash = (mix(mix(hash) ^ (own >>> 6)) + (own & 63)) | 0;
    }
    return hash;
  }

  #link(entry: number): void {
    const slot = this.#entries[3 * entry] & (this.#heads.length - 1);
    this.#entries[3 * entry + 2] = this.#heads[slot];
    this.#heads[slot] = entry;
  }

  #grow(): void {
    const entries = new Int32Array(2 * this.#entries.length);
    entries.set(this.#entries);
    this.#entries = entries;
    this.#heads = new Int32Array(2 * this.#heads.length).fill(NO_ENTRY);
    for (let entry = 0; entry < this.#size; entry++) this.#link(entry);
  }
}

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

function hashPrimitive(value: unknown): number {
  if (typeof value === 'number') {
    if ((value | 0) === value) return value;
    double[0] = value;
    return mix(halves[0]) ^ halves[1];
  }
  const text = String(value);
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

function mix(value: number): number {
  const product = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const again = Math.imul(product ^ (product >>> 13), 0xc2b2ae35);
  return again ^ (again >>> 16);
}
