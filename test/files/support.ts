import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { type Connection, connect, SmewError } from 'smew';

/** A folder that lasts as long as the test file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'smew-files-')).replaceAll('\\', '/');
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  let count = 0;
  const path = (name: string) => `${folder}/${name}`;
  return {
    path,
    /** Writes a file, under a new name if only an extension is given. */
    save(name: string, contents: string | Uint8Array) {
      const target = path(name.startsWith('.') ? `file${++count}${name}` : name);
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, contents);
      return target;
    },
  };
}

/** A connection that samples and cuts up small files as it otherwise does large ones. */
export function tinyConnection() {
  const db = connect({ threads: 2 });
  db.run('SET debug_tiny_batches = true');
  return db;
}

export function answer(db: Connection, sql: string, bindings?: Record<string, unknown>) {
  const result = db.run(sql, bindings);
  return {
    names: result.columns.map(({ name }) => name),
    types: result.columns.map(({ type }) => String(type)),
    rows: result.toTextRows(),
  };
}

export function failure(run: () => unknown): SmewError {
  try {
    run();
  } catch (error) {
    if (error instanceof SmewError) return error;
    throw error;
  }
  throw new Error('It did not fail');
}
