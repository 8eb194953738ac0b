import { readFileSync, writeFileSync } from 'node:fs';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { beforeAll, expect, test } from 'vitest';
import { sampleTable } from './sample-table.js';
import { workspace } from './workspace.js';

const { db, path, rows, answer, python } = workspace();

beforeAll(() => {
  db.run(`CREATE TABLE sample AS SELECT *, (['a', 'b'][i % 3])::ENUM('b', 'a') AS choice FROM (${sampleTable(500)})`);
  db.run(`COPY sample TO '${path('sample.arrow')}'`);
});

test.each([
  ['arrow', 'none'],
  ['arrows', 'none'],
  ['feather', 'zstd'],
  ['arrows', 'zstd'],
])('a table comes back the same from .%s with compression %s', (extension, compression) => {
  const file = path(`${compression}.${extension}`);
  db.run(`COPY sample TO '${file}' (COMPRESSION '${compression}')`);
  expect(answer(`FROM '${file}'`)).toEqual(answer('FROM sample'));
  db.run(`COPY (FROM sample LIMIT 0) TO '${file}' (COMPRESSION '${compression}')`);
  expect(answer(`FROM '${file}'`)).toEqual(answer('FROM sample LIMIT 0'));
});

test('pyarrow reads our files, also in order as a stream', () => {
  const query = "SELECT i, 'n' || i AS name, [i, NULL] AS pair, 'b'::ENUM('a', 'b') AS choice FROM range(70000) t(i)";
  db.run(`COPY (${query}) TO '${path('many.arrow')}'; COPY (${query}) TO '${path('many.arrows')}' (COMPRESSION zstd)`);
  const printed = python(`
import pyarrow as pa
for reader in pa.ipc.open_file('many.arrow'), pa.ipc.open_stream('many.arrows'), pa.ipc.open_stream(open('many.arrow', 'rb').read()[8:]):
    table = reader.read_all()
    table.validate(full=True)
    print(table.num_rows, len(table.to_batches()), table.slice(69999).to_pylist())`);
  const line = "70000 2 [{'i': 69999, 'name': 'n69999', 'pair': [69999, None], 'choice': 'b'}]";
  expect(printed.split(/\r?\n/)).toEqual([line, line, line]);
});

test('we read the files and streams of pyarrow', () => {
  const names = python(`
import pyarrow as pa
table = pa.ipc.open_file('sample.arrow').read_all()
for name, options in {'plain.arrow': {}, 'lz4.feather': dict(compression='lz4'), 'zstd.arrows': dict(compression='zstd'), 'legacy.arrows': dict(use_legacy_format=True)}.items():
    start = pa.ipc.new_stream if name.endswith('s') else pa.ipc.new_file
    with start('py-' + name, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table, max_chunksize=77)
    print('py-' + name)`);
  for (const name of names.split(/\s+/)) expect(answer(`FROM '${path(name)}'`), name).toEqual(answer('FROM sample'));
});

test('a dictionary may grow or be replaced in a stream', () => {
  python(`
import pyarrow as pa
batches = [pa.record_batch({'d': pa.array(values).dictionary_encode()}) for values in (['a', 'b'], ['a', 'b', 'c'], ['z'])]
with pa.ipc.new_stream('deltas.arrows', batches[0].schema, options=pa.ipc.IpcWriteOptions(emit_dictionary_deltas=True)) as writer:
    for batch in batches: writer.write_batch(batch)`);
  expect(rows(`FROM '${path('deltas.arrows')}'`).join('')).toBe('ababcz');
});

test('a file of the JS library, which does not start with its schema, is read by path and from bytes', () => {
  const bytes = tableToIPC(tableFromArrays({ n: Int32Array.of(1, 2), s: ['x', 'y'] }), 'file');
  writeFileSync(path('js.arrow'), bytes);
  const expected = [
    ['1', 'x'],
    ['2', 'y'],
  ];
  expect(rows(`FROM '${path('js.arrow')}'`)).toEqual(expected);
  expect(db.sql`FROM read_arrow(${bytes})`.toTextRows()).toEqual(expected);
});

test('a file or a stream that is cut short is refused with the place', () => {
  db.run(`COPY sample TO '${path('whole.arrows')}'`);
  writeFileSync(path('cut.arrow'), readFileSync(path('sample.arrow')).subarray(0, -20));
  writeFileSync(path('cut.arrows'), readFileSync(path('whole.arrows')).subarray(0, -20));
  expect(() => rows(`FROM '${path('cut.arrow')}'`)).toThrow(/cut\.arrow" at byte \d+: it does not end in ARROW1/);
  expect(() => rows(`FROM '${path('cut.arrows')}'`)).toThrow(
    /cut\.arrows" at byte \d+: the body of a message runs past/,
  );
});
