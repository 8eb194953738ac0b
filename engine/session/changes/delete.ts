import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import type { Attempt } from '../attempt.js';
import type { Planned } from '../planned.js';
import type { Task } from '../request.js';
import { Target } from './target.js';
import { besides, forEachBatch } from './update.js';

export function planDelete(statement: ast.Delete, attempt: Attempt): Planned {
  const target = new Target(statement, attempt);
  const { plan } = target.bindAssignments([], besides(target, statement.using), statement.where);
  return {
    plans: [plan],
    *run() {
      yield* deleteRows(plan, target);
      return yield* target.finish();
    },
  };
}

/** Deletes the rows whose positions a plan gives. */
export function deleteRows(plan: Plan, target: Target): Task<void> {
  return forEachBatch(plan, target.attempt, (positions) => target.writer.remove(positions));
}
