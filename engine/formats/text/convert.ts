import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import { valuesOf } from '../../vector/read.js';
import { consecutiveRows } from '../../vector/rows.js';
import { numberVector, type Vector } from '../../vector/vector.js';
import { BATCH_ROWS, type Cells, listGaps, scratch, TextGatherer } from './cells.js';
import { fillOf } from './fill.js';
import type { Reading, TextParser } from './reading.js';

/** Makes a vector of some cells, and tells of each that does not fit. Its arrays are used again for the next batch. */
export type Converter = (cells: Cells, count: number, misfit: (record: number, text: string) => void) => Vector;

/** `parse` reads whatever is not spelt plainly. Without it, the cells are the column's text. */
export function converterOf(reading: Reading, parse: TextParser | undefined): Converter {
  const { type } = reading;
  if (!parse) {
    const gatherer = new TextGatherer();
    return (cells, count) => gatherer.gather(cells, consecutiveRows(0, count), count, type);
  }
  const parseAll = (cells: Cells, records: Int32Array, count: number, misfit: Parameters<Converter>[2]): Value[] =>
    scratch.gatherer.texts(cells, records, count).map((text, i) => {
      const value = text === null ? null : parse(text);
      if (value === undefined) misfit(records[i], text as string);
      return value ?? null;
    });
  const fill = fillOf(reading);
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
