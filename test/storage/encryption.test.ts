import { readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { inspect } from 'node:util';
import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { connect } from 'smew';
import { errorOf, filesIn, runIn, scratchFile } from './support.js';

const PAGE = 4096;
const encryptionKey = 'hunter2';

function attach(path: string, cipher = 'GCM', key = encryptionKey, name = 'd') {
  return `ATTACH '${path}' AS ${name} (ENCRYPTION_KEY '${key}', ENCRYPTION_CIPHER '${cipher}')`;
}

describe.each(['GCM', 'CTR'])('under %s', (cipher) => {
  test('no name, value or key is in the file or the log, and all comes back', () => {
    const path = scratchFile();
    const fill = `PRAGMA disable_checkpoint_on_shutdown; ${attach(path, cipher)};
      CREATE TABLE d.confidential AS SELECT 'stored value' AS s, i FROM range(140000) r(i);
      INSERT INTO d.confidential VALUES ('logged value', 0); SELECT encrypted, cipher FROM duckdb_databases() WHERE database_name = 'd'`;
    expect(runIn(':memory:', fill, { threads: 2 })).toEqual([['true', cipher]]);
    const files = filesIn(dirname(path));
    expect([...files.keys()].sort()).toEqual(['test.smew', 'test.smew.wal']);
    for (const bytes of files.values()) expect(bytes.toString('latin1')).not.toMatch(/confidential|d value|hunter2/);
    expect(
      runIn(path, 'SELECT s, count(*), sum(i) FROM confidential GROUP BY s ORDER BY s', { encryptionKey, threads: 2 }),
    ).toEqual([
      ['logged value', '1', '0'],
      ['stored value', '140000', '9799930000'],
    ]);
  });

  test('equal blocks are stored differently', () => {
    const path = scratchFile();
    const same = Array.from('abcdefgh', (name) => `'same' AS ${name}`);
    runIn(':memory:', `${attach(path, cipher)}; CREATE TABLE d.t AS SELECT ${same}`);
    const bytes = readFileSync(path);
    const starts = Array.from({ length: Math.ceil(bytes.length / PAGE) - 3 }, (_, page) =>
      bytes.toString('hex', (page + 3) * PAGE, (page + 3) * PAGE + 12),
    );
    expect(starts.length).toBeGreaterThan(8);
    expect(new Set(starts).size).toBe(starts.length);
  });
});

function encrypted() {
  const path = scratchFile();
  runIn(path, "CREATE TABLE t AS SELECT 'left' AS a, 'rite' AS b", { encryptionKey });
  return path;
}

test('a wrong key, no key, a needless key and the wrong cipher each have their own error', () => {
  const path = encrypted();
  const before = readFileSync(path);
  expect(errorOf(() => connect(path, { encryptionKey: 'hunter3' })).message).toContain('the encryption key is wrong');
  expect(errorOf(() => connect(path)).message).toContain('it is encrypted. Give its key');
  expect(errorOf(() => runIn(':memory:', attach(path, 'CTR'))).message).toContain('encrypted with GCM, not CTR');
  expect(readFileSync(path).equals(before)).toBe(true);
  const open = connect(path, { encryptionKey });
  expect(errorOf(() => connect(path)).message).toContain('it is encrypted');
  open.close();
  const plain = scratchFile();
  runIn(plain, 'SELECT 1');
  expect(errorOf(() => connect(plain, { encryptionKey })).message).toContain('it is not encrypted');
  expect(errorOf(() => connect(scratchFile(), { encryptionKey: '' })).message).toContain('is empty');
});

test('GCM finds a changed block, swapped blocks, and a header that says CTR', () => {
  const path = encrypted();
  const sound = readFileSync(path);
  const tamper = (change) => {
    const bytes = Buffer.from(sound);
    change(bytes);
    writeFileSync(path, bytes);
    return errorOf(() => runIn(path, 'FROM t', { encryptionKey })).message;
  };
  // The first directory has page 3, so the two columns, which are equally long, have the next two.
  expect(tamper((bytes) => (bytes[4 * PAGE + 14] ^= 1))).toContain(`the block at byte ${4 * PAGE} fails its check`);
  const swap = (bytes) => (
    sound.copy(bytes, 4 * PAGE, 5 * PAGE, 6 * PAGE),
    sound.copy(bytes, 5 * PAGE, 4 * PAGE, 5 * PAGE)
  );
  expect(tamper(swap)).toContain('fails its check');
  const downgrade = (bytes) => ((bytes[12] = 2), bytes.writeUInt32LE(crc32(bytes.subarray(0, 72)), 72));
  expect(tamper(downgrade)).toContain('the encryption key is wrong');
});

test('COPY FROM DATABASE encrypts, changes the key and decrypts', () => {
  const [first, second, plain] = [scratchFile(), scratchFile(), scratchFile()];
  runIn(
    ':memory:',
    `CREATE TABLE t AS SELECT 42; ${attach(first)}; ${attach(second, 'CTR', 'other', 'e')}; ATTACH '${plain}' AS p;
    COPY FROM DATABASE memory TO d; COPY FROM DATABASE d TO e; COPY FROM DATABASE e TO p`,
  );
  expect(runIn(second, 'FROM t', { encryptionKey: 'other' })).toEqual([['42']]);
  expect(runIn(plain, 'FROM t')).toEqual([['42']]);
});

test('a key may be a parameter, and is the same however its accents are composed', () => {
  const path = scratchFile();
  const db = connect();
  db.run(`ATTACH '${path}' AS d (ENCRYPTION_KEY $key)`, { key: 'caf\u00e9' });
  db.close();
  expect(runIn(path, 'SELECT 1', { encryptionKey: 'cafe\u0301' })).toEqual([['1']]);
});

describe('a key is never shown', () => {
  test.each([
    "ATTACH ':memory:' AS d (ENCRYPTION_KEY 'hunter2', OTHER 1 1)",
    "ATTACH ':memory:' AS d (ENCRYPTION_KEY 'hunter2'); FROM missing",
    "ATTACH 'x' (ENCRYPTION_KEY 'hunter2",
    "ATTACH 'x' (ENCRYPTION_KEY 'it''s' 'hunter2')",
    "ATTACH 'x' (ENCRYPTION_KEY = $$hunter2$$ $$, READ_ONLY)",
    "ATTACH 'x' ENCRYPTION_KEY 'hunter2'",
    "ATTACH 'x' (ENCRYPTION_KEY hunter2 + 1)",
    "ATTACH 'x' (ENCRYPTION_KEY 'hunter2'::INT)",
    "ATTACH 'x' (encryption_key 'hunter2', encryption_key 'hunter2')",
    "ATTACH 'x' (ENCRIPTION_KEY 'hunter2', ,)",
  ])('in the error of %s', (sql) => {
    expect(inspect(errorOf(() => runIn(':memory:', sql)))).not.toContain('hunter2');
  });

  test('in a plan, a listing, the current query or the connection', () => {
    const path = encrypted();
    const db = connect(path, { encryptionKey });
    const queries = [
      `EXPLAIN ${attach('x')}`,
      'FROM duckdb_databases()',
      'FROM duckdb_settings()',
      `${attach(scratchFile())}; SELECT current_query()`,
    ];
    const shown = [...queries.map((sql) => db.run(sql).toTextRows()), db];
    expect(inspect(shown, { depth: 20, showHidden: true })).not.toContain('hunter2');
    db.close();
  });
});
