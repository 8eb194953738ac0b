import { allOf, conjunctsOf } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { CteScanPlan, WithPlan } from '../../plan/plan.js';
import { byPosition, substitute } from '../analysis/columns.js';
import { canFail } from '../analysis/effects.js';
import { distinctExpressions } from '../analysis/identity.js';
import { simplify } from '../expressions/simplify.js';
import { anyOf } from '../nodes.js';

/**
 * Keeps out of a shared CTE the rows that none of its readers wants.
 *
 *     WITH c AS (...) FROM c a, c b WHERE a.year = 2001 AND b.year = 2002
 *     =>  WITH c AS (... WHERE year IN (2001, 2002)) FROM c a, c b WHERE a.year = 2001 AND b.year = 2002
 *
 * Correct once every reader has been noted, each of which keeps its own filter.
 */
export class SharedCteFilters {
  readonly #readers = new Map<number, { scan: CteScanPlan; conditions: readonly Expression[] }[]>();

  note(scan: CteScanPlan, conditions: readonly Expression[]): void {
    const readers = this.#readers.get(scan.cte) ?? [];
    readers.push({ scan, conditions: conditions.filter((condition) => !canFail(condition)) });
    this.#readers.set(scan.cte, readers);
  }

  /** Conditions on the definition's columns that hold for every row that is read. */
  conditionsFor({ cte, definition }: WithPlan): Expression[] {
    const output = outputOf(definition);
    const wanted = (this.#readers.get(cte) ?? []).map(({ scan, conditions }) => {
      const sources = scan.indexes.map((index) => output[index]);
      return substitute(allOf(conditions), byPosition(scan.columns, sources));
    });
    return conjunctsOf(simplify(anyOf(distinctExpressions(wanted))));
  }
}
