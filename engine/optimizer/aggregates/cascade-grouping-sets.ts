import { constant, newId, passThrough } from '../../plan/build.js';
import type { AggregateCall, Column } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { AggregatePlan, Plan } from '../../plan/plan.js';
import { INTEGER } from '../../types/logical-type.js';
import { aggregate, assign, columnsOf, project, select, twinOf } from '../nodes.js';
import { combining, decompose } from './decompose.js';

/** Each set nests the plan one level deeper. */
const MOST_SETS = 64;

/** The groups of one set, as a CTE: its keys, then the parts. */
interface Level {
  readonly cte: number;
  /** Indexes into the original groups. */
  readonly keys: readonly number[];
  readonly definition: Plan;
}

/**
 * Computes each grouping set from the groups of a finer one, so that the input is grouped once.
 *
 *     SELECT a, b, sum(x) FROM t GROUP BY ROLLUP (a, b)
 *     =>  WITH ab AS (SELECT a, b, sum(x) AS s FROM t GROUP BY a, b), a AS (SELECT a, sum(s) AS s FROM ab GROUP BY a)
 *         FROM ab UNION ALL SELECT a, NULL, s FROM a UNION ALL SELECT NULL, NULL, sum(s) FROM a
 *
 * Correct when every aggregate can be combined from pieces. It is done when one set has all the keys: sets that
 * share none, such as `(a), (b)`, could have far fewer groups than `(a, b)` has.
 */
export function cascadeGroupingSets(plan: Plan): Plan {
  if (plan.kind !== 'aggregate' || !plan.groupingSets) return plan;
  const sets = plan.groupingSets.sets.map((set) => [...new Set(set)]);
  const decomposition = decompose(plan.aggregates);
  if (!decomposition || sets.length > MOST_SETS || !sets.some((set) => set.length === plan.groups.length)) return plan;
  if (plan.groups.length === 0 || decomposition.parts.length === 0) return plan;
  const { parts, results } = decomposition;

  const levels = [finestLevel(plan, parts)];
  const parentOf = (set: readonly number[]): Level =>
    levels.findLast(({ keys }) => set.every((key) => keys.includes(key))) ?? levels[0];
  for (const set of sets.toSorted((a, b) => b.length - a.length)) {
    const parent = parentOf(set);
    if (parent.keys.length > set.length) levels.push(coarserLevel(parent, set, parts));
  }

  const inputs = sets.map((set, index) => {
    const { scan, key, values } = read(parentOf(set));
    const keys = plan.groups.map(({ column }, i) => (set.includes(i) ? key(i) : constant(column.type, null)));
    return project(
      scan,
      [...keys, constant(INTEGER, index), ...values].map((cell) => assign(cell)),
    );
  });
  const labels = [...columnsOf(plan.groups), plan.groupingSets.column];
  const union: Plan = { kind: 'union', inputs, columns: [...labels, ...columnsOf(parts)] };
  return levels.reduceRight<Plan>(
    (input, { cte, definition }) => ({ kind: 'with', cte, name: 'groups', definition, input }),
    project(union, [...labels.map(passThrough), ...results]),
  );
}

function finestLevel({ input, groups }: AggregatePlan, parts: readonly AggregateCall[]): Level {
  const keys = groups.map(({ column, expression }) => ({ column: twinOf(column), expression }));
  const calls = parts.map((part) => ({ ...part, column: twinOf(part.column) }));
  return levelOf(aggregate(input, keys, calls), [...groups.keys()]);
}

function coarserLevel(parent: Level, keys: readonly number[], parts: readonly AggregateCall[]): Level {
  const { scan, key, values } = read(parent);
  const groups = keys.map((index) => assign(key(index)));
  const calls = parts.map((part, i) => ({ ...combining(part, values[i]), column: twinOf(part.column) }));
  return levelOf(aggregate(scan, groups, calls), keys);
}

function levelOf(groups: Plan, keys: readonly number[]): Level {
  return { cte: newId(), keys, definition: select(groups, outputOf(groups)) };
}

function read({ cte, keys, definition }: Level): { scan: Plan; key: (index: number) => Column; values: Column[] } {
  const columns = outputOf(definition).map(twinOf);
  const scan: Plan = { kind: 'cteScan', cte, columns, indexes: [...columns.keys()] };
  return { scan, key: (index) => columns[keys.indexOf(index)], values: columns.slice(keys.length) };
}
