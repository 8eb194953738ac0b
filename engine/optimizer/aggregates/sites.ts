import { keyColumnOf } from '../../execution/join/key-filter.js';
import { conjunctsOf } from '../../plan/build.js';
import { expressionsOf } from '../../plan/node-parts.js';
import type { JoinPlan, JoinType, Plan } from '../../plan/plan.js';
import { isVolatile } from '../../plan/walk-expression.js';
import { inputsOf } from '../../plan/walk-plan.js';
import { rowsOf } from '../cost/estimate.js';

/** A plan under an aggregate whose rows reach it one by one, each regardless of the others. */
export interface Site {
  readonly plan: Plan;
  /** The filters and joins between the two, from the site up. */
  readonly path: readonly Plan[];
  /** Whether an outer join on the path may give NULLs in place of its columns. */
  readonly isPadded: boolean;
  /** The share of its estimated rows that is left once the joins on the path have filtered its scans by their keys. */
  readonly share: number;
}

type Passage = 'plain' | 'padded' | undefined;

const PASSAGES: Readonly<Record<JoinType, readonly [left: Passage, right: Passage]>> = {
  inner: ['plain', 'plain'],
  left: ['plain', 'padded'],
  right: ['padded', 'plain'],
  full: ['padded', 'padded'],
  semi: ['plain', undefined],
  anti: ['plain', undefined],
  mark: ['plain', undefined],
  single: ['plain', undefined],
  rightSemi: [undefined, 'plain'],
  rightAnti: [undefined, 'plain'],
};

const LONGEST_PATH = 16;

/** The sites under an aggregate's input, the input itself included. */
export function sitesUnder(input: Plan): Site[] {
  const sites: Site[] = [{ plan: input, path: [], isPadded: false, share: 1 }];
  for (const { plan, path, isPadded, share } of sites) {
    const isPassable = plan.kind === 'join' || (plan.kind === 'filter' && plan.input.kind === 'join');
    if (!isPassable || path.length === LONGEST_PATH || expressionsOf(plan).some(isVolatile)) continue;
    inputsOf(plan).forEach((side, i) => {
      const passage = plan.kind === 'join' ? PASSAGES[plan.type][i] : 'plain';
      if (!passage) return;
      const kept =
        plan.kind === 'join' && i === 0 && filtersByKeys(plan) ? Math.min(1, rowsOf(plan) / rowsOf(side)) : 1;
      sites.push({
        plan: side,
        path: [plan, ...path],
        isPadded: isPadded || passage === 'padded',
        share: share * kept,
      });
    });
  }
  return sites;
}

function filtersByKeys({ type, condition }: JoinPlan): boolean {
  const [key, other] = conjunctsOf(condition);
  if ((type !== 'inner' && type !== 'semi' && type !== 'right') || other || key?.kind !== 'comparison') return false;
  return key.operator === '=' && keyColumnOf(key.left) !== undefined && keyColumnOf(key.right) !== undefined;
}
