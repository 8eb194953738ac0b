import { col, fn, lit, type Relation, sql, when } from 'smew';
import { db, owners, type Pet, pets, rowOf, typeOf } from './support.js';

// @ts-expect-error The check itself can fail.
rowOf(pets).is<{ name: string }>();

// Data in
rowOf(pets).is<Pet>();
rowOf(db.from([] as { a: number; b?: string }[])).is<{ a: number; b: string | null }>();
rowOf(db.from([1, 2])).is<{ value: number }>();
rowOf(db.from(new Set(['a']))).is<{ value: string }>();
rowOf(db.from(new Map([['a', 1]]))).is<{ key: string; value: number }>();
rowOf(db.from({ x: new Float64Array(1), label: ['a'] })).is<{ x: number; label: string }>();
rowOf(db.from(pets.execute())).is<Pet>();
rowOf(db.sql`SELECT 1`).is<Record<string, unknown>>();
rowOf(db.sql<{ n: number }>`SELECT 1 AS n`).is<{ n: number }>();

// Columns
rowOf(pets.select('name', { pounds: col('kg').mul(2.2) })).is<{ name: string; pounds: number | null }>();
rowOf(pets.select(col('kind'), col('ownerId').add(1).as('next'))).is<{ kind: Pet['kind']; next: number }>();
rowOf(pets.select({ label: 'name', one: lit(1) })).is<{ label: string; one: number }>();
rowOf(pets.select('kg').withColumns({ kg: col('kg').ifNull(0), big: col('kg').gt(9) })).is<{
  kg: number;
  big: boolean | null;
}>();
rowOf(pets.drop('kind', 'kg')).is<{ name: string; ownerId: number }>();
rowOf(pets.select('name', 'kg').rename({ kg: 'weight' })).is<{ name: string; weight: number | null }>();
rowOf(pets.select('kg').cast({ kg: 'VARCHAR' })).is<{ kg: string | null }>();
rowOf(pets.select('kg').dropNull()).is<{ kg: number }>();
rowOf(pets.select('kg').fillNull({ kg: 0 })).is<{ kg: number }>();
rowOf(db.from([{ tags: ['a'] }]).unnest('tags')).is<{ tags: string }>();
rowOf(pets.select({ size: when(col('kg').lt(5), 'small').otherwise('large') })).is<{ size: string }>();
rowOf(pets.select({ n: sql<number>`length(name)` })).is<{ n: number }>();

// Aggregates and windows
rowOf(pets.groupBy('kind').aggregate({ total: fn.sum(col('kg')), n: fn.count() })).is<{
  kind: Pet['kind'];
  total: number | null;
  n: number;
}>();
rowOf(pets.aggregate({ first: fn.min(col('name')), all: fn.list(col('ownerId')) })).is<{
  first: string | null;
  all: (number | null)[] | null;
}>();
rowOf(pets.valueCounts('kind')).is<{ kind: Pet['kind']; count: number }>();
rowOf(pets.select({ place: fn.rank().over({ partitionBy: 'kind', orderBy: col('kg').desc() }) })).is<{
  place: number;
}>();

// Joins
const names = pets.select('name', 'ownerId');
rowOf(names.join(owners, 'ownerId')).is<{ name: string; ownerId: number; name_1: string; since: Date }>();
rowOf(names.join(owners, 'ownerId', { kind: 'left' })).is<{
  name: string;
  ownerId: number;
  name_1: string | null;
  since: Date | null;
}>();
rowOf(pets.join(owners, { ownerId: 'ownerId' }, { kind: 'anti' })).is<Pet>();
rowOf(names.crossJoin([{ n: 1 }])).is<{ name: string; ownerId: number; n: number }>();

// Data out
typeOf(pets.toObjects()).is<Pet[]>();
typeOf(pets.first()).is<Pet | undefined>();
typeOf([...pets]).is<Pet[]>();
typeOf(pets.toColumns().kg).is<(number | null)[]>();
typeOf((await pets.executeAsync()).value(0, 'name')).is<string>();
typeOf(pets.toObjects({ integers: 'bigint' })[0].ownerId).is<unknown>();

// Steps and functions of one's own
const heavy = <Row extends { kg: number | null }>(rows: Relation<Row>, least: number) =>
  rows.filter((row) => (row.kg ?? 0) >= least);
rowOf(pets.pipe(heavy, 3)).is<Pet>();
const pad = db.createFunction({
  name: 'pad',
  parameters: ['VARCHAR', 'INTEGER'],
  returns: 'VARCHAR',
  evaluate: (text, width) => text.padEnd(width),
});
rowOf(pets.select({ padded: pad(col('name'), 9) })).is<{ padded: string | null }>();

// Where the columns are not known, any name will do.
db.table('t').filter(col('any').gt(1)).select('any', 'other').orderBy('any');
