import type { AggregateCall, Expression } from '../../plan/expression.js';
import { constant } from '../../plan/build.js';
import { type ColumnSet, readsOnly } from '../analysis/columns.js';
import { canOnlyOverflow } from '../analysis/effects.js';
import { callKey } from '../analysis/identity.js';
import { isNullWith } from '../analysis/nulls.js';
import { coalesce, twinOf } from '../nodes.js';
import { combining } from './decompose.js';

/** The calls of an early grouping, and those that complete them above the joins. */
export interface SplitCalls {
  readonly early: readonly AggregateCall[];
  readonly late: readonly AggregateCall[];
}

/**
 * Divides counts, sums and extremes between a grouping that sees only some `columns` and one that sees the rest. A
 * FILTER or the tests of a CASE that read the rest wait for the late one.
 *
 *     sum(CASE WHEN day.name = 'Monday' THEN sale.price END)
 *     =>  sum(price) AS p early, and sum(CASE WHEN day.name = 'Monday' THEN p END) late
 *
 * Where an outer join may pad the columns, a padded row has no early value, so it must be one that the call skips,
 * or that `count(*)` counts once.
 */
export function splitCalls(
  parts: readonly AggregateCall[],
  columns: ColumnSet,
  isPadded: boolean,
): SplitCalls | undefined {
  const early = new Map<string, AggregateCall>();
  const isEarly = (expression: Expression): boolean => readsOnly(expression, columns) && canOnlyOverflow(expression);
  const late: AggregateCall[] = [];
  for (const part of parts) {
    const [earlyFilter, lateFilter] = part.filter && isEarly(part.filter) ? [part.filter] : [undefined, part.filter];
    const { type } = part.column;
    const piece = (values: readonly Expression[]): Expression | undefined => {
      const countsPadded = isPadded && values.length === 0 && !earlyFilter;
      if (isPadded && !countsPadded && !values.some((value) => isNullWith(value, columns))) return undefined;
      const added = { ...part, column: twinOf(part.column), arguments: values, filter: earlyFilter };
      const key = callKey(added);
      const kept = early.get(key) ?? added;
      early.set(key, kept);
      return countsPadded ? coalesce(kept.column, constant(type, 1)) : kept.column;
    };
    const split = (value: Expression): Expression | undefined => {
      if (value.kind === 'constant' && value.value === null) return constant(type, null);
      if (isEarly(value)) return piece([value]);
      if (value.kind !== 'case') return undefined;
      const outcomes = [...value.branches.map(({ result }) => result), value.otherwise].map(split);
      if (!outcomes.every((outcome) => outcome !== undefined)) return undefined;
      const branches = value.branches.map(({ when }, i) => ({ when, result: outcomes[i] }));
      return { kind: 'case', type, branches, otherwise: outcomes[branches.length] };
    };
    const pieces = part.arguments.length === 0 ? piece([]) : split(part.arguments[0]);
    const ignoresRepeats = part.function.primitive === 'minimum' || part.function.primitive === 'maximum';
    if (!pieces && !ignoresRepeats) return undefined;
    late.push(pieces ? { ...combining(part, pieces), filter: lateFilter } : part);
  }
  return { early: [...early.values()], late };
}
