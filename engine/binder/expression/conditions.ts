import { allOf, comparison, constant, predicate } from '../../plan/build.js';
import type { ComparisonOperator, Expression } from '../../plan/expression.js';
import { isVolatile, someExpression } from '../../plan/walk-expression.js';
import type * as ast from '../../sql/ast/index.js';
import { BOOLEAN } from '../../types/logical-type.js';
import { hasSubquery } from '../references.js';
import type { Scope } from '../scope.js';
import { bindAll, bindCondition, bindScalar, NULL_CONSTANT } from './bind.js';
import { unify } from './coerce.js';
import { collationKey } from './collation.js';
import { callBuiltin } from './function.js';
import { applyOnce } from './lambda.js';

const DISTINCTIONS = { 'IS DISTINCT FROM': 'distinct', 'IS NOT DISTINCT FROM': 'notDistinct' } as const;
const ORDERINGS = new Set<ComparisonOperator>(['<', '<=', '>', '>=']);

/** An operand with more nodes than this is computed once, where a smaller one is written out twice. */
const LARGE_EXPRESSION = 200;

export function compare(
  written: ast.ComparisonOperator,
  left: Expression,
  right: Expression,
  scope: Scope,
): Expression {
  const operator =
    written === 'IS DISTINCT FROM' || written === 'IS NOT DISTINCT FROM' ? DISTINCTIONS[written] : written;
  const sides = comparable([left, right], ORDERINGS.has(operator) ? 'compare' : 'equality', scope);
  return comparison(operator, sides[0], sides[1]);
}

export function bindBetween(node: ast.Between, scope: Scope): Expression {
  const operands = bindAll([node.operand, node.lower, node.upper], scope);
  const [operand, lower, upper] = comparable(operands, 'compare', scope);
  const within = (value: Expression, again = value): Expression =>
    allOf([comparison('>=', value, lower), comparison('<=', again, upper)]);
  if ((isVolatile(operand) || isLarge(operand)) && !hasSubquery(lower) && !hasSubquery(upper))
    return applyOnce(operand, within, scope);
  if (!hasSubquery(operand)) return within(operand);
  // A subquery's plan may stand in one place only, since its columns have ids.
  return within(operand, comparable([bindScalar(node.operand, scope), ...operands.slice(1)], 'compare', scope)[0]);
}

/** What the macro `nullif` stands for, without binding the value twice, which would double at each level of nesting. */
export function bindNullIf(node: ast.Call, scope: Scope): Expression {
  const [value, other] = bindAll(node.args, scope);
  const choose = (tested: Expression, result = tested): Expression => {
    const branches = [{ when: compare('=', tested, other, scope), result: constant(value.type, null) }];
    return { kind: 'case', type: value.type, branches, otherwise: result };
  };
  if (isLarge(value) && !hasSubquery(other)) return applyOnce(value, choose, scope);
  return choose(value, hasSubquery(value) ? bindScalar(node.args[0], scope) : value);
}

function isLarge(expression: Expression): boolean {
  let size = 0;
  return someExpression(expression, () => ++size > LARGE_EXPRESSION);
}

export function bindInList(node: ast.InList, scope: Scope): Expression {
  const operands = bindAll([node.operand, ...node.list], scope);
  const test = isSuppliedList(node, operands)
    ? callBuiltin('contains', [operands[1], operands[0]], scope)
    : inList(comparable(operands, 'equality', scope));
  return node.negated ? predicate('not', test) : test;
}

export function bindCase(node: ast.Case, scope: Scope): Expression {
  const conditions = node.branches.map(({ when }) => bindCondition(when, scope));
  const outcomes = node.branches.map(({ result }) => bindScalar(result, scope));
  const fallback = node.otherwise ? bindScalar(node.otherwise, scope) : NULL_CONSTANT;
  const [otherwise, ...results] = unify([fallback, ...outcomes], 'combine', scope, 'CASE');
  const branches = conditions.map((when, i) => ({ when, result: results[i] }));
  return { kind: 'case', type: otherwise.type, branches, otherwise };
}

/** `x IN (?)` with a list for the parameter means the list's elements. */
function isSuppliedList({ list }: ast.InList, [operand, first]: readonly Expression[]): boolean {
  if (list.length !== 1 || (list[0].kind !== 'parameter' && list[0].kind !== 'hostValue')) return false;
  return first.type.id === 'LIST' && operand.type.id !== 'LIST' && operand.type.id !== 'ARRAY';
}

function inList([operand, ...list]: readonly Expression[]): Expression {
  return { kind: 'in', type: BOOLEAN, operand, list };
}

function comparable(operands: readonly Expression[], purpose: 'equality' | 'compare', scope: Scope): Expression[] {
  return unify(operands, purpose, scope, 'a comparison').map((operand) => collationKey(operand, scope));
}
