import { outputOf } from '../../plan/output.js';
import type { UnionPlan } from '../../plan/plan.js';
import { type Context, type Demand, demanded, demandOf, type Flow, type Segment } from '../flow.js';
import { filtersThrough } from '../join/key-filter.js';
import type { Task } from '../runtime/thread.js';
import { project } from './project.js';

export function* openUnion(plan: UnionPlan, demand: Demand, context: Context): Task<Flow> {
  const columns = demanded(plan.columns, demand);
  const segments: Segment[] = [];
  for (const input of plan.inputs) {
    const assignments = columns.map((column) => ({
      column,
      expression: outputOf(input)[plan.columns.indexOf(column)],
    }));
    const inputDemand = demandOf(
      [],
      assignments.map((each) => each.expression),
      filtersThrough(demand.filters, assignments),
    );
    segments.push(...project(yield* context.open(input, inputDemand), assignments).segments);
  }
  return { columns, segments };
}
