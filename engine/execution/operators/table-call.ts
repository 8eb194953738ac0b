import { newColumn } from '../../plan/build.js';
import type { TableCallPlan } from '../../plan/plan.js';
import { BIGINT } from '../../types/logical-type.js';
import { type Batch, batchOf, EMPTY_BATCH, RowPicker } from '../../vector/batch.js';
import { valueAt } from '../../vector/read.js';
import { SEQUENCE } from '../../vector/rows.js';
import { numberVector } from '../../vector/vector.js';
import { type Context, type Demand, demanded, demandOf, type Flow, through } from '../flow.js';
import { definePart, type Operator } from '../runtime/parts.js';
import { Pipeline } from '../runtime/pipeline.js';
import type { Task } from '../runtime/thread.js';
import { withExpressions } from './project.js';

const calling = definePart(
  'tableCall',
  ({ keptCount, open }: { keptCount: number; open: TableCallPlan['open'] }, thread): Operator => {
    const picker = new RowPicker(thread.allocator);

    function combine(kept: Batch, row: number, produced: Batch, before: number): Batch {
      const { count } = produced;
      const repeated = picker.pick(kept, new Int32Array(count).fill(row), count);
      const ordinals = new Float64Array(count).map((_, i) => before + i + 1);
      return batchOf(
        count,
        [...repeated.vectors, ...produced.vectors, numberVector(BIGINT, count, ordinals)],
        [...repeated.rows, ...produced.rows, SEQUENCE],
      );
    }

    return {
      *transform({ count, vectors, rows }) {
        const kept = batchOf(count, vectors.slice(0, keptCount), rows.slice(0, keptCount));
        for (let row = 0; row < count; row++) {
          const source = open(vectors.slice(keptCount).map((vector, i) => valueAt(vector, rows[keptCount + i][row])));
          const scan = source.scan({ columns: source.columns.map((_, i) => i), ranges: [] });
          const pipeline = new Pipeline(scan, [], thread);
          let before = 0;
          for (let morsel = 0; morsel < pipeline.morselCount; morsel++) {
            for (const produced of pipeline.run(morsel)) {
              yield combine(kept, row, produced, before);
              before += produced.count;
            }
          }
          if (scan.kind === 'local') scan.finish?.();
          if (before === 0) yield EMPTY_BATCH;
        }
      },
    };
  },
);

export function* openTableCall(plan: TableCallPlan, demand: Demand, context: Context): Task<Flow> {
  const input = yield* context.open(plan.input, demandOf(demand.columns, plan.arguments));
  const kept = demanded(input.columns, demand);
  const columns = [...kept, ...plan.columns, plan.ordinality ?? newColumn('ordinality', BIGINT)];
  return through(
    withExpressions(input, kept, plan.arguments),
    calling({ keptCount: kept.length, open: plan.open }),
    columns,
  );
}
