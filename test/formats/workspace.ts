import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from 'smew';
import { afterAll } from 'vitest';
import { python } from '../../scripts/python.js';

/** A scratch folder and a connection, for the tests of one file. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), 'smew-formats-')).replaceAll('\\', '/');
  const db = connect();
  db.run("SET TimeZone = 'UTC'");
  afterAll(() => {
    db.close();
    rmSync(folder, { recursive: true, force: true });
  });
  return {
    db,
    path: (name: string) => `${folder}/${name}`,
    rows: (sql: string) => db.run(sql).toTextRows(),
    /** In the form that the oracle gives. */
    answer(sql: string) {
      const described = db.run(`DESCRIBE ${sql}`).toTextRows();
      return {
        names: described.map((row) => row[0]),
        types: described.map((row) => row[1]),
        rows: db.run(sql).toTextRows(),
      };
    },
    /** Runs Python in the folder, and gives what it prints. */
    python: (script: string) =>
      execFileSync(python, ['-X', 'utf8', '-c', script], { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 26 }).trim(),
  };
}
