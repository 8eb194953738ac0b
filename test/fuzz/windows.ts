import type { Expressions } from './expressions.js';
import { commas, type Fragment, sql } from './fragment.js';
import type { Field, Kind } from './tables.js';

const STARTS = ['UNBOUNDED PRECEDING', '2 PRECEDING', '1 PRECEDING', 'CURRENT ROW'];
const ENDS = ['CURRENT ROW', '1 FOLLOWING', '3 FOLLOWING', 'UNBOUNDED FOLLOWING'];
const DIRECTIONS = ['', '', ' DESC', ' NULLS FIRST', ' DESC NULLS FIRST'];

/** A window function with one possible answer: where the order of peers would matter, it sorts by all of `fields`. */
export function randomWindow(
  expressions: Expressions,
  fields: readonly Field[],
  kind: Kind,
  mayShrink = true,
): Fragment {
  const { random } = expressions;
  const key = (): string => random.pick(fields).name;
  const partition = random.percent(60) ? sql`PARTITION BY ${commas(random.several(1, 2, key))} `.or('') : '';
  const order = `ORDER BY ${key()}${random.pick(DIRECTIONS)}`;
  const totalOrder = `${order}, ${fields.map(({ name }) => name).join(', ')}`;
  const exclusion = random.percent(20) ? ` EXCLUDE ${random.pick(['CURRENT ROW', 'GROUP', 'TIES'])}` : '';
  const frame = `BETWEEN ${random.pick(STARTS)} AND ${random.pick(ENDS)}${exclusion}`;
  const value = expressions.leaf(kind);
  const nulls = random.pick(['', '', ' IGNORE NULLS']);
  const forms = [
    () => sql`${expressions.aggregate(kind)} OVER (${partition})`,
    () => sql`${expressions.aggregate(kind)} OVER (${partition}${order})`,
    () => sql`${expressions.aggregate(kind)} OVER (${partition}${order} GROUPS ${frame})`,
    () => sql`${expressions.aggregate(kind)} OVER (${partition}${totalOrder} ROWS ${frame})`,
    () =>
      sql`${expressions.aggregate(kind)} OVER (${partition}ORDER BY ${expressions.leaf('integer')} % 9 RANGE ${frame})`,
    () =>
      sql`${random.pick(['lag', 'lead'])}(${value}, ${1 + random.below(2)}${nulls}) OVER (${partition}${totalOrder})`,
    () =>
      sql`${random.pick(['first_value', 'last_value'])}(${value}${nulls}) OVER (${partition}${totalOrder} ROWS ${frame})`,
  ];
  const ranks = [
    () => sql`${random.pick(['rank()', 'dense_rank()'])} OVER (${partition}${order})`,
    () => sql`${random.pick(['row_number()', 'ntile(3)'])} OVER (${partition}${totalOrder})`,
  ];
  const call = random.pick(kind === 'integer' && random.percent(40) ? ranks : forms)();
  return mayShrink ? call.or(value) : call;
}
