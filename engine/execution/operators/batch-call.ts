import { Projection } from '../../compile/projection.js';
import type { BatchEvaluate } from '../../functions/record.js';
import { newColumn } from '../../plan/build.js';
import type { Call, Column, Expression } from '../../plan/expression.js';
import { mapChildren } from '../../plan/walk-expression.js';
import { batchOf } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { valueArray, valuesOf } from '../../vector/read.js';
import { SEQUENCE } from '../../vector/rows.js';
import { type Flow, through } from '../flow.js';
import { definePart, type Operator } from '../runtime/parts.js';

function batchFormOf(expression: Expression): BatchEvaluate['batch'] | undefined {
  return expression.kind === 'call'
    ? (expression.function.local as Partial<BatchEvaluate> | undefined)?.batch
    : undefined;
}

const batchCalling = definePart(
  'batchCall',
  ({ call, layout }: { call: Call; layout: readonly Column[] }, thread): Operator => {
    const projection = new Projection(call.arguments, layout, thread);
    const evaluate = batchFormOf(call) as BatchEvaluate['batch'];
    return {
      transform(batch) {
        const { count, vectors, rows } = projection.project(batch);
        const columns = vectors.map((vector, i) => valuesOf(vector, rows[i], count));
        const called = [...SEQUENCE.subarray(0, count)].filter(
          (row) => !call.function.strict || columns.every((values) => values[row] !== null),
        );
        const given = called.length === count ? columns : columns.map((values) => called.map((row) => values[row]));
        const results = called.length > 0 ? evaluate(given, called.length) : [];
        const values = valueArray(count);
        called.forEach((row, i) => (values[row] = results[i]));
        return [batchOf(count, [...batch.vectors, vectorOf(call.type, values)], [...batch.rows, SEQUENCE])];
      },
    };
  },
);

/** Below these, an operand is computed only for some rows, or its errors are caught. */
const CONDITIONAL: ReadonlySet<Expression['kind']> = new Set(['case', 'coalesce', 'and', 'or', 'try', 'lambda']);

/** Moves the calls of functions that take a whole batch out of the expressions, and into operators of their own. */
export function withBatchCalls(input: Flow, wanted: readonly Expression[]): { flow: Flow; expressions: Expression[] } {
  let flow = input;
  const extract = (original: Expression): Expression => {
    if (CONDITIONAL.has(original.kind)) return original;
    const expression = mapChildren(original, extract);
    if (expression.kind !== 'call' || !batchFormOf(expression)) return expression;
    const column = newColumn(expression.function.name, expression.type);
    flow = through(flow, batchCalling({ call: expression, layout: flow.columns }), [...flow.columns, column]);
    return column;
  };
  const expressions = wanted.map(extract);
  return { flow, expressions };
}
