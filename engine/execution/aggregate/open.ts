import type { AggregateCall, Expression } from '../../plan/expression.js';
import type { AggregatePlan } from '../../plan/plan.js';
import { columnsIn, isVolatile } from '../../plan/walk-expression.js';
import { type Context, type Demand, demandOf, type Flow } from '../flow.js';
import { filtersThrough } from '../join/key-filter.js';
import { withBatchCalls } from '../operators/batch-call.js';
import { keepOrderIfVolatile, withDistinctExpressions, withExpressions } from '../operators/project.js';
import type { Task } from '../runtime/thread.js';
import { aggregate } from './aggregation.js';

export function expressionsOfCall(call: Pick<AggregateCall, 'arguments' | 'filter' | 'orderBy'>): Expression[] {
  return [
    ...call.arguments,
    ...(call.filter ? [call.filter] : []),
    ...(call.orderBy ?? []).map((key) => key.expression),
  ];
}

export function* openAggregate(plan: AggregatePlan, demand: Demand, context: Context): Task<Flow> {
  const { scope } = context;
  const wanted = plan.aggregates.filter((call) => demand.columns.has(call.column.id));
  const groups = plan.groups.map((group) => group.expression);
  const sets = plan.groupingSets?.sets ?? [groups.map((_, key) => key)];
  const expressions = [...groups, ...wanted.flatMap(expressionsOfCall)];
  const filters = plan.groupingSets ? [] : filtersThrough(demand.filters, plan.groups);
  let input = keepOrderIfVolatile(yield* context.open(plan.input, demandOf([], expressions, filters)), expressions);
  const extract = (originals: readonly Expression[]): Expression[] => {
    const extracted = withBatchCalls(input, originals);
    input = extracted.flow;
    return extracted.expressions;
  };
  // An average reads its argument twice, for a sum and for a count.
  const computeOnce = (argument: Expression): Expression => {
    if (!isVolatile(argument)) return argument;
    input = withExpressions(input, input.columns, [argument]);
    return input.columns[input.columns.length - 1];
  };
  const keys = extract(groups);
  const calls = wanted.map((call) =>
    call.filter ? call : { ...call, arguments: extract(call.arguments).map(computeOnce) },
  );
  const read = new Set(calls.flatMap(expressionsOfCall).flatMap((expression) => [...columnsIn(expression).keys()]));
  const { flow, positions } = withDistinctExpressions(
    input,
    input.columns.filter(({ id }) => read.has(id)),
    keys,
  );
  const columns = [...plan.groups, ...calls, ...(plan.groupingSets ? [plan.groupingSets] : [])].map(
    (each) => each.column,
  );
  const shapes = sets.map((set, index) => ({
    layout: flow.columns,
    keys: set.map((key) => positions[key]),
    calls,
    columns,
    keyPlaces: keys.map((_, key) => set.indexOf(key)),
    setIndex: plan.groupingSets && index,
  }));
  return yield* aggregate(flow, shapes, { rows: plan.input.estimate ?? 0, groups: plan.estimate ?? 0 }, scope);
}
