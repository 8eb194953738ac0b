import type { Plan } from '../plan/plan.js';
import { openAggregate } from './aggregate/open.js';
import type { Context, Demand, Flow } from './flow.js';
import { openAsofJoin, openJoin } from './join/open.js';
import { openCteScan, openWith } from './operators/cte.js';
import { openFilter } from './operators/filter.js';
import { openLimit } from './operators/limit.js';
import { openPositionalJoin } from './operators/positional-join.js';
import { openProject } from './operators/project.js';
import { openRecursive } from './operators/recursive.js';
import { openSample } from './operators/sample.js';
import { openScan, openValues } from './operators/scan.js';
import { openTableCall } from './operators/table-call.js';
import { openUnion } from './operators/union.js';
import { openUnnest } from './operators/unnest.js';
import type { Task } from './runtime/thread.js';
import { openSort } from './sort/open.js';
import { openWindow } from './window/open.js';

type Opener<Node> = (plan: Node, demand: Demand, context: Context) => Task<Flow>;

const OPENERS: { readonly [Kind in Plan['kind']]: Opener<Extract<Plan, { kind: Kind }>> } = {
  scan: openScan,
  values: openValues,
  filter: openFilter,
  project: openProject,
  aggregate: openAggregate,
  window: openWindow,
  sort: openSort,
  limit: openLimit,
  join: openJoin,
  asofJoin: openAsofJoin,
  positionalJoin: openPositionalJoin,
  union: openUnion,
  unnest: openUnnest,
  tableCall: openTableCall,
  sample: openSample,
  with: openWith,
  cteScan: openCteScan,
  recursive: openRecursive,
};

export function openPlan(plan: Plan, demand: Demand, context: Context): Task<Flow> {
  return (OPENERS[plan.kind] as Opener<Plan>)(plan, demand, context);
}
