import { conjunctsOf, MIRRORED } from '../plan/build.js';
import type { ColumnId, Expression } from '../plan/expression.js';
import { comparator } from '../types/compare.js';
import type { Value } from '../types/value.js';

/** Limits on the non-NULL values of a column, outside which no row is wanted. */
export interface Bounds {
  readonly column: ColumnId;
  readonly min?: Value;
  readonly max?: Value;
}

/** What a condition says about the range of each column that it compares with constants. */
export function boundsOf(condition: Expression): Bounds[] {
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
