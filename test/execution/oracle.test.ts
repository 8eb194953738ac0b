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

describe.each(['threads = 1', 'threads = 3'])('with %s', (setting) => {
  beforeAll(() => void db.run(`SET ${setting}`));

  test.each(QUERIES)('%s', async (query) => {
    const sql = digestOf(query, db.sql(query).columns.length);
    expect(db.run(sql).toTextRows()).toEqual(await answerTo(sql));
  });

  test.each(ORDERED_QUERIES)('in order: %s', async (sql) => {
    const [ours, theirs] = [db.run(sql).toTextRows(), await answerTo(sql)];
    expect(ours.length).toBe(theirs.length);
    const difference = ours.findIndex((row, i) => row.join() !== theirs[i].join());
    expect(ours[difference]).toEqual(theirs[difference]);
  });
});
