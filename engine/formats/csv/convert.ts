import { grow, heap } from '../../memory/allocator.js';
import { VARCHAR } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import { valuesOf } from '../../vector/read.js';
import { consecutiveRows } from '../../vector/rows.js';
import { viewOf } from '../../vector/utf8.js';
import { type ByteVector, byteVector, numberVector, type Vector } from '../../vector/vector.js';
import { type Reading, textParser } from '../text/reading.js';
import { fillOf } from './fill.js';
import type { Cells } from './records.js';
import { BATCH_ROWS } from './tokenizer.js';

/** Makes a vector of some cells, and tells of each that does not fit. Its arrays are used again for the next batch. */
export type Converter = (cells: Cells, count: number, misfit: (record: number, text: string) => void) => Vector;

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

/** Without a reading, the column is expected to be all NULL. */
export function converterOf(reading: Reading | undefined, timeZone: string): Converter {
  const type = reading?.type ?? VARCHAR;
  if (reading && type.id === 'VARCHAR') {
    const gatherer = new TextGatherer();
    return (cells, count) => gatherer.gather(cells, consecutiveRows(0, count), count, type);
  }
  const parse = reading ? textParser(reading, timeZone) : () => undefined;
  const parseAll = (cells: Cells, records: Int32Array, count: number, misfit: Parameters<Converter>[2]): Value[] =>
    scratch.gatherer.texts(cells, records, count).map((text, i) => {
      const value = text === null ? null : parse(text);
      if (value === undefined) misfit(records[i], text as string);
      return value ?? null;
    });
  const fill = reading && fillOf(reading);
  if (!fill) return (cells, count, misfit) => vectorOf(type, parseAll(cells, consecutiveRows(0, count), count, misfit));

  const values = new Float64Array(BATCH_ROWS);
  const nulls = new Uint8Array(BATCH_ROWS);
  return (cells, count, misfit) => {
    if (!fill(cells, 0, count, values)) return numberVector(type, count, values);
    const { gaps } = scratch;
    const parsed = parseAll(cells, gaps, listGaps(cells, 0, count, values, gaps), misfit);
    for (let i = 0; i < count; i++) if ((nulls[i] = Number.isNaN(values[i]) ? 1 : 0)) values[i] = 0;
    const vector = numberVector(type, count, values, nulls);
    if (parsed.some((value) => typeof value === 'bigint')) {
      const boxed = valuesOf(vector);
      parsed.forEach((value, i) => (boxed[gaps[i]] = value));
      return vectorOf(type, boxed);
    }
    parsed.forEach((value, i) => {
      if (value === null) return;
      values[gaps[i]] = value as number;
      nulls[gaps[i]] = 0;
    });
    return vector;
  };
}
