// The operators at a size that reaches generated loops, rebuilt tables, many morsels and worker threads.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { connect } from 'smew';
import { openOracle } from '../support/oracle.js';
import { digestOf, ORDERED_QUERIES, QUERIES, TABLES } from './queries.js';

let oracle;
const db = connect();
const expected = new Map();

beforeAll(async () => {
  oracle = await openOracle();
  await oracle.run(TABLES);
  db.run(TABLES);
});

afterAll(() => {
  oracle.close();
  db.close();
});

async function answerTo(sql) {
  if (!expected.has(sql)) expected.set(sql, (await oracle.query(sql)).rows);
  return expected.get(sql);
}

const SETTINGS = [
  { name: 'one thread', sql: 'SET threads = 1', spills: false },
  { name: 'three threads', sql: 'SET threads = 3', spills: false },
  { name: 'spilling', sql: 'SET debug_force_spilling = true; SET temp_file_encryption = true', spills: true },
];

describe.each(SETTINGS)('$name', ({ sql: setting, spills }) => {
  beforeAll(() => void db.run(setting));

  test.each(QUERIES)('%s', async (query) => {
    const sql = digestOf(query, db.sql(query).columns.length);
    expect(db.run(sql).toTextRows()).toEqual(await answerTo(sql));
  });

  // A join that spills gives its rows partition by partition.
  test.each(ORDERED_QUERIES.filter((sql) => !spills || !/JOIN|EXISTS| IN /.test(sql)))('in order: %s', async (sql) => {
    const [ours, theirs] = [db.run(sql).toTextRows(), await answerTo(sql)];
    expect(ours.length).toBe(theirs.length);
    const difference = ours.findIndex((row, i) => row.join() !== theirs[i].join());
    expect(ours[difference]).toEqual(theirs[difference]);
  });
});
