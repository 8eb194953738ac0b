import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { open, pets, schemaOf } from './support.js';

const { DataFrame, Series } = createRequire(import.meta.url)('danfojs-node');

test('NaN means missing', () => {
  expect(open().sql`SELECT count(x) FROM ${new DataFrame({ x: [1, NaN, null] })}`.toRows()).toEqual([[1]]);
  expect(
    open()
      .from(new Series([0.5, NaN]))
      .toObjects(),
  ).toEqual([{ value: 0.5 }, { value: null }]);
});

test('the values decide the type, not dtypes', () => {
  const codes = open().from(new DataFrame({ code: ['007', '042'] }));
  expect(schemaOf(codes)).toEqual(['code VARCHAR']);
  expect(codes.toRows()).toEqual([['007'], ['042']]);
  expect(codes.toDanfo().column('code').values).toEqual(['007', '042']);
});

test('a frame goes out and comes back', () => {
  const db = open();
  const frame = db.from(pets).toDanfo(DataFrame);
  expect(frame).toBeInstanceOf(DataFrame);
  expect(frame.head(3).column('kg').sum()).toBe(27);
  expect(db.from(frame).toObjects()).toEqual(pets);
  expect(db.from(frame.column('kind')).first()).toEqual({ kind: 'cat' });
});

test('a frame with no rows keeps its columns', () => {
  expect(open().from(pets).limit(0).toDanfo().columns).toEqual(Object.keys(pets[0]));
});
