import { SmewError } from '../../errors/error.js';
import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import { BIGINT, DOUBLE, type LogicalType } from '../../types/logical-type.js';
import { binderError, placed } from '../errors.js';
import { bindScalar } from '../expression/bind.js';
import { castTo } from '../expression/coerce.js';
import { Namespace } from '../namespace.js';
import { evaluateNow } from '../run.js';
import { innerScope, type Scope } from '../scope.js';

export function bindLimit(input: Plan, { count, percent, skip }: ast.Limit, outer: Scope): Plan {
  const scope = innerScope(outer, Namespace.EMPTY, 'LIMIT or OFFSET');
  const limit = count && amount(count, percent ? DOUBLE : BIGINT, scope);
  const offset = (skip && amount(skip, BIGINT, scope)) ?? 0;
  if (limit === undefined) return offset > 0 ? { kind: 'limit', input, limit: Infinity, offset } : input;
  if (percent && !(limit <= 100)) {
    throw new SmewError('OutOfRange', 'A LIMIT percentage must be between 0 and 100', { offset: count?.offset });
  }
  return { kind: 'limit', input, limit, offset, percent };
}

/** Nothing for NULL. */
function amount(node: ast.Expression, type: LogicalType, scope: Scope): number | undefined {
  try {
    const value = evaluateNow(castTo(bindScalar(node, scope), type, scope), scope);
    if (value === null) return undefined;
    if (Number(value) < 0) throw binderError('LIMIT and OFFSET cannot be negative');
    return Number(value);
  } catch (error) {
    throw placed(error, node);
  }
}
