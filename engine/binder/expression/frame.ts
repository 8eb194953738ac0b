import { constant } from '../../plan/build.js';
import type { Expression, FrameBound, SortKey, WindowFrame } from '../../plan/expression.js';
import type * as ast from '../../sql/ast/index.js';
import { BIGINT, DATE, type LogicalType } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import { isNumericType } from '../../types/traits.js';
import { binderError } from '../errors.js';
import type { Scope } from '../scope.js';
import { bindScalar } from './bind.js';
import { castTo, unify } from './coerce.js';
import { callBuiltin } from './function.js';

const DEFAULT_FRAME: WindowFrame = { unit: 'range', start: { kind: 'unbounded' }, end: { kind: 'current' } };

export function canInterpolate(type: LogicalType): boolean {
  return isNumericType(type) || type.id === 'DATE' || type.id.startsWith('TIME');
}

/** The frame, and the sort keys cast to the type in which a RANGE frame's boundaries are found. */
export function bindFrame(
  node: ast.WindowFrame | undefined,
  keys: readonly SortKey[],
  scope: Scope,
): { frame: WindowFrame; orderBy: readonly SortKey[] } {
  if (!node) return { frame: DEFAULT_FRAME, orderBy: keys };
  const orderBy = node.unit === 'range' ? keys.map((key) => withoutWrapping(key, scope)) : keys;
  const bounds = [node.start, node.end].map((bound): FrameBound => {
    if (!('distance' in bound)) return { kind: bound.kind === 'currentRow' ? 'current' : 'unbounded' };
    const distance = bindScalar(bound.distance, scope);
    if (node.unit !== 'range') return { kind: bound.kind, offset: castTo(distance, BIGINT, scope) };
    return { kind: bound.kind, offset: rangeBoundary(bound.kind, distance, orderBy, scope) };
  });
  const frameOf = ([start, end]: readonly FrameBound[]): WindowFrame => ({
    unit: node.unit,
    start,
    end,
    exclude: node.exclude,
  });
  const boundaries = bounds.flatMap(({ offset }) => offset ?? []);
  if (node.unit !== 'range' || boundaries.length === 0) return { frame: frameOf(bounds), orderBy };

  const [key] = unify([orderBy[0].expression, ...boundaries], 'compare', scope, 'a RANGE frame');
  const widened = bounds.map(({ kind, offset }) => ({ kind, offset: offset && castTo(offset, key.type, scope) }));
  return { frame: frameOf(widened), orderBy: [{ ...orderBy[0], expression: key }] };
}

/** A time of day gets a date, so that a boundary past midnight does not wrap round. */
function withoutWrapping(key: SortKey, scope: Scope): SortKey {
  if (key.expression.type.id !== 'TIME') return key;
  return { ...key, expression: callBuiltin('+', [constant(DATE, 0), key.expression], scope) };
}

function rangeBoundary(
  side: 'preceding' | 'following',
  distance: Expression,
  orderBy: readonly SortKey[],
  scope: Scope,
): Expression {
  if (orderBy.length !== 1) throw binderError('A RANGE frame with an offset needs exactly one ORDER BY expression');
  if (distance.type.id === 'NULL') throw binderError('The offset of a RANGE frame cannot be NULL');
  const [{ expression, descending }] = orderBy;
  if (!canInterpolate(expression.type) && expression.type.id !== 'INTERVAL') {
    throw binderError(`A RANGE frame with an offset cannot be ordered by ${typeToString(expression.type)}`);
  }
  return callBuiltin((side === 'preceding') === descending ? '+' : '-', [expression, distance], scope);
}
