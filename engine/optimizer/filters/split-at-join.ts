import { conjunctsOf } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import type { JoinPlan, JoinType } from '../../plan/plan.js';
import { isVolatile } from '../../plan/walk-expression.js';
import { type ColumnSet, outputIds, partition, readsOnly } from '../analysis/columns.js';
import { distinctExpressions } from '../analysis/identity.js';
import { impliedConditions } from './implied-conditions.js';
import { transitiveConditions } from './transitive-conditions.js';

type Conditions = readonly Expression[];

/** Whether a join's side may be filtered by a condition from above it, and by one of its own. */
interface Openness {
  readonly where: boolean;
  readonly on: boolean;
}

const MATCHED_ONLY: Openness = { where: true, on: true };
const PRESERVED: Openness = { where: true, on: false };
const OPTIONAL: Openness = { where: false, on: true };
const CLOSED: Openness = { where: false, on: false };

const SIDES: Readonly<Record<JoinType, readonly [left: Openness, right: Openness]>> = {
  inner: [MATCHED_ONLY, MATCHED_ONLY],
  left: [PRESERVED, OPTIONAL],
  right: [OPTIONAL, PRESERVED],
  full: [CLOSED, CLOSED],
  semi: [MATCHED_ONLY, OPTIONAL],
  anti: [PRESERVED, OPTIONAL],
  rightSemi: [OPTIONAL, MATCHED_ONLY],
  rightAnti: [OPTIONAL, PRESERVED],
  single: [PRESERVED, OPTIONAL],
  mark: [PRESERVED, OPTIONAL],
};

/**
 * Divides a join's own conditions, and those from above it, among its sides, itself and a filter above.
 *
 *     a LEFT JOIN b ON a.k = b.k AND a.p AND b.q WHERE a.k = 1
 *     =>  (FROM a WHERE k = 1) a LEFT JOIN (FROM b WHERE q AND k = 1) b ON a.k = b.k AND a.p
 *
 * WHERE may not filter a side that is padded with NULLs, nor ON a side whose unmatched rows are kept.
 */
export function splitAtJoin(
  plan: JoinPlan,
  conditions: Conditions,
): Record<'left' | 'right' | 'on' | 'above', Conditions> {
  const isInner = plan.type === 'inner';
  let on = [...conjunctsOf(plan.condition), ...(isInner ? conditions : [])];
  let above = isInner ? [] : conditions;
  const derived = transitiveConditions([...on, ...above.filter((each) => filtersASide(plan, each))]);
  const take = (columns: ColumnSet, openness: Openness): Conditions => {
    const fits = (condition: Expression): boolean => readsOnly(condition, columns) && !isVolatile(condition);
    const [own, keptOn] = partition(on, (condition) => openness.on && fits(condition));
    const [outer, keptAbove] = partition(above, (condition) => openness.where && fits(condition));
    [on, above] = [keptOn, keptAbove];
    const extra = openness.on ? [...derived.filter(fits), ...impliedConditions(on, columns)] : [];
    return distinctExpressions([
      ...own,
      ...outer,
      ...extra,
      ...impliedConditions(openness.where ? above : [], columns),
    ]);
  };
  const left = take(outputIds(plan.left), SIDES[plan.type][0]);
  const right = take(outputIds(plan.right), SIDES[plan.type][1]);
  return { left, right, on: distinctExpressions(on), above };
}

function filtersASide({ type, left, right }: JoinPlan, condition: Expression): boolean {
  return [left, right].some((side, i) => SIDES[type][i].where && readsOnly(condition, outputIds(side)));
}
