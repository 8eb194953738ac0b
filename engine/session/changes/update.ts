import type { Plan } from '../../plan/plan.js';
import { outputOf } from '../../plan/output.js';
import type * as ast from '../../sql/ast/index.js';
import type { Value } from '../../types/value.js';
import { chunkValues } from '../../vector/read.js';
import type { Attempt } from '../attempt.js';
import type { Planned } from '../planned.js';
import type { Task } from '../request.js';
import { Target } from './target.js';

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

/** Runs a plan from `Target.bindAssignments`. */
export function* updateRows({ plan, columns }: { plan: Plan; columns: number[] }, target: Target): Task<void> {
  const [positions, ...values] = yield* collectColumns(plan, target.attempt);
  target.writer.update({ positions: positions as number[], columns, values });
}

export function* collectColumns(plan: Plan, attempt: Attempt): Task<Value[][]> {
  const columns = outputOf(plan).map((): Value[] => []);
  yield* attempt.forEachChunk(plan, (chunk) =>
    columns.forEach((values, column) => {
      for (const value of chunkValues(chunk, column)) values.push(value);
    }),
  );
  return columns;
}
