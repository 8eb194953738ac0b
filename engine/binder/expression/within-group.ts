import type * as ast from '../../sql/ast/index.js';
import { binderError } from '../errors.js';
import { directionOf } from '../query/sort-key.js';
import type { Scope } from '../scope.js';
import { callNode, listNode } from '../syntax.js';

/** `f(fraction) WITHIN GROUP (ORDER BY x)` as `f(x, fraction)`, where a negative fraction counts from the top. */
export function withinGroupCall(node: ast.Call, scope: Scope): ast.Call {
  if (node.orderBy?.length !== 1) throw binderError('WITHIN GROUP takes exactly one ORDER BY expression');
  const [item] = node.orderBy;
  const fractions = directionOf(item, scope).descending ? node.args.map(negated) : node.args;
  const orderBy = node.args.length === 0 ? node.orderBy : undefined;
  return { ...node, args: [item.expression, ...fractions], orderBy, withinGroup: false };
}

function negated(fraction: ast.Expression): ast.Expression {
  if (fraction.kind === 'call' && fraction.name === 'list_value') return listNode(fraction.args.map(negated));
  // Zero has no negative, and the first value from the top is the last from the bottom.
  if (fraction.kind === 'number' && Number(fraction.text) === 0) return { ...fraction, text: '1' };
  return callNode('-', fraction);
}
