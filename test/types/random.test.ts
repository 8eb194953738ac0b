import { connect } from 'smew';
import { expect, test } from 'vitest';

test('setseed makes random repeatable on its own connection alone', () => {
  const db = connect();
  const other = db.connect();
  const draw = (connection = db) => connection.run('SELECT random() FROM range(5)').toRows().flat();
  db.run('SELECT setseed(0.25)');
  const first = draw();
  expect(new Set(first).size).toBe(5);
  expect(draw()).not.toEqual(first);

  db.run('SELECT setseed(0.25)');
  expect(draw(other)).not.toEqual(first);
  expect(draw()).toEqual(first);
  other.close();
  db.close();
});
