import { Selection } from '../../compile/selection.js';
import type { Column, Expression } from '../../plan/expression.js';
import type { FilterPlan } from '../../plan/plan.js';
import { type Context, type Demand, demandOf, type Flow, through } from '../flow.js';
import { definePart, type Operator } from '../runtime/parts.js';
import type { Task } from '../runtime/thread.js';
import { withBatchCalls } from './batch-call.js';
import { keepOrderIfVolatile } from './project.js';

const filtering = definePart(
  'filter',
  (data: { condition: Expression; layout: readonly Column[] }, thread): Operator => {
    const selection = new Selection(data.condition, data.layout, thread);
    return { transform: (batch) => [selection.filter(batch)] };
  },
);

export function filter(input: Flow, wanted: Expression): Flow {
  const {
    flow,
    expressions: [condition],
  } = withBatchCalls(keepOrderIfVolatile(input, [wanted]), [wanted]);
  return through(flow, filtering({ condition, layout: flow.columns }));
}

export function* openFilter({ input, condition }: FilterPlan, demand: Demand, context: Context): Task<Flow> {
  const hint = input.kind === 'scan' || input.kind === 'window' ? condition : undefined;
  return filter(
    yield* context.open(input, { ...demandOf(demand.columns, [condition], demand.filters), condition: hint }),
    condition,
  );
}
