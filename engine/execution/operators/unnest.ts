import { newColumn } from '../../plan/build.js';
import type { UnnestPlan } from '../../plan/plan.js';
import { BIGINT, type LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { type Batch, batchOf, RowPicker } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { valuesOf } from '../../vector/read.js';
import { SEQUENCE } from '../../vector/rows.js';
import { type Context, type Demand, demanded, demandOf, type Flow, through } from '../flow.js';
import { definePart, type Operator } from '../runtime/parts.js';
import type { Task } from '../runtime/thread.js';
import { withExpressions } from './project.js';

interface UnnestData {
  /** The input has this many columns to repeat, and then the lists. */
  readonly keptCount: number;
  readonly elementTypes: readonly LogicalType[];
}

const unnesting = definePart('unnest', ({ keptCount, elementTypes }: UnnestData, thread): Operator => {
  const picker = new RowPicker(thread.allocator);

  function expand(
    kept: Batch,
    lists: readonly (readonly Value[] | null)[][],
    rows: number[],
    ordinals: number[],
  ): Batch {
    const elements = lists.map((column, i) =>
      vectorOf(
        elementTypes[i],
        rows.map((row, at) => column[row]?.[ordinals[at] - 1] ?? null),
      ),
    );
    const added = [...elements, vectorOf(BIGINT, ordinals)];
    const repeated = picker.pick(kept, Int32Array.from(rows), rows.length);
    return batchOf(rows.length, [...repeated.vectors, ...added], [...repeated.rows, ...added.map(() => SEQUENCE)]);
  }

  return {
    *transform({ count, vectors, rows: positions }) {
      const kept = batchOf(count, vectors.slice(0, keptCount), positions.slice(0, keptCount));
      const lists = elementTypes.map(
        (_, i) => valuesOf(vectors[keptCount + i], positions[keptCount + i], count) as (Value[] | null)[],
      );
      let rows: number[] = [];
      let ordinals: number[] = [];
      for (let row = 0; row < count; row++) {
        let length = 0;
        for (const column of lists) length = Math.max(length, column[row]?.length ?? 0);
        for (let ordinal = 1; ordinal <= length; ordinal++) {
          rows.push(row);
          if (ordinals.push(ordinal) < thread.tuning.batchSize) continue;
          yield expand(kept, lists, rows, ordinals);
          rows = [];
          ordinals = [];
        }
      }
      yield expand(kept, lists, rows, ordinals);
    },
  };
});

export function* openUnnest(plan: UnnestPlan, demand: Demand, context: Context): Task<Flow> {
  const lists = plan.lists.map((list) => list.expression);
  const input = yield* context.open(plan.input, demandOf(demand.columns, lists));
  const kept = demanded(input.columns, demand);
  const elements = plan.lists.map((list) => list.column);
  const operator = unnesting({ keptCount: kept.length, elementTypes: elements.map((column) => column.type) });
  return through(withExpressions(input, kept, lists), operator, [
    ...kept,
    ...elements,
    plan.ordinality ?? newColumn('ordinality', BIGINT),
  ]);
}
