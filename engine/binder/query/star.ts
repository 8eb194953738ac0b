import type * as ast from '../../sql/ast/index.js';
import { printExpression } from '../../sql/print.js';
import { binderError, placed, standingError } from '../errors.js';
import { findOperands, mapOperands, replaceOperands } from '../rewrite.js';
import type { Scope } from '../scope.js';
import { aliased, allOfNodes } from '../syntax.js';
import { isNameFilter, starColumns, substituteGroups } from './star-columns.js';

/** The expressions that a select item stands for: one for each column of its star or its COLUMNS. */
export function expandStars(written: ast.Expression, scope: Scope): ast.Expression[] {
  if (written.kind === 'column' || findOperands(written, isStar).length === 0) return [written];
  try {
    const item: ast.Expression = isNameFilter(written)
      ? { kind: 'star', columns: true, selector: written, alias: written.alias }
      : unpack(written, scope);
    return expand(item, scope, item.kind === 'star');
  } catch (error) {
    throw placed(error, written);
  }
}

/** A condition over COLUMNS must hold for each of them. */
export function expandCondition(node: ast.Expression, scope: Scope): ast.Expression {
  if (node.kind === 'and') return mapOperands(node, (operand) => expandCondition(operand, scope));
  if (findOperands(node, isStar).length === 0) return node;
  const operands = expand(unpack(node, scope), scope, false);
  if (operands.length === 0) throw binderError('COLUMNS matches no column here', node);
  return allOfNodes(operands);
}

function isStar(node: ast.Expression): node is ast.Star {
  return node.kind === 'star';
}

function expand(item: ast.Expression, scope: Scope, allowsBareStar: boolean): ast.Expression[] {
  const stars = findOperands(item, isStar);
  if (stars.length === 0) return [item];
  const bare = !allowsBareStar && stars.find((star) => !star.columns);
  if (bare)
    throw standingError('Binder', '* can only be a whole select item; use COLUMNS(*) within an expression', bare);
  if (stars.length > 1 && new Set(stars.map((star) => printExpression(aliased(star, undefined)))).size > 1) {
    throw binderError('One expression cannot hold two different COLUMNS', stars[1]);
  }
  const { columns, pattern } = starColumns(stars[0], scope);
  return columns.map(({ name, node }) => {
    if (item.kind === 'star' && item.alias === undefined) return node;
    const expanded = replaceOperands(item, (each) => (isStar(each) ? aliased(node, each.alias) : undefined));
    return aliased(expanded, item.alias === undefined ? name : substituteGroups(item.alias, name, pattern, scope));
  });
}

/** Spreads each `*COLUMNS(...)` into the arguments or the list that it stands in. */
function unpack(root: ast.Expression, scope: Scope): ast.Expression {
  const spread = (nodes: readonly ast.Expression[]): ast.Expression[] =>
    nodes.flatMap((node) => {
      if (node.kind !== 'call' || node.name !== 'unpack' || findOperands(node, isStar).length === 0) return [node];
      const [operand] = node.args;
      return expand(operand, scope, operand.kind === 'star').map((each) => aliased(each, undefined));
    });
  if (root.kind === 'star' || (root.kind === 'call' && root.name === 'unpack')) return root;
  const node = mapOperands(root, (operand) => unpack(operand, scope));
  if (node.kind === 'call' && node.syntax !== 'operator') return { ...node, args: spread(node.args) };
  return node.kind === 'in' ? { ...node, list: spread(node.list) } : node;
}
