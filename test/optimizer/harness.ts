import { connect } from 'smew';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openOracle } from '../support/oracle.js';

const TABLES = [
  `CREATE TABLE a AS FROM (VALUES (1, 10, '7'), (2, 20, 'x'), (2, NULL, 'y'), (NULL, 40, NULL), (5, 50, 'z')) t(ak, x, s)`,
  `CREATE TABLE b AS FROM (VALUES (1, 1), (2, 2), (2, 3), (NULL, 4), (7, NULL)) t(bk, y)`,
  `CREATE TABLE c AS FROM (VALUES (1, 1.5, DATE '2020-01-01', 9007199254740993), (3, 2.5, DATE '2020-01-02', 1)) t(ck, z, day, big)`,
  `CREATE TABLE sales AS SELECT i AS id, i % 2000 AS buyer, i % 365 AS sold, nullif(i % 7, 0) AS amount FROM range(60000) t(i)`,
  `CREATE TABLE buyers AS SELECT i AS buyer_id, 'name ' || (i % 1500) AS name, i % 10 AS region FROM range(2100) t(i)`,
  `CREATE TABLE days AS SELECT i AS day_id, i // 31 AS month FROM range(365) t(i)`,
  `CREATE TABLE notes AS SELECT i AS note_id, 'note ' || (i % 50) AS body, DATE '2020-01-01' + (i % 1000)::INTEGER AS written,
     if(i % 20 = 0, 'open', 'done') AS state, (i % 100) / 4 AS score, (i % 1000 * 0.01)::DECIMAL(6, 2) AS fee FROM range(30000) t(i)`,
];

/** What the case shows, a query, and what its plan must have: a part of its outline, or with `not`, must lack. */
type Case = readonly [name: string, query: string, ...parts: readonly (string | RegExp | { not: string | RegExp })[]];

/** Opens both engines over the same tables, for the tests of one file. */
export function useTables() {
  const db = connect();
  let oracle: Awaited<ReturnType<typeof openOracle>>;
  beforeAll(async () => {
    oracle = await openOracle();
    for (const statement of TABLES) {
      db.run(statement);
      await oracle.run(statement);
    }
  });
  afterAll(() => {
    db.close();
    oracle.close();
  });

  const explain = (query: string) => String(db.run(`EXPLAIN ${query}`).toTextRows()[0].at(-1));
  const sorted = (rows: readonly unknown[]) => rows.map((row) => JSON.stringify(row)).sort();

  /** Tests a rule. Each query must also give DuckDB's rows, from a subquery so that even a tiny one is optimized. */
  function rule(title: string, cases: readonly Case[]) {
    describe(title, () => {
      for (const [name, query, ...parts] of cases) {
        test(name, async () => {
          const rows = db.run(`FROM (${query}) WHERE (SELECT TRUE)`).toTextRows();
          expect(sorted(rows)).toEqual(sorted((await oracle.query(query)).rows));
          const plan = outline(explain(query));
          for (const part of parts) {
            if (typeof part === 'object' && 'not' in part) expect(plan).not.toMatch(part.not);
            else expect(plan).toMatch(part);
          }
        });
      }
    });
  }

  return { db, explain, rule };
}

/** A plan on one line, as `node { input; input }`, with each scan as its table's name and columns. */
function outline(tree: string) {
  let depth = 0;
  let text = '';
  for (const line of tree.split('\n')) {
    const start = line.search(/[A-Z]/);
    const level = start / 3;
    text += level > depth ? ' { ' : `${' }'.repeat(depth - level)}${text ? '; ' : ''}`;
    text += line
      .slice(start)
      .replace(/ {2}\[.*\]$/, '')
      .replace(/^Scan (\w+)(?: columns (.*))?/, '$1($2)');
    depth = level;
  }
  return text + ' }'.repeat(depth);
}
