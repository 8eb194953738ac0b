import { grow, heap } from '../../memory/allocator.js';
import { VARCHAR } from '../../types/logical-type.js';
import { valuesOf } from '../../vector/read.js';
import { viewOf } from '../../vector/utf8.js';
import { type ByteVector, byteVector } from '../../vector/vector.js';

export const BATCH_ROWS = 2048;

/** The fields of one column in a batch. Field `i` has its bounds at `firsts[i] + shift`. */
export interface Cells {
  readonly bytes: Uint8Array;
  readonly bounds: Int32Array;
  readonly firsts: Int32Array;
  readonly shift: number;
  /** A field that is shorter than this is NULL. */
  readonly shortest: number;
}

/** Copies cells end to end. */
export class TextGatherer {
  readonly #offsets = new Int32Array(BATCH_ROWS + 1);
  readonly #nulls = new Uint8Array(BATCH_ROWS);
  #bytes: Uint8Array = new Uint8Array(256);

  gather(
    { bytes, bounds, firsts, shift, shortest }: Cells,
    records: Int32Array,
    count: number,
    type = VARCHAR,
  ): ByteVector {
    const offsets = this.#offsets;
    const nulls = this.#nulls;
    const source = viewOf(bytes);
    let target = viewOf(this.#bytes);
    let room = this.#bytes.length - 4;
    let nullCount = 0;
    let size = 0;
    for (let i = 0; i < count; i++) {
      const at = firsts[records[i]] + shift;
      const start = bounds[at];
      const length = bounds[at + 1] - start;
      if (size + length > room) {
        target = viewOf((this.#bytes = grow(this.#bytes, size + length + 4, heap)));
        room = this.#bytes.length - 4;
      }
      // Whole words are copied: both arrays have room to spare, and the next value overwrites the excess.
      for (let done = 0; done < length; done += 4)
        target.setInt32(size + done, source.getInt32(start + done, true), true);
      if (length > 0) size += length;
      nullCount += nulls[i] = length < shortest ? 1 : 0;
      offsets[i + 1] = size;
    }
    return byteVector(type, count, offsets, this.#bytes, nullCount > 0 ? nulls : undefined);
  }

  texts(cells: Cells, records: Int32Array, count: number): (string | null)[] {
    return valuesOf(this.gather(cells, records, count)) as (string | null)[];
  }
}

/** Lists the cells that a fill left as NaN and that are not NULL, and gives their number. */
export function listGaps(cells: Cells, from: number, to: number, values: Float64Array, gaps: Int32Array): number {
  const { bounds, firsts, shift, shortest } = cells;
  let count = 0;
  for (let i = from; i < to; i++) {
    const at = firsts[i] + shift;
    if (Number.isNaN(values[i]) && bounds[at + 1] - bounds[at] >= shortest) gaps[count++] = i;
  }
  return count;
}

/** Shared by all columns, since each is done with them before the next starts. */
export const scratch = { gatherer: new TextGatherer(), gaps: new Int32Array(BATCH_ROWS) };
