import { col, connect, fn } from 'smew';
import { db, owners, pets } from './support.js';

// @ts-expect-error A misspelt column in select
pets.select('nme');
// @ts-expect-error ...in an expression
pets.select({ pounds: col('kgs').mul(2.2) });
// @ts-expect-error ...in an operand
pets.filter(col('kg').gt(col('kgs')));
// @ts-expect-error ...in a closure
pets.filter((pet) => pet.kgs);
// @ts-expect-error ...in withColumns
pets.withColumns({ next: col('id').add(1) });
// @ts-expect-error ...in drop
pets.drop('kgs');
// @ts-expect-error ...in rename
pets.rename({ name: 'label', kgs: 'weight' });
// @ts-expect-error ...in cast
pets.cast({ kg: 'INTEGER', kgs: 'DOUBLE' });
// @ts-expect-error ...in a group's key
pets.groupBy('knd');
// @ts-expect-error ...in an aggregate
pets.groupBy('kind').aggregate({ total: fn.sum(col('kgs')) });
// @ts-expect-error ...in a sort key
pets.orderBy(col('kgs').desc());
// @ts-expect-error ...in a window
pets.select({ place: fn.rank().over({ orderBy: 'kgs' }) });
// @ts-expect-error ...in a pivot
pets.pivot({ on: 'knd' });
// @ts-expect-error ...in a result
pets.execute().column('kgs');

// @ts-expect-error A key that only one side has
pets.join(owners, 'kind');
// @ts-expect-error A key that the right side lacks
pets.join(owners, { ownerId: 'id' });
// @ts-expect-error A column that select left behind
pets.select('name').orderBy('kg');
// @ts-expect-error A column under its old name
pets.rename({ kg: 'weight' }).select('kg');
// @ts-expect-error A column that the aggregate left behind
pets.groupBy('kind').aggregate({ n: fn.count() }).select('name');
// @ts-expect-error An outer join's column may be NULL
pets.join(owners, 'ownerId', { kind: 'left' }).toObjects()[0].since.getTime();

// @ts-expect-error No such function
fn.summ(col('kg'));
// @ts-expect-error Too few arguments
fn.pow(col('kg'));
// @ts-expect-error No such kind of join
pets.join(owners, 'ownerId', { kind: 'sideways' });
// @ts-expect-error No such option
connect({ readonly: true });
// @ts-expect-error An INTEGER arrives as a number
db.createFunction({ name: 'f', parameters: ['INTEGER'], returns: 'VARCHAR', evaluate: (n) => n.trim() });
// @ts-expect-error A Date is no BOOLEAN
db.createFunction({ name: 'f', parameters: [], returns: 'BOOLEAN', evaluate: () => new Date() });
// @ts-expect-error The engine stays out of sight
void db.runner;
