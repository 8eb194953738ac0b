import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COMPRESSORS, decompress } from '../../engine/formats/parquet/codecs/codecs.js';
import { Cursor } from '../../engine/formats/parquet/read/cursor.js';
import { readBitPacked, readHybrid } from '../../engine/formats/parquet/read/hybrid.js';
import { encodeHybrid } from '../../engine/formats/parquet/write/encodings.js';
import { heap } from '../../engine/memory/allocator.js';

const SETTINGS = { seed: 6, numRuns: 200 };

const repetitive = fc
  .array(fc.tuple(fc.uint8Array({ maxLength: 90, size: 'max' }), fc.integer({ min: 1, max: 30 })), { maxLength: 6 })
  .map((runs) =>
    Uint8Array.from(runs.flatMap(([bytes, times]) => Array.from({ length: times }, () => [...bytes]).flat())),
  );

function unpacked(codec: Parameters<typeof decompress>[0], packed: Uint8Array, size: number) {
  return new Uint8Array(decompress(codec, Cursor.over(packed), size, heap).take(size));
}

test.each(['SNAPPY', 'LZ4_RAW', 'ZSTD'] as const)('%s gives back what it packed', (codec) => {
  fc.assert(
    fc.property(
      repetitive,
      (bytes) => void expect(Buffer.compare(unpacked(codec, COMPRESSORS[codec](bytes), bytes.length), bytes)).toBe(0),
    ),
    SETTINGS,
  );
});

test('Snappy reads a copy with an offset of four bytes, and refuses one from before the start', () => {
  expect([...unpacked('SNAPPY', Uint8Array.of(7, 4, 1, 2, (4 << 2) | 3, 2, 0, 0, 0), 7)]).toEqual([
    1, 2, 1, 2, 1, 2, 1,
  ]);
  expect(() => unpacked('SNAPPY', Uint8Array.of(7, 4, 1, 2, (4 << 2) | 2, 3, 0), 7)).toThrow('corrupt');
});

test('Snappy unpacks a page that is larger than its usual room', () => {
  const bytes = Buffer.alloc(33 << 20, 'a long page ');
  expect(Buffer.compare(unpacked('SNAPPY', COMPRESSORS.SNAPPY(bytes), bytes.length), bytes)).toBe(0);
});

test("LZ4 is read with and without Hadoop's lengths", () => {
  const bytes = new Uint8Array(300).fill(7);
  const block = COMPRESSORS.LZ4_RAW(bytes.subarray(150));
  const framed = [0, 0, 0, 150, 0, 0, 0, block.length, ...block];
  expect(unpacked('LZ4', Uint8Array.from([...framed, ...framed]), 300)).toEqual(bytes);
  expect(unpacked('LZ4', COMPRESSORS.LZ4_RAW(bytes), 300)).toEqual(bytes);
});

test('codes of every width come back, and one that is too large is noticed', () => {
  const runs = fc.array(fc.tuple(fc.nat(), fc.constantFrom(1, 1, 1, 3, 20, 41)), {
    minLength: 1,
    maxLength: 40,
    size: 'max',
  });
  const property = fc.property(fc.integer({ min: 1, max: 31 }), runs, (width, each) => {
    const codes = Int32Array.from(
      each.flatMap(([code, times]) => Array.from({ length: times }, () => code % 2 ** width)),
    );
    const largest = Math.max(...codes);
    const target = new (width <= 8 ? Uint8Array : width <= 16 ? Uint16Array : Int32Array)(codes.length);
    const read = (limit: number) =>
      readHybrid(Cursor.over(encodeHybrid(codes, width)), width, target, codes.length, limit);
    read(largest);
    expect([...target]).toEqual([...codes]);
    expect(() => read(largest - 1)).toThrow('out of range');
  });
  fc.assert(property, { ...SETTINGS, unbiased: true });
});

test('the deprecated packing of levels starts from the highest bit', () => {
  const levels = new Uint8Array(8);
  readBitPacked(Cursor.over(Uint8Array.of(0b00000101, 0b00111001, 0b01110111)), 3, levels, 8);
  expect([...levels]).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
});
