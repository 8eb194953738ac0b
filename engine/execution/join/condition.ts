import { comparison, conjunctsOf, MIRRORED } from '../../plan/build.js';
import type { Column, Expression } from '../../plan/expression.js';
import { columnsIn, isVolatile } from '../../plan/walk-expression.js';

export interface Equality {
  readonly probe: Expression;
  readonly build: Expression;
  readonly nullsMatch: boolean;
}

/** `probe operator build`. */
export interface Inequality {
  readonly probe: Expression;
  readonly build: Expression;
  readonly operator: '<' | '<=' | '>' | '>=';
}

/** A join's condition, sorted by how each conjunct can be tested. */
export interface JoinCondition {
  readonly equalities: readonly Equality[];
  readonly inequalities: readonly Inequality[];
  /** Conjuncts that read the probe side alone. */
  readonly guards: readonly Expression[];
  /** Conjuncts that are tested on pairs of rows. */
  readonly residual: readonly Expression[];
}

/** One inequality orders the build side, and a second is answered by a tree over that order. */
const MOST_INEQUALITIES = 2;

export function splitCondition(condition: Expression, probeColumns: readonly Column[]): JoinCondition {
  const probeIds = new Set(probeColumns.map((column) => column.id));
  const sideOf = (expression: Expression): 'probe' | 'build' | 'both' | 'neither' => {
    const ids = [...columnsIn(expression).keys()];
    if (ids.length === 0) return 'neither';
    return ids.every((id) => probeIds.has(id)) ? 'probe' : ids.some((id) => probeIds.has(id)) ? 'both' : 'build';
  };
  const equalities: Equality[] = [];
  const ordered: [Inequality, Expression][] = [];
  const guards: Expression[] = [];
  const residual: Expression[] = [];
  for (const conjunct of conjunctsOf(condition)) {
    const side = isVolatile(conjunct) ? undefined : sideOf(conjunct);
    const sides = side && conjunct.kind === 'comparison' ? `${sideOf(conjunct.left)} ${sideOf(conjunct.right)}` : '';
    if (conjunct.kind === 'comparison' && (sides === 'probe build' || sides === 'build probe')) {
      const [probe, build] =
        sides === 'probe build' ? [conjunct.left, conjunct.right] : [conjunct.right, conjunct.left];
      const operator = sides === 'probe build' ? conjunct.operator : MIRRORED[conjunct.operator];
      if (operator === '=' || operator === 'notDistinct')
        equalities.push({ probe, build, nullsMatch: operator === 'notDistinct' });
      else if (operator === '<>' || operator === 'distinct') residual.push(conjunct);
      else ordered.push([{ probe, build, operator }, conjunct]);
    } else {
      (side === 'probe' || side === 'neither' ? guards : residual).push(conjunct);
    }
  }
  const inequalities = ordered.slice(0, MOST_INEQUALITIES).map(([inequality]) => inequality);
  return {
    equalities,
    inequalities,
    guards,
    residual: [...ordered.slice(MOST_INEQUALITIES).map(([, conjunct]) => conjunct), ...residual],
  };
}

/** The condition with its inequalities tested on pairs. */
export function withoutSearch(condition: JoinCondition): JoinCondition {
  const tests = condition.inequalities.map(({ operator, probe, build }) => comparison(operator, probe, build));
  return { ...condition, inequalities: [], residual: [...tests, ...condition.residual] };
}
