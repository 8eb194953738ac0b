import { positionOf } from '../../compile/loop-inputs.js';
import { Projection } from '../../compile/projection.js';
import { newColumn, passThrough } from '../../plan/build.js';
import type { Assignment, Column, Expression } from '../../plan/expression.js';
import type { ProjectPlan } from '../../plan/plan.js';
import { isVolatile } from '../../plan/walk-expression.js';
import { pickColumns } from '../../vector/batch.js';
import { type Context, type Demand, demandOf, type Flow, serially, through } from '../flow.js';
import { filtersThrough } from '../join/key-filter.js';
import { definePart, type Operator, type Recipe } from '../runtime/parts.js';
import type { Task } from '../runtime/thread.js';
import { withBatchCalls } from './batch-call.js';

const projecting = definePart(
  'project',
  (data: { expressions: readonly Expression[]; layout: readonly Column[] }, thread): Operator => {
    const projection = new Projection(data.expressions, data.layout, thread);
    return { transform: (batch) => [projection.project(batch)] };
  },
);

const picking = definePart('pick', (positions: readonly number[]): Operator => ({
  transform: (batch) => [pickColumns(batch, positions)],
}));

/** If all that the operators do is to pick columns: the place in their input of each of the `width` that they give. */
export function pickedBy(operators: readonly Recipe<Operator>[], width: number): number[] | undefined {
  let picked = Array.from({ length: width }, (_, column) => column);
  for (const { name, data } of operators.toReversed()) {
    if (name !== 'pick') return undefined;
    picked = picked.map((column) => (data as number[])[column]);
  }
  return picked;
}

/** A volatile function, such as a seeded `random()`, is called row after row on one thread. */
export function keepOrderIfVolatile(flow: Flow, expressions: readonly Expression[]): Flow {
  return expressions.some(isVolatile) ? serially(flow) : flow;
}

export function project(input: Flow, assignments: readonly Assignment[]): Flow {
  const columns = assignments.map((assignment) => assignment.column);
  const wanted = assignments.map((assignment) => assignment.expression);
  const isInPlace = (expression: Expression, i: number): boolean =>
    expression.kind === 'column' && expression.id === input.columns[i].id;
  if (wanted.length === input.columns.length && wanted.every(isInPlace)) return { ...input, columns };
  if (wanted.every((expression) => expression.kind === 'column'))
    return through(input, picking(wanted.map((column) => positionOf(input.columns, column))), columns);
  const { flow, expressions } = withBatchCalls(keepOrderIfVolatile(input, wanted), wanted);
  return through(flow, projecting({ expressions, layout: flow.columns }), columns);
}

/** The flow with exactly these of its columns, in this order. */
export function arrange(flow: Flow, columns: readonly Column[]): Flow {
  return project(flow, columns.map(passThrough));
}

/** The flow with the `kept` columns, followed by one for each expression. */
export function withExpressions(flow: Flow, kept: readonly Column[], expressions: readonly Expression[]): Flow {
  const computed = expressions.map((expression) => ({ column: newColumn('computed', expression.type), expression }));
  return project(flow, [...kept.map(passThrough), ...computed]);
}

/** As `withExpressions`, but a column is not given twice; `positions` says where each expression is. */
export function withDistinctExpressions(
  flow: Flow,
  kept: readonly Column[],
  expressions: readonly Expression[],
): { flow: Flow; positions: number[] } {
  const all: Expression[] = [...kept];
  const positions = expressions.map((expression) => {
    const at = all.findIndex(
      (each) => each.kind === 'column' && expression.kind === 'column' && each.id === expression.id,
    );
    return at >= 0 ? at : all.push(expression) - 1;
  });
  return { flow: withExpressions(flow, kept, all.slice(kept.length)), positions };
}

export function* openProject(plan: ProjectPlan, demand: Demand, context: Context): Task<Flow> {
  const assignments = plan.assignments.filter(({ column }) => demand.columns.has(column.id));
  const expressions = assignments.map((assignment) => assignment.expression);
  return project(
    yield* context.open(plan.input, demandOf([], expressions, filtersThrough(demand.filters, assignments))),
    assignments,
  );
}
