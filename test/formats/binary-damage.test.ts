import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sampleTable } from './sample-table.js';
import { workspace } from './workspace.js';

const { db, path, rows } = workspace();
db.run(`CREATE TABLE sample AS SELECT *, {a: i, b: [text]}::VARIANT AS variant FROM (${sampleTable(12)})`);

const change = fc.record({
  place: fc.nat(),
  byte: fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0x80, 0xff)),
  length: fc.constantFrom(1, 1, 1, 4),
});
const damage = fc.record({
  changes: fc.array(change, { minLength: 1, maxLength: 3 }),
  cut: fc.option(fc.nat(), { freq: 2 }),
});

test.each([
  ['parquet', 'COMPRESSION uncompressed, DICTIONARY_SIZE_LIMIT 10'],
  ['parquet', 'COMPRESSION uncompressed, PARQUET_VERSION v2'],
  ['parquet', 'COMPRESSION snappy'],
  ['parquet', 'COMPRESSION zstd'],
  ['parquet', 'COMPRESSION lz4'],
  ['arrow', 'COMPRESSION none'],
  ['arrows', 'COMPRESSION zstd'],
  ['xlsx', 'HEADER'],
])('a damaged .%s with %s gives rows or a clear error', (extension, options) => {
  const file = path(`sample.${extension}`);
  db.run(`COPY sample TO '${file}' (${options})`);
  const whole = readFileSync(file);
  const original = rows(`FROM '${file}'`);
  let refusals = 0;
  const property = fc.property(fc.noBias(damage), ({ changes, cut }) => {
    const bytes = Buffer.from(whole);
    for (const { place, byte, length } of changes)
      bytes
        .subarray(place % bytes.length)
        .subarray(0, length)
        .fill(byte);
    writeFileSync(file, cut !== null && cut % 5 === 0 ? bytes.subarray(0, cut % bytes.length) : bytes);
    let read;
    try {
      read = rows(`FROM '${file}'`);
    } catch (error) {
      refusals++;
      const { kind, message } = error as Error & { kind: string };
      if (kind === 'NotImplemented' || (['InvalidInput', 'Binder'].includes(kind) && message.includes(file))) return;
      throw error;
    }
    // Only a workbook has a checksum over all its values.
    if (extension === 'xlsx') expect(read).toEqual(original);
  });
  fc.assert(property, { seed: 6, numRuns: 60, endOnFailure: true });
  expect(refusals).toBeGreaterThan(5);
});

test('only the columns and the row groups that a query needs are read', () => {
  const file = path('partly.parquet');
  db.run(`COPY (SELECT i, i % 10 * 2 AS even, 'x' || i AS s FROM range(3000) t(i)) TO '${file}' (ROW_GROUP_SIZE 1000)`);
  const [[offset]] = rows(
    `SELECT data_page_offset FROM parquet_metadata('${file}') WHERE row_group_id = 1 AND path_in_schema = 's'`,
  );
  writeFileSync(file, readFileSync(file).fill(0xff, Number(offset), Number(offset) + 40));
  expect(rows(`SELECT sum(i) FROM '${file}'`)).toEqual([['4498500']]);
  expect(rows(`SELECT max(s) FROM '${file}' WHERE i >= 2000`)).toEqual([['x2999']]);
  expect(rows(`SELECT max(s) FROM '${file}' WHERE file_row_number < 5`)).toEqual([['x4']]);
  expect(rows(`SELECT max(s) FROM '${file}' WHERE even = 7`)).toEqual([[null]]);
  expect(() => rows(`SELECT max(s) FROM '${file}'`)).toThrow(
    `column "s" of the Parquet file "${file}", in the page at byte ${offset}`,
  );
});
