import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteReader, ByteWriter } from '../../engine/storage/file/bytes.js';
import { readIntegers, writeIntegers } from '../../engine/storage/file/integers.js';
import { connect } from 'smew';
import { scratchFile } from './support.js';

const ARRAYS = [
  [Uint8Array, 0, 2 ** 8 - 1],
  [Int16Array, -(2 ** 15), 2 ** 15 - 1],
  [Int32Array, -(2 ** 31), 2 ** 31 - 1],
  [Uint32Array, 0, 2 ** 32 - 1],
  [Float64Array, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
];

test.each(ARRAYS)(
  'runs of integers of every width come back in the narrowest array that fits (%#)',
  (kind, min, max) => {
    const shape = fc.record({
      start: fc.oneof(fc.constantFrom(min, max), fc.double({ min, max, noNaN: true }).map(Math.round)),
      bits: fc.integer({ min: 0, max: 54 }),
      step: fc.constantFrom(1, -1, 100),
      walks: fc.boolean(),
      draws: fc.array(fc.nat(2 ** 20), { maxLength: 70, size: 'max' }),
    });
    const check = ({ start, bits, step, walks, draws }) => {
      let last = start;
      const next = (draw) => (walks ? last : start) + step * Math.floor((draw / 2 ** 20) * (2 ** bits - 1));
      const values = Float64Array.from(draws, (draw) => (last = Math.min(max, Math.max(min, next(draw))) + 0));
      const writer = new ByteWriter();
      writeIntegers(writer, values);
      const reader = new ByteReader(writer.finish());
      expect([...readIntegers(reader, new kind(values.length).fill(77))]).toEqual([...values]);
      expect(reader.atEnd).toBe(true);
    };
    fc.assert(fc.property(shape, check), { seed: 1, numRuns: 1000 });
  },
);

const COLUMNS = [
  'i % 2 = 0',
  'NULL::INT',
  'nullif(i % 300, 7)',
  '-i * 3000000000',
  'i::HUGEINT << 70',
  'if(i = 9, 9007199254740993, i)',
  '(i / 100)::DOUBLE',
  "[0, -0.0::DOUBLE, 'nan', 'inf', 1e-320, NULL][i % 6 + 1]",
  '(1 / (i + 1))::FLOAT',
  "DATE '2000-01-01' + (i // 1000)::INT",
  "if(i = 3, 'infinity', TIMESTAMP '2024-01-01' + to_seconds(i))",
  "['', 'é😀', NULL, chr(65279)][i % 4 + 1]",
  "'entry ' || i % 5000",
  "nullif('text ' || i, 'text 5')",
  'NULL::TEXT',
  "if(i % 3 = 0, NULL, {a: [i, NULL], b: encode('x' || i % 2)})",
  'to_days(i::INT)',
];

test('every form of column comes back from a file, by scan and by key', () => {
  const db = connect(':memory:', { threads: 2 });
  const path = scratchFile();
  const source = `SELECT i, ${COLUMNS.map((column, n) => `${column} AS c${n}`)} FROM range(20000) r(i)`;
  db.run(
    `ATTACH '${path}' AS d; CREATE TABLE d.t AS ${source}; CREATE INDEX by_i ON d.t(i); DETACH d; ATTACH '${path}' AS d`,
  );
  for (const where of ['WHERE i = 9', "WHERE c9 > '2000-01-19' AND c13 >= 'text 19'", '']) {
    const [stored, computed] = ['d.t', `(${source})`].map((from) =>
      db.run(`FROM ${from} ${where} ORDER BY i`).toTextRows().map(String),
    );
    expect(stored.length).toBe(computed.length);
    expect(stored.find((row, n) => row !== computed[n])).toBeUndefined();
  }
  db.close();
});
