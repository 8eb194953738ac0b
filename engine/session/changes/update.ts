import type { Plan } from '../../plan/plan.js';
import { outputOf } from '../../plan/output.js';
import type * as ast from '../../sql/ast/index.js';
import type { Value } from '../../types/value.js';
import { chunkValues } from '../../vector/read.js';
import type { Chunk } from '../../vector/vector.js';
import type { Attempt } from '../attempt.js';
import type { Planned } from '../planned.js';
import type { Task } from '../request.js';
import { Target } from './target.js';
import { ascends } from './writer.js';

export function planUpdate(statement: ast.Update, attempt: Attempt): Planned {
  const target = new Target(statement, attempt);
  const update = target.bindAssignments(statement.assignments, besides(target, statement.from), statement.where);
  return {
    plans: [update.plan],
    *run() {
      yield* updateRows(update, target);
      return yield* target.finish();
    },
  };
}

/** The target's rows, beside those of the FROM or USING clause. */
export function besides(target: Target, other: ast.TableExpression | undefined): ast.TableExpression {
  return other ? { kind: 'join', type: 'cross', left: target.rows(), right: other } : target.rows();
}

/** A large change is applied in batches of about this many rows, so that it never holds all their values. */
const BATCH_SIZE = 2 ** 18;

/** Runs a plan from `Target.bindAssignments`. */
export function updateRows({ plan, columns }: { plan: Plan; columns: number[] }, target: Target): Task<void> {
  return forEachBatch(plan, target.attempt, (positions, values) =>
    target.writer.update({ positions, columns, values }),
  );
}

/** Gathers the rows of a plan whose first column is a position. */
export function* forEachBatch(
  plan: Plan,
  attempt: Attempt,
  apply: (positions: Uint32Array, values: Value[][]) => void,
): Task<void> {
  const emptyColumns = (): Value[][] => outputOf(plan).map(() => []);
  let columns = emptyColumns();
  let isScattered = false;
  const flush = (): void => {
    const [positions, ...values] = columns;
    columns = emptyColumns();
    apply(new Uint32Array(positions as number[]), values);
  };
  const gather = (chunk: Chunk): void => {
    columns.forEach((values, column) => {
      for (const value of chunkValues(chunk, column)) values.push(value);
    });
    if (isScattered || columns[0].length < BATCH_SIZE) return;
    // New values for rows all over the table go in at once, or each batch would pack every group again.
    isScattered = columns.length > 1 && !ascends(columns[0] as number[]);
    if (!isScattered) flush();
  };
  yield* attempt.forEachChunk(plan, gather, 'waves');
  flush();
}
