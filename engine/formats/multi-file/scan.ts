import { castFunction } from '../../casts/cast.js';
import { SmewError } from '../../errors/error.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { TypedValue } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import { valuesOf } from '../../vector/read.js';
import { defineReader, type MorselReader, openReader, type Scan } from '../../vector/source.js';
import { type Chunk, dictionaryVector, type Vector } from '../../vector/vector.js';

/** Where a column comes from: a vector of the file's chunks, cast if it has another type; or a constant. */
export type Origin = { readonly vector: number; readonly castTo?: LogicalType; readonly name: string } | TypedValue;

/** One file's share of a scan. */
export interface Part {
  readonly fileName: string;
  readonly scan: Scan;
  readonly origins: readonly Origin[];
}

interface Parts {
  readonly parts: readonly Part[];
  readonly timeZone: string;
}

const portableScan = defineReader('files', partsReader);

/** The rows of each part in turn. Threads share the work if they can share that of every part. */
export function joinScans(parts: readonly Part[], timeZone: string): Scan {
  const morselCount = parts.reduce((sum, part) => sum + morselsIn(part.scan), 0);
  if (parts.every(({ scan }) => scan.kind === 'portable')) return portableScan({ parts, timeZone }, morselCount);
  const finish = (): void => parts.forEach(({ scan }) => scan.kind === 'local' && scan.finish?.());
  return { kind: 'local', morselCount, read: partsReader({ parts, timeZone }), finish };
}

function morselsIn(scan: Scan): number {
  return scan.kind === 'stored' ? scan.chunks.length : scan.morselCount;
}

function readerOf(scan: Scan): MorselReader {
  if (scan.kind === 'stored') return (morsel) => [scan.chunks[morsel]];
  return scan.kind === 'local' ? scan.read : openReader(scan);
}

/** A thread takes morsels in rising order, so it has one file open at a time. */
function partsReader({ parts, timeZone }: Parts): MorselReader {
  let index = 0;
  let first = 0;
  let read: MorselReader | undefined;
  return (morsel) => {
    if (morsel < first) [index, first, read] = [0, 0, undefined];
    while (morsel >= first + morselsIn(parts[index].scan)) {
      first += morselsIn(parts[index++].scan);
      read = undefined;
    }
    return (read ??= partReader(parts[index], timeZone))(morsel - first);
  };
}

function partReader({ fileName, scan, origins }: Part, timeZone: string): MorselReader {
  const read = readerOf(scan);
  const makers = origins.map((origin) =>
    'value' in origin ? repeater(origin) : converter(origin, fileName, timeZone),
  );
  return function* (morsel) {
    for (const chunk of read(morsel)) yield { ...chunk, vectors: makers.map((make) => make(chunk)) };
  };
}

function repeater({ type, value }: TypedValue): (chunk: Chunk) => Vector {
  const entries = vectorOf(type, [value]);
  let codes = new Uint8Array(0);
  return ({ count, rows }) => {
    const length = rows ? rows.subarray(0, count).reduce((most, row) => Math.max(most, row + 1), 0) : count;
    if (codes.length < length) codes = new Uint8Array(length);
    return dictionaryVector(length, codes, entries);
  };
}

function converter(origin: Exclude<Origin, TypedValue>, fileName: string, timeZone: string): (chunk: Chunk) => Vector {
  const { vector, castTo, name } = origin;
  if (!castTo) return (chunk) => chunk.vectors[vector];
  return (chunk) => {
    const source = chunk.vectors[vector];
    try {
      const cast = castFunction(source.type, castTo, { timeZone });
      return vectorOf(
        castTo,
        valuesOf(source).map((value) => (value === null ? null : cast(value))),
      );
    } catch (error) {
      if (!(error instanceof SmewError)) throw error;
      const advice = 'union_by_name = true finds a type that fits every file';
      throw new SmewError('Conversion', `In column "${name}" of "${fileName}": ${error.reason}. ${advice}`);
    }
  };
}
