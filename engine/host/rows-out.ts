import { formatter } from '../casts/format.js';
import { compileArrayBuilder, compileObjectBuilder, type RowBuilder } from '../compile/objects.js';
import type { Field } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import { valuesOf } from '../vector/read.js';
import { consecutiveRows } from '../vector/rows.js';
import type { Chunk, Vector } from '../vector/vector.js';
import { objectKeys } from './names.js';
import { errorAt } from './place.js';
import { type Exporter, exporter, type ExportOptions } from './value-out.js';

/** Values are decoded this many rows at a time, so that they are still in cache when the rows are built. */
const SLICE_ROWS = 2048;
/** Up to this many rows, compiling a loop costs more than it saves. */
const FEW_ROWS = 64;

/** Chunks without `rows`, and what their columns are. */
export interface ChunkedRows {
  readonly columns: readonly Field[];
  readonly chunks: readonly Chunk[];
}

export function countRows(chunks: readonly Chunk[]): number {
  return chunks.reduce((sum, chunk) => sum + chunk.count, 0);
}

export function exportObjects(rows: ChunkedRows, options: ExportOptions): unknown[] {
  const keys = objectKeys(rows.columns);
  const build =
    countRows(rows.chunks) > FEW_ROWS
      ? compileObjectBuilder(keys)
      : eachRow((values) => Object.fromEntries(values.map((value, column) => [keys[column], value])));
  return buildRows(rows, exportersOf(rows, options), build);
}

export function exportArrays(rows: ChunkedRows, options: ExportOptions): unknown[][] {
  return buildRows(rows, exportersOf(rows, options), arrayBuilder(rows)) as unknown[][];
}

export function exportText(rows: ChunkedRows, timeZone: string | undefined): (string | null)[][] {
  const formatters = rows.columns.map((column) => formatter(column.type, timeZone));
  return buildRows(rows, formatters, arrayBuilder(rows)) as (string | null)[][];
}

export function exportColumns(rows: ChunkedRows, options: ExportOptions): unknown[][] {
  const targets = rows.columns.map(() => blankArray(countRows(rows.chunks)));
  forEachSlice(rows, exportersOf(rows, options), (columns, count, at) => {
    columns.forEach((values, column) => {
      const target = targets[column];
      for (let i = 0; i < count; i++) target[at + i] = values[i];
    });
  });
  return targets;
}

function exportersOf({ columns }: ChunkedRows, options: ExportOptions): (Exporter | undefined)[] {
  return columns.map((column) => exporter(column.type, options));
}

function arrayBuilder({ columns, chunks }: ChunkedRows): RowBuilder {
  return countRows(chunks) > FEW_ROWS ? compileArrayBuilder(objectKeys(columns)) : eachRow((values) => values);
}

function eachRow(make: (values: unknown[]) => unknown): RowBuilder {
  return (columns, count, target, at) => {
    for (let i = 0; i < count; i++) target[at + i] = make(columns.map((values) => values[i]));
  };
}

function blankArray(length: number): unknown[] {
  const array: unknown[] = [];
  array.length = length;
  return array;
}

function buildRows(rows: ChunkedRows, exporters: readonly (Exporter | undefined)[], build: RowBuilder): unknown[] {
  const target = blankArray(countRows(rows.chunks));
  forEachSlice(rows, exporters, (columns, count, at) => build(columns, count, target, at));
  return target;
}

function forEachSlice(
  { columns, chunks }: ChunkedRows,
  exporters: readonly (Exporter | undefined)[],
  visit: (columns: ArrayLike<unknown>[], count: number, at: number) => void,
): void {
  let at = 0;
  for (const chunk of chunks) {
    for (let start = 0; start < chunk.count; start += SLICE_ROWS) {
      const count = Math.min(SLICE_ROWS, chunk.count - start);
      const values = chunk.vectors.map((vector, column) => {
        try {
          return exportSlice(vector, start, count, exporters[column]);
        } catch (error) {
          throw errorAt(`Column "${columns[column].name}"`, error);
        }
      });
      visit(values, count, at);
      at += count;
    }
  }
}

function exportSlice(vector: Vector, start: number, count: number, convert: Exporter | undefined): ArrayLike<unknown> {
  if (!convert && vector.encoding === 'numbers' && !vector.nulls && vector.type.id !== 'BOOLEAN') {
    return vector.values.subarray(start, start + count);
  }
  const values: unknown[] = valuesOf(vector, consecutiveRows(start, count), count) satisfies Value[];
  if (convert) for (let i = 0; i < count; i++) if (values[i] !== null) values[i] = convert(values[i] as never);
  return values;
}
