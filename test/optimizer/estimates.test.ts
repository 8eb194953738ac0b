import { expect, test } from 'vitest';
import { useTables } from './harness.js';

const { db, explain } = useTables();

test.each([
  ['a range', 'SELECT DISTINCT id, buyer FROM sales WHERE sold BETWEEN 10 AND 19'],
  ['a foreign key', 'FROM sales JOIN days ON sold = day_id WHERE month = 3'],
  ['groups', 'SELECT sold, amount FROM sales GROUP BY ALL'],
  ['groups of a function', 'SELECT year(written) FROM notes GROUP BY ALL'],
  ['a pattern', "FROM notes JOIN sales ON id = note_id WHERE body NOT LIKE '%49'"],
  ['a rare value', "FROM notes JOIN sales ON id = note_id WHERE state = 'open'"],
  ['two columns compared', 'FROM days JOIN sales ON day_id = sold WHERE sold > buyer'],
])('the estimate for %s is within a factor of two', (_, query) => {
  const estimate = Number(/~([\d,]+)/.exec(explain(query))?.[1].replaceAll(',', ''));
  expect(Math.abs(Math.log2(estimate / db.run(query).rowCount))).toBeLessThan(1);
});

test('sampling never calls a function of the user', () => {
  let calls = 0;
  db.createFunction({ name: 'seen', parameters: ['BIGINT'], returns: 'BOOLEAN', evaluate: () => ++calls > 5 });
  explain('FROM sales JOIN days ON sold = day_id WHERE seen(id)');
  expect(calls).toBe(0);
});

test.each([
  ['ascending numbers', 'i'],
  ['shuffled numbers', 'i * 7919 % 70001'],
  ['text', "'k' || i"],
])('a key of %s is trusted only while it is one', (_, key) => {
  const query = 'SELECT DISTINCT k FROM keyed';
  db.run(`CREATE OR REPLACE TABLE keyed AS SELECT ${key} AS k FROM range(70000) t(i)`);
  expect(explain(query)).not.toContain('Aggregate');
  for (const change of [
    'INSERT INTO keyed FROM keyed LIMIT 1',
    'UPDATE keyed SET k = (FROM keyed LIMIT 1) WHERE rowid = 5',
  ]) {
    db.run(`BEGIN; ${change}`);
    expect(db.run(query).rowCount).toBe(db.run('FROM keyed').rowCount - 1);
    db.run('ROLLBACK');
  }
});

test('a column is trusted to have no NULL only while it has none', () => {
  const query = 'FROM days WHERE day_id NOT IN (SELECT k FROM filled)';
  db.run('CREATE TABLE filled AS SELECT i + 100 AS k FROM range(70000) t(i)');
  expect(db.run(query).rowCount).toBe(100);
  db.run('INSERT INTO filled VALUES (NULL)');
  expect(db.run(query).rowCount).toBe(0);
});

test('hundreds of joins are ordered', () => {
  const joins = Array.from({ length: 200 }, (_, n) => `JOIN range(3) t${n}(i) USING (i)`);
  expect(db.run(`FROM range(2) t(i) ${joins.join(' ')}`).rowCount).toBe(2);
});
