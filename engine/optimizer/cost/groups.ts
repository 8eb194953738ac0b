import type { Expression } from '../../plan/expression.js';
import { expressionsOf } from '../../plan/node-parts.js';
import type { AggregatePlan } from '../../plan/plan.js';
import { isNumberLike } from '../../types/representation.js';
import { costOf } from './order-conjuncts.js';
import type { Origin, Profiles } from './profile.js';

/** Costs in reads of a number. Text with few values is in a dictionary, and is hashed once for each of them. */
const COST = { row: 1, numberKey: 1, codedKey: 1.5, textKey: 6, operation: 0.4, newGroup: 3 };
const MOST_CODED = 1 << 16;
const ROUNDING = 1.1;

/** How many different values the keys have together among so many rows. */
export function countGroups(rows: number, keys: readonly Expression[], profiles: Profiles): number {
  const byOrigin = new Map<Origin, number>();
  for (const key of keys) {
    const { origin = { rows }, distinct = rows ** 0.75 } = profiles.ofKey(key) ?? {};
    byOrigin.set(origin, Math.min(origin.kept ?? origin.rows, (byOrigin.get(origin) ?? 1) * distinct));
  }
  const possible = [...byOrigin.values()].reduce((product, count) => Math.min(1e100, product * Math.max(1, count)), 1);
  const [origin, other] = byOrigin.keys();
  const population = origin && !other ? (origin.kept ?? origin.rows) : 0;
  // Rows of one table are drawn without replacement, so that a key's values never collide.
  if (rows <= population * ROUNDING)
    return Math.min(rows, possible * (1 - Math.max(0, 1 - rows / population) ** (population / possible)));
  // The number of bins that are hit when the rows fall among the possible groups at random.
  return -possible * Math.expm1(-rows / possible);
}

/** What a plain grouping costs for so many rows. */
export function groupingCost(plan: AggregatePlan, rows: number, profiles: Profiles): number {
  const keys = plan.groups.map(({ expression }) => expression);
  const keyCost = (key: Expression): number => {
    if (isNumberLike(key.type)) return COST.numberKey;
    return (profiles.of(key)?.origin.rows ?? Infinity) <= MOST_CODED ? COST.codedKey : COST.textKey;
  };
  const operations = expressionsOf(plan).reduce(
    (sum, each) => sum + (each.kind === 'column' ? 0 : costOf(each)),
    plan.aggregates.length,
  );
  const hashing = keys.reduce((sum, key) => sum + keyCost(key), COST.row);
  return rows * (hashing + operations * COST.operation) + countGroups(rows, keys, profiles) * COST.newGroup;
}
