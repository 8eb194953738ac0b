import { conjunctsOf } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { expressionsOf } from '../../plan/node-parts.js';
import type { JoinPlan, JoinType, Plan } from '../../plan/plan.js';
import { isVolatile } from '../../plan/walk-expression.js';

/** The type of join that gives the same rows with its sides exchanged. */
export const FLIPPED: Readonly<Partial<Record<JoinType, JoinType>>> = {
  inner: 'inner',
  left: 'right',
  right: 'left',
  full: 'full',
  semi: 'rightSemi',
  rightSemi: 'semi',
  anti: 'rightAnti',
  rightAnti: 'anti',
};

/** An input of a region. */
export interface Relation {
  readonly plan: Plan;
  /** Present when the relation is the right side of this left, semi, anti or mark join, and not inner-joined. */
  readonly attachment?: JoinPlan;
  /** For an attachment: the index of the first relation of that join's left side. */
  readonly firstOfLeft?: number;
}

/** Adjacent joins that may run in any order in which each condition has its columns. */
export interface Region {
  readonly relations: readonly Relation[];
  /** The conjuncts of its inner joins and filters. */
  readonly conditions: readonly Expression[];
}

/** Whether a node is the top of a region. A full join commutes with no other, and a single join can fail. */
export function startsRegion(plan: Plan): boolean {
  if (plan.kind === 'filter')
    return plan.input.kind === 'join' && startsRegion(plan.input) && !isVolatile(plan.condition);
  return (
    plan.kind === 'join' && plan.type !== 'full' && plan.type !== 'single' && !expressionsOf(plan).some(isVolatile)
  );
}

/**
 * Gathers the region under a node. The left side of a left, semi, anti or mark join belongs to it, since each treats
 * its left rows one by one: `(a LEFT JOIN b) JOIN c` is `(a JOIN c) LEFT JOIN b`. The right side stays whole.
 */
export function regionOf(root: Plan): Region {
  const relations: Relation[] = [];
  const conditions: Expression[] = [];
  const gather = (plan: Plan): void => {
    if (plan.kind === 'filter' && startsRegion(plan)) {
      gather(plan.input);
      conditions.push(...conjunctsOf(plan.condition));
    } else if (plan.kind === 'join' && startsRegion(plan)) {
      const join = plan.type.startsWith('right') ? flip(plan) : plan;
      const firstOfLeft = relations.length;
      gather(join.left);
      if (join.type === 'inner') {
        gather(join.right);
        conditions.push(...conjunctsOf(join.condition));
      } else {
        relations.push({ plan: join.right, attachment: join, firstOfLeft });
      }
    } else {
      relations.push({ plan });
    }
  };
  gather(root);
  return { relations, conditions };
}

/** The join with its sides exchanged, if it has such a form. */
export function flip(plan: JoinPlan): JoinPlan {
  const type = FLIPPED[plan.type];
  return type ? { ...plan, type, left: plan.right, right: plan.left } : plan;
}
