import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { connect, SmewError } from 'smew';
import { failure, scratchFolder, tinyConnection } from './support.js';

const { path, save } = scratchFolder();
const db = connect();
db.run(`CREATE TABLE sample AS SELECT i, i / 4 AS x, DATE '2024-01-20' + i::INT AS day, [{'k': i}] AS nested,
  'é "' || i || '",' || chr(10) AS note FROM range(12) t(i)`);

const edit = fc.record({
  kind: fc.constantFrom('cut', 'replace', 'insert', 'remove'),
  place: fc.nat(),
  byte: fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",\n\r\\{}[]:#\0'))),
});

function damage(original: Uint8Array, edits: readonly { kind: string; place: number; byte: number }[]) {
  const bytes = [...original];
  for (const { kind, place, byte } of edits) {
    const at = place % (bytes.length + 1);
    if (kind === 'cut') bytes.length = at;
    else bytes.splice(at, kind === 'insert' ? 0 : 1, ...(kind === 'remove' ? [] : [byte]));
  }
  return Uint8Array.from(bytes);
}

const CSV_OPTIONS = [
  '',
  ', ignore_errors = true',
  ', strict_mode = false, null_padding = true',
  ', store_rejects = true',
];

test.each([
  ['csv', '', CSV_OPTIONS],
  ['csv.gz', '', ['']],
  ['csv.zst', '', ['']],
  ['json', '', ['', ', ignore_errors = true']],
  ['json', '(ARRAY true)', ['', ', ignore_errors = true']],
])('a damaged %s %s gives rows, or an error that names it', (extension, writing, readings) => {
  db.run(`COPY sample TO '${path(`whole.${extension}`)}' ${writing}`);
  const original = readFileSync(path(`whole.${extension}`));
  const readers = [db, tinyConnection()];
  let failures = 0;
  const property = fc.property(
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    fc.constantFrom(...readings),
    (edits, options) => {
      const file = save(`.${extension}`, damage(original, edits));
      const [whole, sampled] = readers.map((reader) => {
        try {
          return reader.run(`FROM read_${extension.split('.')[0]}('${file}'${options})`).toTextRows();
        } catch (error) {
          if (!(error instanceof SmewError) || error.kind !== 'InvalidInput') throw error;
          expect(error.reason).toContain(file);
          failures++;
          return 'refused';
        }
      });
      expect(sampled).toEqual(whole);
    },
  );
  fc.assert(property, { seed: 11, numRuns: 80 });
  expect(failures).toBeGreaterThan(0);
});

test.each(['gz', 'zst'])('a cut .%s file never passes for a whole one', (suffix) => {
  db.run(`COPY sample TO '${path(`cut.csv.${suffix}`)}'`);
  const packed = readFileSync(path(`cut.csv.${suffix}`));
  for (let length = 4; length < packed.length; length += 7) {
    expect(failure(() => db.readCsv(packed.subarray(0, length)).count()).message).toContain('damaged');
  }
});

test('an endless line is refused before it is unpacked', () => {
  const member = gzipSync(Buffer.alloc(16 << 20, 'a'));
  const bomb = Buffer.concat(Array.from({ length: 1000 }, () => member));
  expect(failure(() => db.run(`FROM '${save('.csv.gz', bomb)}'`)).message).toContain('max_line_size');
  const string = Buffer.concat([gzipSync('"'), bomb]);
  expect(failure(() => db.run(`FROM '${save('.json.gz', string)}'`)).message).toContain('maximum_object_size');
});

test('a file that unpacks beyond all reason is refused', () => {
  // A zstd frame of blocks that each repeat one space 128 KiB times.
  const block = [0x02, 0x00, 0x10, 0x20];
  const bomb = Uint8Array.from([
    0x28,
    0xb5,
    0x2f,
    0xfd,
    0x00,
    0x38,
    ...Array.from({ length: 50_000 }, () => block).flat(),
  ]);
  expect(failure(() => db.run(`FROM '${save('.json.zst', bomb)}'`)).message).toContain('times its size');
});

test('a row with too many columns is refused', () => {
  expect(failure(() => db.readCsv(Buffer.alloc(300_000, 'a,')).count()).message).toContain('100000 columns');
});
