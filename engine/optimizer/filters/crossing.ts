import { conjunctsOf } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { columnsIn, isVolatile, someExpression } from '../../plan/walk-expression.js';
import { type ColumnSet, partition, readsOnly, substitute, type Substitution } from '../analysis/columns.js';
import { parsesText, sizeOf } from '../analysis/effects.js';
import { simplify } from '../expressions/simplify.js';
import { impliedConditions } from './implied-conditions.js';

/** How the conditions that arrive at a node divide. */
export interface Crossing {
  readonly below: readonly Expression[];
  readonly above: readonly Expression[];
}

/** A condition stops where rewriting it would grow it past this many nodes. */
const LARGEST_CONDITION = 64;

/** Crosses a node that leaves these columns as they are. */
export function crossUnchanged(conditions: readonly Expression[], columns: ColumnSet): Crossing {
  const [below, above] = partition(conditions, (condition) => readsOnly(condition, columns));
  return { below: [...below, ...impliedConditions(above, columns)], above };
}

/** Crosses a node that computes columns, by putting their definitions into the conditions. */
export function crossDefinitions(conditions: readonly Expression[], definitions: Substitution): Crossing {
  const crossing = crossUnchanged(conditions, definitions);
  const below: Expression[] = [];
  const stopped = new Set(crossing.above);
  for (const condition of crossing.below) {
    const rewritten = substitute(condition, definitions);
    if (rewritten === condition) below.push(condition);
    else if (canCross(condition, rewritten, definitions)) below.push(...conjunctsOf(simplify(rewritten)));
    else stopped.add(condition);
  }
  return { below, above: conditions.filter((condition) => stopped.has(condition)) };
}

function canCross(condition: Expression, rewritten: Expression, definitions: Substitution): boolean {
  if (isVolatile(rewritten) || parsesText(rewritten)) return false;
  const size = sizeOf(rewritten);
  if (size > LARGEST_CONDITION && size > sizeOf(condition)) return false;
  // TRY must not come to swallow the errors of a definition.
  return !someExpression(
    condition,
    (each) => each.kind === 'try' && [...columnsIn(each).keys()].some((id) => definitions.get(id)?.kind !== 'column'),
  );
}
