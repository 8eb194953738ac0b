import { SmewError } from '../../engine/errors/error.js';
import { didYouMean } from '../../engine/errors/suggest.js';
import { foldCase } from '../../engine/host/names.js';
import type * as ast from '../../engine/sql/ast/index.js';
import type { Field } from '../../engine/types/logical-type.js';
import { hasOnly, selectsAll } from '../query/compose.js';
import { conjunction, selectAll } from '../query/nodes.js';
import { rewrite } from '../query/rewrite.js';
import { Step } from '../query/step.js';

/** The clauses that a verb puts on `SELECT * FROM input`. */
export type Clauses = Omit<Partial<ast.Select>, 'kind' | 'from' | 'with'>;

/** The steps that verbs made, into whose SELECT a later verb's clauses may be folded. */
const fusible = new WeakSet<Step>();

export function tableOf(step: Step, alias?: string): ast.HostTable {
  return { kind: 'hostTable', value: step, alias };
}

/** A step that selects from `input`. `sql` is the text of a fragment in the clauses, for the place of an error. */
export function derive(input: Step, clauses: () => Clauses, sql?: string): Step {
  const step = new Step(input.session, () => ({ ...selectAll(tableOf(input)), ...clauses() }), {
    alias: input.alias,
    sql,
    fuse: (query) => {
      // The fragment's text is gone by the time that a later step runs.
      const select = rewrite(query as ast.Select, () => undefined, true);
      return (fusible.has(input) && input.isBuilt ? fuse(input.query as ast.Select, select) : undefined) ?? select;
    },
  });
  fusible.add(step);
  return step;
}

/** A step that gives the rows of a table expression. */
export function deriveFrom(input: Step, from: () => ast.TableExpression, alias?: string): Step {
  return new Step(input.session, () => selectAll(from()), { alias });
}

/** One SELECT for two, where SQL applies the later one's clauses after all of the earlier one's. */
function fuse(earlier: ast.Select, later: ast.Select): ast.Select | undefined {
  const { from: _, items, ...clauses } = later;
  const keepsItems = selectsAll(later);
  const isPlain = selectsAll(earlier) && hasOnly(earlier, 'from', 'where', 'orderBy');
  if (keepsItems && hasOnly(later, 'from', 'limit')) return earlier.limit ? undefined : { ...earlier, ...clauses };
  if (keepsItems && hasOnly(later, 'from', 'orderBy')) {
    // A bare name in ORDER BY is an output column; inside an expression it would be an input column first.
    const isSafe =
      isPlain || later.orderBy?.every(({ expression }) => expression.kind === 'column' && expression.path.length === 1);
    return isSafe && hasOnly(earlier, 'from', 'where', 'groupBy') ? { ...earlier, ...clauses } : undefined;
  }
  if (!isPlain || later.sample) return undefined;
  if (keepsItems && hasOnly(later, 'from', 'where') && later.where) {
    return { ...earlier, where: conjunction('and', [earlier.where ?? [], later.where].flat()) };
  }
  // DISTINCT ON keeps the first row of each key by the ORDER BY beside it.
  return earlier.orderBy && !later.distinctOn ? undefined : { ...earlier, ...clauses, items };
}

/** The column that a name means, which must exist. */
export function findColumn(input: Step, name: string, verb: string): Field {
  const columns = input.columns();
  const column = columns.find((each) => foldCase(each.name) === foldCase(name));
  if (column) return column;
  const hint = didYouMean(
    name,
    columns.map((each) => each.name),
  );
  throw new SmewError('Binder', `${verb}: there is no column "${name}"${hint}`);
}

/** Numbers any repeated names in the SQL itself, which a subquery does and a query's own result does not. */
export function withNumberedNames(step: Step): Step {
  const names = step.knownFields?.map((field) => foldCase(field.name));
  return names && new Set(names).size === names.length ? step : derive(step, () => ({}));
}
