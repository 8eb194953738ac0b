import { evaluateConstant, interpret } from '../../compile/interpret.js';
import { SmewError } from '../../errors/error.js';
import { conjunctsOf, MIRRORED } from '../../plan/build.js';
import type { ColumnId, Expression } from '../../plan/expression.js';
import type { ScanPlan, ValuesPlan } from '../../plan/plan.js';
import { columnsIn, isVolatile } from '../../plan/walk-expression.js';
import { comparator } from '../../types/compare.js';
import { chunkOf } from '../../vector/build.js';
import type { ScanRequest } from '../../vector/source.js';
import { type Bounds, chunkFlow, type Demand, type Flow, scanFlow } from '../flow.js';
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

/** What a condition says about the range of each column that it compares with constants. */
function boundsOf(condition: Expression): Bounds[] {
  return conjunctsOf(condition).flatMap((conjunct): Bounds[] => {
    if (conjunct.kind === 'in' && conjunct.operand.kind === 'column') {
      const values = conjunct.list.map((item) => (item.kind === 'constant' ? item.value : null));
      if (values.length === 0 || values.includes(null)) return [];
      values.sort(comparator(conjunct.operand.type));
      return [{ column: conjunct.operand.id, min: values[0], max: values[values.length - 1] }];
    }
    if (conjunct.kind !== 'comparison') return [];
    const isMirrored = conjunct.left.kind === 'constant';
    const [column, constant] = isMirrored ? [conjunct.right, conjunct.left] : [conjunct.left, conjunct.right];
    if (column.kind !== 'column' || constant.kind !== 'constant' || constant.value === null) return [];
    const operator = isMirrored ? MIRRORED[conjunct.operator] : conjunct.operator;
    if (operator === '=' || operator === 'notDistinct')
      return [{ column: column.id, min: constant.value, max: constant.value }];
    if (operator === '<' || operator === '<=') return [{ column: column.id, max: constant.value }];
    return operator === '>' || operator === '>=' ? [{ column: column.id, min: constant.value }] : [];
  });
}
