import { conjunctsOf } from '../../plan/build.js';
import type { Column, ColumnId, Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { JoinPlan, Plan } from '../../plan/plan.js';
import { isVolatile } from '../../plan/walk-expression.js';
import { isWidening } from './effects.js';
import { outputIds, readsAny } from './columns.js';

/** Stands for a value. Unlike a column's id, it is the same through renames, and is never declared again. */
type Term = number;

type Terms = ReadonlyMap<ColumnId, Term>;

/** Rows that agree on all of `from` agree on all of `to`. */
interface Dependency {
  readonly from: readonly Term[];
  readonly to: readonly Term[];
  /** Present when it may not hold. The proof can be costly, so it is sought only if what is likely would suffice. */
  readonly isProven?: () => boolean;
  readonly isLikely?: () => boolean;
}

/** Beyond this depth a plan is taken as a whole, of which nothing is known. */
const DEEPEST = 24;

/** Whether it is proven that no two rows agree on these columns. With none: that the plan has at most one row. */
export function isUniqueOn(plan: Plan, columns: ReadonlySet<ColumnId>, depth = 0): boolean {
  const facts = new Facts();
  const start = termsOf(columns, facts.gather(plan, depth));
  return determinesRows(facts, start, 'isLikely') && determinesRows(facts, start, 'isProven');
}

function determinesRows(
  { rows, dependencies }: Facts,
  start: readonly Term[],
  check: 'isLikely' | 'isProven',
): boolean {
  const known = new Set(start);
  const applies = ({ from, to }: Dependency): boolean =>
    from.every((term) => known.has(term)) && !to.every((term) => known.has(term));
  const pending = dependencies.toSorted((a, b) => Number(!!a.isProven) - Number(!!b.isProven));
  while (!rows.every((term) => known.has(term))) {
    const at = pending.findIndex(applies);
    if (at < 0) return false;
    const [next] = pending.splice(at, 1);
    if (next[check]?.() ?? true) for (const term of next.to) known.add(term);
  }
  return true;
}

/** Whether no left row can have two matches. */
export function matchesAtMostOnce({ right, condition }: Pick<JoinPlan, 'right' | 'condition'>, depth = 0): boolean {
  const own = outputIds(right);
  const keys = equalSides(condition).flatMap(([key, other]) =>
    readsAny(other, own) || isVolatile(other) ? [] : [key.id],
  );
  return isUniqueOn(right, new Set(keys), depth);
}

/** Each column that a condition equates with something, and that thing. */
function equalSides(condition: Expression): [Column, Expression][] {
  return conjunctsOf(condition).flatMap((conjunct) => {
    if (conjunct.kind !== 'comparison' || (conjunct.operator !== '=' && conjunct.operator !== 'notDistinct')) return [];
    const [left, right] = [withoutWidening(conjunct.left), withoutWidening(conjunct.right)];
    return [
      [left, right],
      [right, left],
    ].filter((pair): pair is [Column, Expression] => pair[0].kind === 'column');
  });
}

function withoutWidening(expression: Expression): Expression {
  return expression.kind === 'cast' && isWidening(expression.operand.type, expression.type)
    ? expression.operand
    : expression;
}

/**
 * What determines what in a plan. Its row is made of one row from each of some relations, and each of those rows has
 * a term, as if it were a column.
 */
class Facts {
  readonly rows: Term[] = [];
  readonly dependencies: Dependency[] = [];
  #lastTerm = 0;

  gather(plan: Plan, depth: number): Terms {
    if (depth > DEEPEST) return this.#relation(plan).terms;
    switch (plan.kind) {
      case 'scan': {
        const { source, indexes } = plan;
        const { row, terms } = this.#relation(plan);
        [...terms.values()].forEach((term, i) => {
          this.dependencies.push({
            from: [term],
            to: [row],
            isLikely: () => (source.statistics?.(indexes[i])?.distinctCount ?? 0) >= source.estimateRows() / 2,
            isProven: () => source.isUnique?.(indexes[i]) ?? false,
          });
        });
        return terms;
      }
      case 'values':
        return this.#keyed(plan, plan.rows.length <= 1 ? [] : undefined);
      case 'aggregate':
        return this.#keyed(plan, plan.groupingSets ? undefined : plan.groups.map(({ column }) => column.id));
      case 'project': {
        const below = this.gather(plan.input, depth + 1);
        const copies = plan.assignments.flatMap(({ column, expression }) =>
          termsOf(expression.kind === 'column' ? [expression.id] : [], below).map((term) => [column.id, term] as const),
        );
        return new Map(copies);
      }
      case 'filter':
        return this.#equate(plan.condition, this.gather(plan.input, depth + 1));
      case 'limit':
        return plan.limit <= 1 && !plan.percent ? this.#keyed(plan, []) : this.gather(plan.input, depth + 1);
      case 'sort':
      case 'window':
      case 'with':
        return this.gather(plan.input, depth + 1);
      case 'join':
        return plan.type === 'full' ? this.#relation(plan).terms : this.#gatherJoin(plan, depth + 1);
      default:
        return this.#relation(plan).terms;
    }
  }

  #gatherJoin(plan: JoinPlan, depth: number): Terms {
    const { type, condition } = plan;
    const [left, right] = type.startsWith('right') ? [plan.right, plan.left] : [plan.left, plan.right];
    const firstRow = this.rows.length;
    const kept = this.gather(left, depth);
    if (type === 'inner') return this.#equate(condition, new Map([...kept, ...this.gather(right, depth)]));
    if (type !== 'left' && type !== 'right') return kept;
    // What holds within the padded side need not hold of its padded rows.
    const from = this.rows.slice(firstRow);
    const { row, terms } = this.#relation(right);
    this.dependencies.push({ from, to: [row], isProven: () => matchesAtMostOnce({ right, condition }, depth) });
    return new Map([...kept, ...terms]);
  }

  #relation(plan: Plan): { row: Term; terms: Terms } {
    const row = ++this.#lastTerm;
    const terms = new Map(outputOf(plan).map(({ id }) => [id, ++this.#lastTerm]));
    this.rows.push(row);
    this.dependencies.push({ from: [row], to: [...terms.values()] });
    return { row, terms };
  }

  #keyed(plan: Plan, key: readonly ColumnId[] | undefined): Terms {
    const { row, terms } = this.#relation(plan);
    if (key) this.dependencies.push({ from: termsOf(key, terms), to: [row] });
    return terms;
  }

  #equate(condition: Expression, terms: Terms): Terms {
    for (const [column, other] of equalSides(condition)) {
      const from = other.kind === 'column' ? termsOf([other.id], terms) : [];
      if (from.length > 0 || other.kind === 'constant')
        this.dependencies.push({ from, to: termsOf([column.id], terms) });
    }
    return terms;
  }
}

function termsOf(columns: Iterable<ColumnId>, terms: Terms): Term[] {
  return [...columns].flatMap((id) => terms.get(id) ?? []);
}
