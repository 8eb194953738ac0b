import crypto from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { connect } from 'smew';
import { Disk } from './disk.js';
import { errorOf, scratchFolder, seeded } from './support.js';

/** Between them these take every way to the disk: a new file, the log, blocks written ahead, and each kind of checkpoint. */
const HISTORY = [
  'open',
  "BEGIN; CREATE TABLE t(id INT PRIMARY KEY, s TEXT); INSERT INTO t VALUES (-1, 'one'), (-2, 'two'); COMMIT",
  "UPDATE t SET s = repeat('long ', 300) WHERE id = -1",
  "INSERT INTO t SELECT i, 'row ' || i % 7 FROM range(17000) r(i)",
  'DELETE FROM t WHERE id > 500',
  'CHECKPOINT',
  'ALTER TABLE t ADD COLUMN n INT DEFAULT 1',
  "SET checkpoint_threshold = '1 byte'; UPDATE t SET n = 2 WHERE id = 3",
  'RESET checkpoint_threshold; DELETE FROM t WHERE id = 4',
  'close',
];

function stateOf(db) {
  const hasTable = db.run("FROM duckdb_tables() WHERE table_name = 't'").rowCount > 0;
  return hasTable ? String(db.run('SELECT count(*), sum(hash(COLUMNS(*))) FROM t').toTextRows()) : 'empty';
}

/** The database in a folder of its own, on a disk that is watched. */
class Run {
  db;
  readonly disk;

  constructor(
    readonly folder: string,
    readonly options: object,
  ) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    this.disk = new Disk(folder);
  }

  perform(action: string) {
    if (action === 'open') this.db = connect(join(this.folder, 'db'), { ...this.options, threads: 1 });
    else if (action === 'close') this.db.close();
    else this.db.run(action);
  }

  /** What is on the disk if only the process dies, if the power goes, and if it goes with some sectors written. */
  wrecks(random) {
    return [(count) => count - 1, () => 0, random, random].map((choose) => this.disk.afterPowerCut(choose));
  }

  end() {
    this.disk.watcher = () => {};
    this.db?.close();
    this.disk.unplug();
  }
}

/** Opens what a crash left, and gives its state once it has shown that it takes a commit too. */
function recoverer(folder: string, options: object) {
  const known = new Map();
  return (files: Map<string, Buffer>) => {
    const digest = [...files].map(([name, bytes]) => name + crypto.hash('md5', bytes)).join();
    if (known.has(digest)) return known.get(digest);
    const run = new Run(folder, options);
    try {
      run.disk.unplug();
      for (const [name, bytes] of files) writeFileSync(join(folder, name), bytes);
      run.perform('open');
      known.set(digest, stateOf(run.db));
      run.perform('CREATE VIEW later AS SELECT 1');
      return known.get(digest);
    } finally {
      run.end();
    }
  };
}

beforeAll(() => {
  // Deriving a key is slow on purpose, and these tests open each file many times.
  const { scryptSync } = crypto;
  const spy = vi
    .spyOn(crypto, 'scryptSync')
    .mockImplementation((key, salt, length) => scryptSync(key, salt, length, { N: 2 }));
  return () => spy.mockRestore();
});

describe.each([
  { name: 'plain', options: {} },
  { name: 'encrypted', options: { encryptionKey: 'key' } },
])('a $name file', ({ name, options }) => {
  /** Runs the history with no fault. `states[i]` is the state before action i. */
  function rehearse(folder: string, watch = (_run, _action, _step) => {}) {
    const run = new Run(join(folder, 'live'), options);
    const states = ['empty'];
    const steps = [];
    try {
      HISTORY.forEach((action, i) => {
        run.disk.watcher = (step) => void (steps.push({ action: i, step }), watch(run, i, step));
        run.perform(action);
        watch(run, i, 'done');
        states.push(action === 'close' ? states[i] : stateOf(run.db));
      });
    } finally {
      run.end();
    }
    return { states, steps };
  }

  test('reopens to the state before or after, wherever the power goes, and loses no commit that returned', () => {
    const folder = scratchFolder();
    const random = seeded(1);
    const cuts = [];
    const { states, steps } = rehearse(folder, (run, action, step) =>
      cuts.push({ action, step, wrecks: run.wrecks(random) }),
    );
    expect(new Set(steps.map(({ step }) => step.split(' ')[0]))).toEqual(
      new Set(['write', 'sync', 'truncate', 'rename']),
    );
    const recover = recoverer(join(folder, 'wreck'), options);
    for (const { action, step, wrecks } of cuts) {
      const allowed = states.slice(step === 'done' ? action + 1 : action, action + 2);
      for (const wreck of wrecks) expect(allowed, `${HISTORY[action]}: ${step}`).toContain(recover(wreck));
    }
  });

  test.each(name === 'plain' ? ['once', 'from then on'] : ['once'])(
    'is whole when each step in turn fails %s',
    (how) => {
      const folder = scratchFolder();
      const random = seeded(2);
      const { states, steps } = rehearse(folder);
      const recover = recoverer(join(folder, 'wreck'), options);
      steps.forEach(({ action, step }, failing) => {
        const place = `${HISTORY[action]}: ${step} (step ${failing})`;
        const run = new Run(join(folder, 'live'), options);
        let count = 0;
        run.disk.watcher = () => (count++ === failing || (how !== 'once' && count > failing) ? 'ENOSPC' : undefined);
        let state = states[action + 1];
        const expected = [];
        try {
          HISTORY.slice(0, action).forEach((each) => run.perform(each));
          try {
            run.perform(HISTORY[action]);
          } catch (error) {
            expect(error.message, place).toMatch(/^IO Error: .*the disk is full/);
            state = states[action];
          }
          // A commit that failed can be taken back for sure only if the disk then works.
          expected.push([run.wrecks(random), how === 'once' ? [state] : [state, states[action + 1]]]);
          run.disk.watcher = () => {};
          if (!run.db || HISTORY[action] === 'close') run.perform('open');
          expect(stateOf(run.db), place).toBe(state);
          run.perform(
            "BEGIN; CREATE TABLE IF NOT EXISTS t(id INT, s TEXT); INSERT INTO t(id, s) VALUES (-9, 'next'); COMMIT",
          );
          expected.push([run.wrecks(random), [stateOf(run.db)]]);
        } finally {
          run.end();
        }
        for (const [wrecks, allowed] of expected)
          for (const wreck of wrecks) expect(allowed, place).toContain(recover(wreck));
      });
    },
  );
});

test('a transaction whose blocks a failed sync may have dropped cannot commit', () => {
  const run = new Run(join(scratchFolder(), 'live'), {});
  try {
    run.perform('open');
    const other = run.db.connect();
    other.run('BEGIN; CREATE TABLE t AS FROM range(20000)');
    run.disk.watcher = (step) => (step.startsWith('sync') ? 'EIO' : undefined);
    expect(errorOf(() => run.perform('CHECKPOINT')).kind).toBe('IO');
    run.disk.watcher = () => {};
    expect(errorOf(() => other.run('COMMIT')).message).toContain('failed while this transaction was open');
    other.close();
  } finally {
    run.end();
  }
});
