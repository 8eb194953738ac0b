import { notImplemented } from '../../errors/error.js';
import { comparison, constant, newColumn } from '../../plan/build.js';
import type { Column, SortKey, WindowCall } from '../../plan/expression.js';
import type { LimitPlan, Plan } from '../../plan/plan.js';
import { wholeToInt } from '../../types/integer.js';
import { BIGINT } from '../../types/logical-type.js';
import { filter } from '../nodes.js';

/**
 * Applies a limit to each partition of the input.
 *
 *     ORDER BY x LIMIT 2  =>  QUALIFY row_number() OVER (PARTITION BY ... ORDER BY x) <= 2
 */
export function limitEachPartition(
  input: Plan,
  partitionBy: readonly Column[],
  orderBy: readonly SortKey[],
  { limit, offset, percent }: LimitPlan,
): Plan {
  if (percent) throw notImplemented('A percentage LIMIT in a correlated subquery');
  const position = newColumn('row_number', BIGINT);
  const call: WindowCall = {
    column: position,
    function: 'row_number',
    arguments: [],
    frame: { unit: 'range', start: { kind: 'unbounded' }, end: { kind: 'current' } },
  };
  const bounds = [];
  if (offset > 0) bounds.push(comparison('>', position, constant(BIGINT, wholeToInt(offset))));
  if (Number.isSafeInteger(offset + limit)) bounds.push(comparison('<=', position, constant(BIGINT, offset + limit)));
  return filter({ kind: 'window', input, partitionBy, orderBy, calls: [call] }, bounds);
}
