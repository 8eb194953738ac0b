import { notImplemented } from '../../errors/error.js';
import { explainPlan } from '../../optimizer/explain.js';
import type * as ast from '../../sql/ast/index.js';
import { VARCHAR } from '../../types/logical-type.js';
import { chunkOf } from '../../vector/build.js';
import type { Attempt, Trace } from '../attempt.js';
import type { Planned, Planner } from '../planned.js';
import type { Rows } from '../request.js';

export function planExplain(
  { statement, analyze, format, offset }: ast.Explain,
  attempt: Attempt,
  plan: Planner,
): Planned {
  if (format !== undefined && format !== 'text' && format !== 'default') {
    throw notImplemented(`EXPLAIN (FORMAT ${format})`, offset);
  }
  attempt.explaining = true;
  const planned = plan(statement, attempt);
  const heading = statement.kind === 'query' ? [] : [statement.kind.replace(/[A-Z]/g, ' $&').toUpperCase()];
  return {
    plans: planned.plans,
    *run() {
      if (!analyze) {
        const trees = planned.plans.map((each) => explainPlan(attempt.optimize(each)));
        return explanation('physical_plan', [...heading, ...trees]);
      }
      const trace: Trace = (attempt.trace = { plans: [], profile: new Map() });
      const start = performance.now();
      yield* planned.run();
      const total = `Total time: ${(performance.now() - start).toFixed(2)} ms`;
      return explanation('analyzed_plan', [
        ...heading,
        ...trace.plans.map((each) => explainPlan(each, trace.profile)),
        total,
      ]);
    },
  };
}

function explanation(key: string, parts: readonly string[]): Rows {
  return {
    columns: ['explain_key', 'explain_value'].map((name) => ({ name, type: VARCHAR })),
    chunks: [chunkOf([VARCHAR, VARCHAR], [[key, parts.join('\n')]])],
  };
}
