import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import * as arrow from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { everyType } from './every-type.js';
import { expectError, open, repeat, schemaOf } from './support.js';

function python(script, input) {
  const interpreter = process.platform === 'win32' ? '.venv/Scripts/python.exe' : '.venv/bin/python';
  return execFileSync(interpreter, ['-c', `import sys, json, decimal, uuid, pyarrow as pa\n${script}`], { input });
}

describe('round trips', () => {
  test.each([
    ['a table', (table) => table],
    ['an IPC stream', (table) => arrow.tableToIPC(table, 'stream')],
    ['an IPC file', (table) => arrow.tableToIPC(table, 'file').slice().buffer],
    ['record batches', (table) => table.batches],
  ])('every type survives %s', (_, carry) => {
    const db = open();
    const original = everyType(db);
    const back = db.from(carry(original.toArrow())).execute();
    expect(schemaOf(back)).toEqual(schemaOf(original));
    expect(back.toTextRows()).toEqual(original.toTextRows());
  });

  test('a slice gives its own rows', () => {
    const db = open();
    const original = everyType(db);
    expect(db.from(original.toArrow().slice(1, 3)).toTextRows()).toEqual(original.toTextRows().slice(1));
  });

  test('many batches, and none', () => {
    const db = open();
    const query = db.sql("SELECT i, nullif('s' || i % 7, 's0') s, 'a'::ENUM('a') e FROM range(150000) t(i)");
    const bytes = arrow.tableToIPC(query.toArrow(), 'file');
    expect(db.from(bytes).except(query).count()).toBe(0);
    expect(db.from(bytes).count()).toBe(150000);
    expect(schemaOf(db.from(query.limit(0).toArrow()))).toEqual(schemaOf(query));
  });
});

describe('in', () => {
  test('NaN is a value', () => {
    const table = new arrow.Table({ x: arrow.vectorFromArray([1, NaN, null], new arrow.Float64()) });
    expect(open().sql`SELECT count(x) FROM ${table}`.toRows()).toEqual([[2]]);
  });

  test('buffers are read in place', () => {
    const values = Float64Array.of(1, 2);
    const rows = open().from(arrow.makeTable({ values }));
    values[0] = 5;
    expect(rows.toRows()).toEqual([[5], [2]]);
  });

  test.each(['apache-arrow', 'apache-arrow-13'])('a sliced table from another copy: %s', (name) => {
    const other = createRequire(import.meta.url)(name);
    const rows = repeat(20, (i) => ({
      n: i % 3 ? i + 0.5 : null,
      word: `w${i % 2}`,
      flag: i % 2 === 0,
      at: new Date(i * 86400000),
    }));
    const vectors = {
      n: other.vectorFromArray(
        rows.map((row) => row.n),
        new other.Float64(),
      ),
      word: other.vectorFromArray(rows.map((row) => row.word)),
      flag: other.vectorFromArray(rows.map((row) => row.flag)),
      at: other.vectorFromArray(
        rows.map((row) => row.at.getTime()),
        new other.TimestampMillisecond(),
      ),
    };
    expect(open().from(new other.Table(vectors).slice(11, 17)).toObjects()).toEqual(rows.slice(11, 17));
  });

  test('cut IPC bytes are an error', () => {
    const db = open();
    const bytes = arrow.tableToIPC(db.sql('FROM range(1000)').toArrow(), 'stream');
    for (const length of [40, 2000, bytes.length - 100]) {
      expectError(() => db.from(bytes.slice(0, length)).toRows(), 'InvalidInput', /Arrow/);
    }
  });
});

describe('pyarrow', () => {
  test('reads what we write', () => {
    const db = open();
    const table = db.from(everyType(db)).drop('c9').toArrow();
    const script = `table = pa.ipc.open_stream(sys.stdin.buffer.read()).read_all()
table.validate(full=True)
print(json.dumps({name: str(table[name][1].as_py()) for name in ['c4', 'c14', 'c16', 'c21', 'c27', 'c31', 'c32', 'c36', 'c37']}))`;
    expect(JSON.parse(python(script, arrow.tableToIPC(table)))).toEqual({
      c4: '-9007199254740993',
      c14: '-12.345',
      c16: 'añ😀',
      c21: '2024-03-01',
      c27: '2024-03-01 01:02:03.000004',
      c31: 'b',
      c32: '[1, None]',
      c36: "[('k', [Decimal('1')])]",
      c37: 'u',
    });
  });

  test.each(['None', "'lz4'", "'zstd'"])('we read its views and other types, with compression %s', (compression) => {
    const script = `table = pa.table({
  'view': pa.array(['short', None, 'a string too long to sit in its view'] * 500, pa.string_view()),
  'large': pa.array([[1], [], None] * 500, pa.large_list(pa.int8())),
  'coded': pa.array(['x', None, 'y'] * 500).dictionary_encode(),
  'span': pa.array([1500, None, -1] * 500, pa.duration('ms')),
  'money': pa.array([decimal.Decimal('-1.25'), None, decimal.Decimal('3')] * 500, pa.decimal256(9, 2)),
  'id': pa.array([uuid.UUID(int=1).bytes, None, None] * 500, pa.uuid()),
})
with pa.ipc.new_stream(sys.stdout.buffer, table.schema, options=pa.ipc.IpcWriteOptions(compression=${compression})) as writer:
  writer.write_table(table)`;
    expect(open().from(python(script)).toTextRows().slice(-3)).toEqual([
      ['short', '[1]', 'x', '00:00:01.5', '-1.25', '00000000-0000-0000-0000-000000000001'],
      [null, '[]', null, null, null, null],
      ['a string too long to sit in its view', null, 'y', '-00:00:00.001', '3.00', null],
    ]);
  });
});

test('importing Smew does not load Arrow', () => {
  const script = `import { connect } from 'smew';
    import { Session } from 'node:inspector';
    const scripts = [];
    const inspector = new Session();
    inspector.connect();
    inspector.on('Debugger.scriptParsed', ({ params }) => scripts.push(params.url));
    inspector.post('Debugger.enable');
    const loaded = () => scripts.some((url) => url.includes('apache-arrow'));
    const result = connect().run('SELECT 1');
    console.log(loaded(), result.toArrow().numRows, loaded());`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' });
  expect(output).toBe('false 1 true\n');
});

test.skipIf(!process.features.require_module)("a CommonJS program's Arrow writes our tables", () => {
  const output = execFileSync(process.execPath, ['test/api/fixtures/arrow.cjs'], { encoding: 'utf8' });
  expect(output).toBe('3\n');
});
