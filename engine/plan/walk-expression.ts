import type { Column, ColumnId, Expression } from './expression.js';

const NONE: readonly Expression[] = [];

/** The expressions directly under one. A subquery's plan is not among them. */
export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'column':
    case 'constant':
      return NONE;
    case 'call':
      return expression.arguments;
    case 'cast':
    case 'not':
    case 'isNull':
    case 'isNotNull':
    case 'try':
      return [expression.operand];
    case 'comparison':
      return [expression.left, expression.right];
    case 'and':
    case 'or':
    case 'coalesce':
      return expression.operands;
    case 'in':
      return [expression.operand, ...expression.list];
    case 'case':
      return [...expression.branches.flatMap(({ when, result }) => [when, result]), expression.otherwise];
    case 'lambda':
      return [expression.body];
    case 'subquery':
      return expression.test ? [expression.test] : NONE;
  }
}

/** The expression with each child replaced; the same object when none changed. */
export function mapChildren(expression: Expression, replace: (child: Expression) => Expression): Expression {
  const before = childrenOf(expression);
  const after = before.map((child) => replace(child));
  return after.every((child, i) => child === before[i]) ? expression : withChildren(expression, after);
}

function withChildren(expression: Expression, children: readonly Expression[]): Expression {
  switch (expression.kind) {
    case 'column':
    case 'constant':
      return expression;
    case 'call':
      return { ...expression, arguments: children };
    case 'cast':
    case 'not':
    case 'isNull':
    case 'isNotNull':
    case 'try':
      return { ...expression, operand: children[0] };
    case 'comparison':
      return { ...expression, left: children[0], right: children[1] };
    case 'and':
    case 'or':
    case 'coalesce':
      return { ...expression, operands: children };
    case 'in':
      return { ...expression, operand: children[0], list: children.slice(1) };
    case 'case': {
      const branches = expression.branches.map((_, i) => ({ when: children[2 * i], result: children[2 * i + 1] }));
      return { ...expression, branches, otherwise: children[children.length - 1] };
    }
    case 'lambda':
      return { ...expression, body: children[0] };
    case 'subquery':
      return { ...expression, test: children[0] };
  }
}

/** Whether the expression or any under it passes the test. */
export function someExpression(expression: Expression, test: (each: Expression) => boolean): boolean {
  return test(expression) || childrenOf(expression).some((child) => someExpression(child, test));
}

/** The columns that an expression reads, without lambda parameters and without looking into subqueries' plans. */
export function columnsIn(expression: Expression, found = new Map<ColumnId, Column>()): Map<ColumnId, Column> {
  if (expression.kind === 'column') return found.set(expression.id, expression);
  for (const child of childrenOf(expression)) columnsIn(child, found);
  if (expression.kind === 'lambda') for (const parameter of expression.parameters) found.delete(parameter.id);
  return found;
}

export function isVolatile(expression: Expression): boolean {
  return someExpression(expression, (each) => each.kind === 'call' && each.function.volatile === true);
}

/** Whether the expression has one value, which can be computed now. */
export function isFoldable(expression: Expression): boolean {
  const varies = someExpression(
    expression,
    (each) => each.kind === 'subquery' || (each.kind === 'call' && each.function.volatile === true),
  );
  return !varies && expression.kind !== 'lambda' && columnsIn(expression).size === 0;
}
