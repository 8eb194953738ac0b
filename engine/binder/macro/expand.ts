import { required } from '../../errors/error.js';
import type { Expression } from '../../plan/expression.js';
import type * as ast from '../../sql/ast/index.js';
import { binderError, placed, standingError } from '../errors.js';
import { bindScalar } from '../expression/bind.js';
import { isAggregateCall, refuseModifiers } from '../expression/call.js';
import { findOperands, replaceOperands } from '../rewrite.js';
import type { Scope } from '../scope.js';
import { matchMacro, type Macro } from './overload.js';
import { pinColumns, substitute, type ExpandedCall } from './substitute.js';

export function bindMacroCall(macro: Macro, node: ast.Call, scope: Scope): Expression {
  return scope.statement.expansions.within(node, () => bindScalar(expandScalar(macro, node, scope), scope));
}

/** An expression with the macros at its root expanded, since one may stand for an UNNEST that gives several columns. */
export function expandedRoot(item: ast.Expression, scope: Scope): ast.Expression {
  if (item.kind !== 'call' || item.syntax === 'operator') return item;
  const macro = scope.context.findFunction([...(item.qualifier ?? []), item.name], 'expression');
  if (macro?.kind !== 'userMacro' && macro?.kind !== 'macro') return item;
  try {
    return expandedRoot(expandScalar(macro, item, scope), scope);
  } catch (error) {
    throw placed(error, item);
  }
}

/** Applies `change` to the one aggregate of an expression, which may be in a macro. Nothing if there is not just one. */
export function changeAggregate(
  written: ast.Expression,
  change: (call: ast.Call) => ast.Call,
  scope: Scope,
): ast.Expression | undefined {
  const expandAll = (root: ast.Expression): ast.Expression =>
    replaceOperands(root, (node) => {
      const expanded = expandedRoot(node, scope);
      return expanded === node ? undefined : expandAll(expanded);
    });
  const root = expandAll(written);
  const calls = findOperands(root, (node): node is ast.Call => isAggregateCall(node, scope));
  if (new Set(calls).size !== 1) return undefined;
  return replaceOperands(root, (node) => (node === calls[0] ? change(node) : undefined));
}

export function expandTableMacro(macro: Macro, node: ast.TableFunction, scope: Scope): ast.Query {
  return expand(macro, 'table', node, scope) as ast.Query;
}

/** A macro over a window hands the window to the one aggregate in its body. */
function expandScalar(macro: Macro, node: ast.Call, scope: Scope): ast.Expression {
  const { over, distinct, filter, orderBy } = node;
  if (!over) refuseModifiers(node);
  const body = expand(macro, 'scalar', node, scope) as ast.Expression;
  if (!over) return body;
  const windowed = changeAggregate(
    body,
    (call) => ({
      ...call,
      over,
      distinct: distinct || call.distinct,
      filter: filter ?? call.filter,
      orderBy: orderBy ?? call.orderBy,
    }),
    scope,
  );
  if (!windowed) throw binderError(`Macro ${macro.name}() can take OVER only if its body has exactly one aggregate`);
  return windowed;
}

function expand(
  macro: Macro,
  kind: ast.MacroOverload['kind'],
  call: (ast.Call | ast.TableFunction) & ExpandedCall,
  scope: Scope,
): ast.Expression | ast.Query {
  const { overload, given } = matchMacro(macro, call.args, scope);
  if (overload.kind !== kind) {
    const place = kind === 'table' ? 'in an expression' : 'in FROM';
    throw binderError(`"${macro.name}" is a ${overload.kind} macro, so call it ${place}`);
  }
  if (call.expanding?.includes(overload)) {
    const advice = `use a recursive CTE, or system.${macro.name} for the built-in of that name`;
    throw standingError('Binder', `Macro ${macro.name}() calls itself without end; ${advice}`);
  }
  const values = new Map<string, ast.Expression>();
  for (const [i, { name, type, default: fallback }] of overload.parameters.entries()) {
    const argument = given[i] ?? required(fallback, 'A default argument');
    // A table macro's arguments may name the columns of the tables in its body.
    const operand = kind === 'scalar' ? pinColumns(argument, scope) : argument;
    values.set(name.toLowerCase(), type ? { kind: 'cast', operand, type, offset: call.offset } : operand);
  }
  return substitute(
    overload.body,
    values,
    { offset: call.offset, expanding: [...(call.expanding ?? []), overload] },
    scope,
  );
}
