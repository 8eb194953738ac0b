import {
  closeSync,
  mkdirSync,
  openSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { connect } from 'smew';
import { openOracle } from '../support/oracle.js';
import { errorOf, filesIn, runIn, scratchFile } from './support.js';

const PAGE = 4096;

function overwrite(path: string, position: number, bytes: Uint8Array) {
  const handle = openSync(path, 'r+');
  writeSync(handle, bytes, 0, bytes.length, position);
  closeSync(handle);
}

function flip(path: string, position: number) {
  overwrite(path, position, Uint8Array.of(readFileSync(path)[position] ^ 0x10));
}

/** Expects an error from opening a file and running SQL in it, and that no file is changed or made. */
function expectRefusal(path: string, message: RegExp, sql = 'FROM t') {
  const before = filesIn(dirname(path));
  const error = errorOf(() => runIn(path, sql));
  expect([error.kind, error.message]).toEqual(['IO', expect.stringMatching(message)]);
  const after = filesIn(dirname(path));
  expect([...after].map(([name, bytes]) => [name, before.get(name)?.equals(bytes)])).toEqual(
    [...before.keys()].map((name) => [name, true]),
  );
}

function sound() {
  const path = scratchFile();
  runIn(path, "CREATE TABLE t AS SELECT 1 AS a, 'needle' AS b");
  return path;
}

describe('a file that is no Smew database is named for what it is', () => {
  test('DuckDB', async () => {
    const path = scratchFile();
    const oracle = await openOracle();
    await oracle.run(`ATTACH '${path}' AS d; CREATE TABLE d.t AS SELECT 1; DETACH d`);
    oracle.close();
    expectRefusal(path, /is a DuckDB file.*EXPORT DATABASE/);
  });

  test.each([
    ['SQLite format 3\0' + '\0'.repeat(PAGE), /is a SQLite file/],
    ['a,b\n1,2\n', /is not a Smew database/],
  ])('%#', (contents, message) => {
    const path = scratchFile();
    writeFileSync(path, contents);
    expectRefusal(path, message);
  });

  test('a folder, or a file in a folder that is not there', () => {
    const path = scratchFile();
    expect(errorOf(() => connect(`${path}/db`)).message).toContain('its folder does not exist');
    mkdirSync(path);
    expectRefusal(path, /it is a folder/);
  });
});

describe('a newer format asks for an upgrade', () => {
  test('in the prologue', () => {
    const path = sound();
    overwrite(path, 8, Uint8Array.of(2));
    expectRefusal(path, /has format version 2, and this Smew reads up to 1\. Upgrade/);
  });

  test('in a root', () => {
    const path = sound();
    const root = readFileSync(path).subarray(PAGE, PAGE + 256);
    root[4] = 3;
    root.writeUInt32LE(crc32(root.subarray(4)));
    overwrite(path, PAGE, root);
    expectRefusal(path, /has format version 3/);
  });
});

describe('damage', () => {
  test('to the prologue', () => {
    const path = sound();
    flip(path, 20);
    expectRefusal(path, /is damaged: its header/);
  });

  test.each([PAGE, 2 * PAGE])('to the root at %i does no harm until the other has some too', (offset) => {
    const path = sound();
    flip(path, offset + 6);
    expect(runIn(path, 'FROM t', { readOnly: true })).toEqual([['1', 'needle']]);
    flip(path, 3 * PAGE - offset + 6);
    expectRefusal(path, /both copies of its root/);
  });

  test("to a column's block fails only the queries that need it", () => {
    const path = sound();
    flip(path, readFileSync(path).indexOf('needle'));
    expectRefusal(path, /is damaged: the block at byte \d+ fails its check\. Restore/);
    const db = connect(path);
    expect(errorOf(() => db.run('FROM t')).kind).toBe('IO');
    expect(db.run('SELECT a FROM t').toRows()).toEqual([[1]]);
    db.close();
  });

  test('to any page is found, or else changes no answer', () => {
    const path = sound();
    const outcomes = new Set();
    for (let position = 2; position < statSync(path).size; position += PAGE) {
      flip(path, position);
      try {
        outcomes.add(String(runIn(path, 'FROM t', { readOnly: true })));
      } catch (error) {
        outcomes.add(error.kind);
      }
      flip(path, position);
    }
    expect(outcomes).toEqual(new Set(['IO', '1,needle']));
  });

  test('by cutting the file short', () => {
    const path = sound();
    truncateSync(path, statSync(path).size - 1);
    expectRefusal(path, /is damaged: it ends within or before the block/);
  });
});

describe('the log', () => {
  function logged() {
    const path = scratchFile();
    runIn(
      path,
      `PRAGMA disable_checkpoint_on_shutdown; CREATE TABLE t(s TEXT);
      INSERT INTO t VALUES ('first'); INSERT INTO t VALUES ('second'); INSERT INTO t VALUES ('third')`,
    );
    return { path, log: `${path}.wal`, find: (text) => readFileSync(`${path}.wal`).indexOf(text) };
  }

  test('loses only its last commit when its end is torn, at whatever byte', () => {
    const { path, log, find } = logged();
    const start = find('second') + 'second'.length;
    for (let size = find('third') + 'third'.length - 1; size >= start; size--) {
      truncateSync(log, size);
      expect(runIn(path, 'FROM t', { readOnly: true }).flat()).toEqual(['first', 'second']);
    }
  });

  test('goes on after a torn end', () => {
    const { path, log, find } = logged();
    flip(log, find('third'));
    runIn(path, "PRAGMA disable_checkpoint_on_shutdown; INSERT INTO t VALUES ('4')");
    expect(runIn(path, 'FROM t').flat()).toEqual(['first', 'second', '4']);
  });

  test('reports damage to any byte of a commit that others follow', () => {
    const { path, log, find } = logged();
    const end = find('second') + 'second'.length;
    for (let position = find('first') + 'first'.length; position < end; position++) {
      flip(log, position);
      expectRefusal(path, /\.wal" is damaged: the commit at byte \d+ fails its check, and later ones follow it/);
      flip(log, position);
    }
  });

  test('of an earlier checkpoint or of another database is not replayed', () => {
    const { path, log } = logged();
    const old = readFileSync(log);
    runIn(path, 'CHECKPOINT');
    const other = sound();
    for (const each of [path, other]) writeFileSync(`${each}.wal`, old);
    expect([path, other].map((each) => runIn(each, 'FROM t').length)).toEqual([3, 1]);
  });
});

test('a definition that could not be read back never reaches the file', () => {
  const path = sound();
  const db = connect(path);
  expect(errorOf(() => db.run('CREATE VIEW v AS FROM pets', { pets: [{ a: 1 }] })).message).toContain(
    'JavaScript data',
  );
  db.run('CREATE TABLE u(a INT DEFAULT $1)', [7]);
  db.close();
  expect(runIn(path, 'INSERT INTO u DEFAULT VALUES RETURNING a')).toEqual([['7']]);
  expect(runIn(path, 'SHOW TABLES')).toEqual([['t'], ['u']]);
});
