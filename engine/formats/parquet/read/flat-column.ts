// A top-level column of plain values, whose pages become vectors as they are.
import { perArrayKind } from '../../../compile/specialize.js';
import { heap, kindOf } from '../../../memory/allocator.js';
import type { Value } from '../../../types/value.js';
import { concatFlat, nullLike } from '../../../vector/concat.js';
import { valueArray } from '../../../vector/read.js';
import { sliceVector } from '../../../vector/slice.js';
import {
  boxedVector,
  byteVector,
  dictionaryVector,
  type FlatVector,
  type NumberArray,
  numberVector,
  type Vector,
} from '../../../vector/vector.js';
import { Damage } from '../../damage.js';
import type { Memory } from './buffers.js';
import type { Page, PageReader } from './pages.js';

/** Gives the rows of one column of a row group, a run at a time. */
export interface ColumnReader {
  /** How many rows can be taken at once, at least one. This may reuse the arrays of the rows taken before. */
  available(): number;
  take(count: number): Vector;
}

export class FlatColumn implements ColumnReader {
  readonly #pages: PageReader;
  #page: Vector | undefined;
  #taken = 0;

  constructor(pages: PageReader) {
    this.#pages = pages;
  }

  available(): number {
    if (!this.#page || this.#taken === this.#page.length) {
      const page = this.#pages.next() ?? this.#pages.locate(endsEarly);
      this.#page = withNulls(page, this.#pages.memory);
      this.#taken = 0;
    }
    return this.#page.length - this.#taken;
  }

  take(count: number): Vector {
    return sliceVector(this.#page as Vector, this.#taken, (this.#taken += count));
  }
}

export function endsEarly(): never {
  throw new Damage('the column has fewer rows than its row group');
}

const spreadLoop = perArrayKind(
  (source: NumberArray, present: Uint8Array, filler: number, target: NumberArray): void => {
    for (let i = 0, next = 0; i < target.length; i++) target[i] = present[i] === 0 ? filler : source[next++];
  },
);

function spread<T extends NumberArray>(source: T, present: Uint8Array, filler: number, memory: Memory): T {
  const target = memory.allocate(kindOf(source), present.length);
  spreadLoop(source)(source, present, filler, target);
  return target;
}

const nullableEntries = new WeakMap<FlatVector, FlatVector>();

function withNullEntry(entries: FlatVector): FlatVector {
  let nullable = nullableEntries.get(entries);
  if (!nullable) {
    nullable = concatFlat(entries.type, [entries, nullLike(entries.type, entries) as FlatVector], heap);
    nullableEntries.set(entries, nullable);
  }
  return nullable;
}

/** At the top level, a definition level is 1 for a value and 0 for NULL. */
function withNulls({ count, definitions: present, values }: Page, memory: Memory): Vector {
  if (!present) return values;
  const { type } = values;
  if (values.encoding === 'dictionary') {
    const { codes, entries } = values;
    return dictionaryVector(count, spread(codes, present, entries.length, memory), withNullEntry(entries));
  }
  if (values.encoding === 'boxed') {
    const boxed: Value[] = valueArray(count);
    for (let i = 0, next = 0; i < count; i++) if (present[i]) boxed[i] = values.values[next++];
    return boxedVector(type, boxed);
  }
  const nulls = memory.allocate(Uint8Array, count);
  if (values.nulls) nulls.fill(1);
  else for (let i = 0; i < count; i++) nulls[i] = present[i] ^ 1;
  if (values.encoding === 'numbers') return numberVector(type, count, spread(values.values, present, 0, memory), nulls);
  const offsets = memory.allocate(Int32Array, count + 1);
  offsets[0] = 0;
  for (let i = 0, next = 0; i < count; i++) offsets[i + 1] = values.offsets[(next += present[i])];
  return byteVector(type, count, offsets, values.bytes, nulls);
}
