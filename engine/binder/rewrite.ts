// Walks of an expression's syntax that stay out of its subqueries.
import type * as ast from '../sql/ast/index.js';
import { mapChildren, visit } from '../sql/walk.js';

export function mapOperands(
  node: ast.Expression,
  expression: (operand: ast.Expression) => ast.Expression,
): ast.Expression {
  return mapChildren(node, { expression });
}

/** The outermost nodes that pass the test. */
export function findOperands<Found extends ast.Expression>(
  root: ast.Expression,
  test: (node: ast.Expression) => node is Found,
): Found[] {
  const found: Found[] = [];
  const expression = (node: ast.Expression): boolean => {
    if (!test(node)) return true;
    found.push(node);
    return false;
  };
  visit(root, { expression, query: () => false });
  return found;
}

/** Replaces the outermost nodes for which `replace` gives something. */
export function replaceOperands(
  root: ast.Expression,
  replace: (node: ast.Expression) => ast.Expression | undefined,
): ast.Expression {
  return replace(root) ?? mapOperands(root, (node) => replaceOperands(node, replace));
}
