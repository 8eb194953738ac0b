import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { connect } from 'smew';
import { Random } from '../fuzz/random.js';

/** A folder that goes when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'smew-storage-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function scratchFile(name = 'test.smew') {
  return join(scratchFolder(), name);
}

/** Opens a database, runs SQL in it and closes it. Gives the last statement's rows as text. */
export function runIn(path: string, sql: string, options = {}) {
  const db = connect(path, options);
  try {
    return db.run(sql).toTextRows();
  } finally {
    db.close();
  }
}

/** The contents of each file in a folder, by name. */
export function filesIn(folder: string) {
  const names = readdirSync(folder).filter((name) => statSync(join(folder, name)).isFile());
  return new Map(names.map((name) => [name, readFileSync(join(folder, name))]));
}

export function errorOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('It should have failed');
}

/** Whole numbers below a bound, the same for the same seed. */
export function seeded(seed: number) {
  const random = new Random(seed);
  return (bound: number) => random.below(bound);
}
