import { evaluateConstant, interpret } from '../../compile/interpret.js';
import { SmewError } from '../../errors/error.js';
import { conjunctsOf } from '../../plan/build.js';
import type { ColumnId, Expression } from '../../plan/expression.js';
import type { ScanPlan, ValuesPlan } from '../../plan/plan.js';
import { columnsIn, isVolatile } from '../../plan/walk-expression.js';
import { chunkOf } from '../../vector/build.js';
import type { ScanRequest } from '../../vector/source.js';
import { boundsOf } from '../bounds.js';
import { chunkFlow, type Demand, type Flow, scanFlow } from '../flow.js';
import { applyKeyFilters } from '../join/key-filter.js';
import type { Task } from '../runtime/thread.js';

export function* openScan(plan: ScanPlan, demand: Demand): Task<Flow> {
  const indexOf = new Map(plan.columns.map((column, i) => [column.id, plan.indexes[i]]));
  const columns = plan.columns.filter((column) => demand.columns.has(column.id));
  const { condition } = demand;
  const ranges = [...demand.filters, ...(condition ? boundsOf(condition) : [])].flatMap(({ column, min, max }) => {
    const index = indexOf.get(column);
    return index === undefined ? [] : [{ column: index, min, max }];
  });
  const mayKeep = condition && partialTest(condition, indexOf);
  const request = { columns: columns.map((column) => indexOf.get(column.id) as number), ranges, mayKeep };
  return applyKeyFilters(
    scanFlow(columns, () => plan.source.scan(request)),
    demand.filters,
  );
}

export function* openValues({ columns, rows }: ValuesPlan): Task<Flow> {
  const values = rows.map((row) => row.map(evaluateConstant));
  return chunkFlow(columns, [
    chunkOf(
      columns.map((column) => column.type),
      values,
    ),
  ]);
}

/** Tries the parts of a condition that read only columns whose values are known. One that fails is left to the filter. */
function partialTest(condition: Expression, indexOf: ReadonlyMap<ColumnId, number>): ScanRequest['mayKeep'] {
  return (known) =>
    conjunctsOf(condition).every((conjunct) => {
      const columns = [...columnsIn(conjunct).values()];
      const indexes = columns.map(({ id }) => indexOf.get(id) ?? -1);
      if (isVolatile(conjunct) || !indexes.every((index) => known.has(index))) return true;
      try {
        return interpret(conjunct, columns)(indexes.map((index) => known.get(index) ?? null)) === true;
      } catch (error) {
        if (error instanceof SmewError) return true;
        throw error;
      }
    });
}
