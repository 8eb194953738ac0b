import { comparison, constant, newColumn } from '../../plan/build.js';
import type { Column, Expression, SortKey, WindowFrame } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import { BIGINT } from '../../types/logical-type.js';
import { collationKey } from '../expression/collation.js';
import { assign, filter, project } from '../plans.js';
import type { Scope } from '../scope.js';

const WHOLE_PARTITION: WindowFrame = { unit: 'rows', start: { kind: 'unbounded' }, end: { kind: 'unbounded' } };

export function distinctRows(input: Plan, scope: Scope): Plan {
  const columns = outputOf(input);
  const keys = columns.map((column) => collationKey(column, scope));
  if (keys.some((key, i) => key !== columns[i])) return firstRows(input, keys, []);
  return { kind: 'aggregate', input, groups: columns.map((column) => assign(column.name, column)), aggregates: [] };
}

/** Of the rows that have the same keys, the first in this order. */
export function firstRows(input: Plan, keys: readonly Expression[], orderBy: readonly SortKey[]): Plan {
  const { plan, column } = numberRows(input, keys, orderBy);
  return project(filter(plan, comparison('=', column, constant(BIGINT, 1))), outputOf(input));
}

export function numberRows(
  input: Plan,
  partitionBy: readonly Expression[],
  orderBy: readonly SortKey[],
): { plan: Plan; column: Column } {
  const column = newColumn('row_number', BIGINT);
  const call = { column, function: 'row_number', arguments: [], frame: WHOLE_PARTITION } as const;
  return { plan: { kind: 'window', input, partitionBy, orderBy, calls: [call] }, column };
}
