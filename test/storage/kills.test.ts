import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { connect } from 'smew';
import { errorOf, runIn, scratchFile, seeded } from './support.js';

/** SMEW_KILLS=200 runs the long form. */
const KILLS = Number(process.env.SMEW_KILLS ?? 5);

/** Starts a process that commits without end, and waits for its first commit. */
async function startWriter(path: string) {
  const child = spawn(process.execPath, [join(import.meta.dirname, 'killed-writer.mjs'), path], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let printed = '';
  child.stdout.on('data', (text) => (printed += text));
  const closed = once(child, 'close');
  await Promise.race([once(child.stdout, 'data'), closed]);
  return {
    pid: child.pid,
    /** Gives the number of the last commit that it acknowledged. */
    async kill() {
      child.kill('SIGKILL');
      expect(await closed).toEqual([null, 'SIGKILL']);
      return Number(printed.trim().split('\n').at(-1));
    },
  };
}

test(`${KILLS} kills lose no commit that returned, and leave none half done`, { timeout: 30_000 * KILLS }, async () => {
  const path = scratchFile();
  const random = seeded(7);
  for (let round = 0; round < KILLS; round++) {
    const writer = await startWriter(path);
    await new Promise((resolve) => setTimeout(resolve, random(150)));
    const acknowledged = await writer.kill();
    // Reading leaves the log as it is, so the next writer has to recover too.
    const sql =
      'SELECT count(*), max(n), (FROM total), (SELECT count(*) FROM bulk), (SELECT coalesce(min(n), 0) FROM bulk) FROM commits';
    const [found] = runIn(path, sql, { readOnly: true });
    const n = Number(found[0]);
    expect([acknowledged, acknowledged + 1]).toContain(n);
    expect(found.map(Number)).toEqual([n, n, (n * (n + 1)) / 2, n < 10 ? 0 : 20000, n - (n % 10)]);
  }
});

test('a second process is told who has the file, and gets it once that one is dead', async () => {
  const path = scratchFile();
  const writer = await startWriter(path);
  for (const readOnly of [false, true]) {
    expect(errorOf(() => connect(path, { readOnly })).message).toContain(
      `is open for writing in process ${writer.pid}`,
    );
  }
  await writer.kill();
  runIn(path, 'DELETE FROM commits');
  expect([`${path}.lock`, `${path}.wal`].filter(existsSync)).toEqual([]);
});

test('readers share a file, and keep a writer out', () => {
  const path = scratchFile();
  runIn(path, 'CREATE TABLE t AS SELECT 1 AS a');
  const reader = connect(path, { readOnly: true });
  expect(runIn(':memory:', `ATTACH '${path}' AS d (READ_ONLY); FROM d.t`)).toEqual([['1']]);
  expect(errorOf(() => runIn(':memory:', `ATTACH '${path}'`)).message).toContain('is open for reading in this process');
  reader.close();
  runIn(path, 'DROP TABLE t');
});
