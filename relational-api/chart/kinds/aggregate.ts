import { SmewError } from '../../../engine/errors/error.js';
import type { PlotAggregate } from '../options.js';
import type { Source } from '../source.js';

/** The SQL and the title of an aggregate of `y`, or of the count of rows where there is no `y`. */
export function aggregateOf(
  source: Source,
  y: string | undefined,
  aggregate: PlotAggregate,
): { sql: string; title: string } {
  if (y === undefined) {
    if (aggregate === 'count') return { sql: 'count(*)', title: 'count' };
    throw new SmewError('InvalidInput', `plot needs a column as "y" for the aggregate ${aggregate}`);
  }
  const column = aggregate === 'count' ? source.column(y) : source.measure(y, false);
  return {
    sql: `${aggregate}(${aggregate === 'count' ? column.value : column.number})`,
    title: `${aggregate}(${column.title})`,
  };
}
