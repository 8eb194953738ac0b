import { expect, test } from 'vitest';
import { connect } from 'smew';
import { errorOf, scratchFile, seeded } from './support.js';

/** `identity` stays with a row when its key changes. */
interface Row {
  identity: number;
  id: number;
  v: number;
}

interface Open {
  rows: Row[];
  /** The clock when it began. */
  since: number;
  /** The identities of the rows that it inserted, updated or deleted. */
  written: Set<number>;
}

/** Snapshot isolation over one table with a primary key, by copying the table for each transaction. */
class Model {
  committed: Row[] = [];
  readonly open = new Map<number, Open>();
  readonly #changedAt = new Map<number, number>();
  readonly #bornAt = new Map<number, number>();
  #clock = 0;

  begin(who: number) {
    this.open.set(who, { rows: this.committed, since: this.#clock, written: new Set() });
  }

  /** Replaces the rows that pass a test and adds others. Gives the kinds of error that it may raise; none if it must work. */
  change(
    who: number,
    matches: (row: Row) => boolean,
    replace: (row: Row) => Row[],
    added: Omit<Row, 'identity'>[] = [],
  ) {
    const own = this.open.get(who);
    const touched = own.rows.filter(matches).map((row) => row.identity);
    const isTaken = (identity) =>
      this.#changedAt.get(identity) > own.since ||
      [...this.open.values()].some((other) => other !== own && other.written.has(identity));
    if (touched.some(isTaken)) return ['Transaction'];
    const fresh = added.map((row) => ({ ...row, identity: ++this.#clock }));
    const rows = [...own.rows.flatMap((row) => (matches(row) ? replace(row) : [row])), ...fresh];
    if (hasDuplicates(rows)) return ['Constraint'];
    // A key that another has inserted and committed since is refused at once.
    const isLater = (row) => this.#bornAt.get(row.identity) > own.since;
    if (fresh.some(({ id }) => this.committed.some((row) => row.id === id && isLater(row)))) return ['Constraint'];
    own.rows = rows;
    for (const identity of [...touched, ...fresh.map((row) => row.identity)]) own.written.add(identity);
    return [];
  }

  commit(who: number) {
    const { rows, written } = this.open.get(who);
    this.open.delete(who);
    const merged = [
      ...this.committed.filter((row) => !written.has(row.identity)),
      ...rows.filter((row) => written.has(row.identity)),
    ];
    if (hasDuplicates(merged)) return ['Transaction'];
    this.committed = merged;
    this.#clock++;
    for (const identity of written) {
      this.#changedAt.set(identity, this.#clock);
      if (!this.#bornAt.has(identity)) this.#bornAt.set(identity, this.#clock);
    }
    return [];
  }
}

function hasDuplicates(rows: Row[]) {
  return new Set(rows.map((row) => row.id)).size < rows.length;
}

const KEYS = 24;
const CONNECTIONS = 3;

/** A statement, and what it does to the model. */
function randomChange(random, model: Model, who: number): [string, string[]] {
  const [id, other, v] = [random(KEYS), random(KEYS), random(100)];
  const has = (row) => row.id === id;
  const upsert = () =>
    model.open.get(who).rows.some(has) ? model.change(who, has, (row) => [{ ...row, v }]) : insert();
  const insert = () => model.change(who, () => false, undefined, [{ id, v }]);
  const [sql, apply] = [
    [`INSERT INTO t VALUES (${id}, ${v})`, insert],
    [`INSERT OR REPLACE INTO t VALUES (${id}, ${v})`, upsert],
    [`INSERT OR REPLACE INTO t VALUES (${id}, ${v})`, upsert],
    [`UPDATE t SET v = v + 1 WHERE id = ${id}`, () => model.change(who, has, (row) => [{ ...row, v: row.v + 1 }])],
    [`UPDATE t SET id = ${other} WHERE id = ${id}`, () => model.change(who, has, (row) => [{ ...row, id: other }])],
    [
      `UPDATE t SET v = ${v} WHERE id % 8 = ${id % 8}`,
      () =>
        model.change(
          who,
          (row) => row.id % 8 === id % 8,
          (row) => [{ ...row, v }],
        ),
    ],
    [`DELETE FROM t WHERE id = ${id}`, () => model.change(who, has, () => [])],
  ][random(7)];
  return [sql, apply()];
}

function play(seed: number, path: string) {
  const random = seeded(seed);
  const model = new Model();
  let connections = [];
  const reopen = () => {
    for (const connection of connections) connection.close();
    model.open.clear();
    const first = connect(path);
    first.run(`SET immediate_transaction_mode = true; SET checkpoint_on_shutdown = ${random(2) === 0}`);
    connections = [first, ...Array.from({ length: CONNECTIONS - 1 }, () => first.connect())];
  };
  reopen();
  connections[0].run('CREATE TABLE t(id INT PRIMARY KEY, v INT)');
  for (let step = 0; step < 400; step++) {
    const who = random(CONNECTIONS);
    const db = connections[who];
    const place = `seed ${seed}, step ${step}`;
    const run = (sql, errors = []) =>
      errors.length > 0 ? expect(errors, `${place}: ${sql}`).toContain(errorOf(() => db.run(sql)).kind) : db.run(sql);
    const isOpen = model.open.has(who);
    const dice = random(100);
    if (dice < 2 && path !== ':memory:') reopen();
    else if (dice < 8 && !isOpen) run('CHECKPOINT');
    else if (dice < 30 && !isOpen) {
      model.begin(who);
      run('BEGIN');
    } else if (dice < 20) run('COMMIT', model.commit(who));
    else if (dice < 24) {
      model.open.delete(who);
      run('ROLLBACK');
    } else {
      if (!isOpen) model.begin(who);
      const [sql, errors] = randomChange(random, model, who);
      run(sql, errors);
      if (errors.length > 0 && isOpen) run('ROLLBACK');
      if (errors.length > 0) model.open.delete(who);
      else if (!isOpen) model.commit(who);
    }
    const looker = random(CONNECTIONS);
    const key = random(2) === 0 ? random(KEYS) : undefined;
    const rows = (model.open.get(looker)?.rows ?? model.committed).filter(({ id }) => id === (key ?? id));
    const found = connections[looker]
      .run(`FROM t ${key === undefined ? '' : `WHERE id = ${key}`} ORDER BY id`)
      .toRows();
    expect(found, place).toEqual(rows.map(({ id, v }) => [id, v]).sort((a, b) => a[0] - b[0]));
  }
  for (const connection of connections) connection.close();
}

/** SMEW_SEEDS=100 runs the long form. */
const seeds = Array.from({ length: Number(process.env.SMEW_SEEDS ?? 4) }, (_, seed) => seed);

test.each(seeds)('interleaved transactions in memory follow the model (seed %i)', (seed) => play(seed, ':memory:'));

test.each(seeds)('so do those in a file, through checkpoints and restarts (seed %i)', (seed) =>
  play(1000 + seed, scratchFile()),
);
