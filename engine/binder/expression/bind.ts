import { unreachable } from '../../errors/error.js';
import { constant, FALSE, predicate, TRUE } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import type * as ast from '../../sql/ast/index.js';
import { BOOLEAN, NULL, VARCHAR } from '../../types/logical-type.js';
import type { SuppliedValue } from '../context.js';
import { binderError, placed, standingError } from '../errors.js';
import type { Scope } from '../scope.js';
import { bindSlice, bindSubscript, fieldOf } from './access.js';
import { bindCall } from './call.js';
import { castTo, explicitCast, literal } from './coerce.js';
import { bindCollate } from './collation.js';
import { bindColumn, bindPositional } from './column.js';
import { bindBetween, bindCase, bindInList, compare } from './conditions.js';
import { bindArrow } from './lambda.js';
import { numberConstant } from './number.js';
import { bindExists, bindQuantified, bindScalarSubquery } from './subquery.js';

export const NULL_CONSTANT = constant(NULL, null);

export function bindScalar(node: ast.Expression, scope: Scope): Expression {
  try {
    switch (node.kind) {
      case 'null':
        return NULL_CONSTANT;
      case 'boolean':
        return node.value ? TRUE : FALSE;
      case 'number':
        return literal(numberConstant(node.text));
      case 'string':
        return literal({ type: VARCHAR, value: node.value });
      case 'parameter':
      case 'hostValue':
        return bindSupplied(node, scope);
      case 'column':
        return bindColumn(node, scope);
      case 'positional':
        return bindPositional(node, scope).expression;
      case 'call':
        return bindCall(node, scope);
      case 'cast':
        return explicitCast(bindScalar(node.operand, scope), scope.context.resolveType(node.type), scope, node.try);
      case 'comparison':
        return compare(node.operator, bindScalar(node.left, scope), bindScalar(node.right, scope), scope);
      case 'and':
      case 'or':
        return { kind: node.kind, type: BOOLEAN, operands: node.operands.map((each) => bindCondition(each, scope)) };
      case 'not':
        return predicate('not', bindCondition(node.operand, scope));
      case 'isNull':
        return predicate(node.negated ? 'isNotNull' : 'isNull', bindScalar(node.operand, scope));
      case 'between':
        return bindBetween(node, scope);
      case 'in':
        return bindInList(node, scope);
      case 'case':
        return bindCase(node, scope);
      case 'subscript':
        return bindSubscript(node, scope);
      case 'slice':
        return bindSlice(node, scope);
      case 'field':
        return fieldOf(bindScalar(node.operand, scope), node.name, scope);
      case 'collate':
        return bindCollate(bindScalar(node.operand, scope), node.collation);
      case 'lambda':
        return bindArrow(node, scope);
      case 'subquery':
        return bindScalarSubquery(node, scope);
      case 'exists':
        return bindExists(node, scope);
      case 'any':
        return bindQuantified(node, scope);
      case 'star':
        throw standingError('Binder', `${node.columns ? 'COLUMNS' : '*'} cannot stand here, in the ${scope.clause}`);
      case 'default':
        throw binderError('DEFAULT can only stand for a whole value that is inserted or set');
      default:
        return unreachable(node);
    }
  } catch (error) {
    throw placed(error, node);
  }
}

export function bindCondition(node: ast.Expression, scope: Scope): Expression {
  return castTo(bindScalar(node, scope), BOOLEAN, scope);
}

export function bindAll(nodes: readonly ast.Expression[] | undefined, scope: Scope): Expression[] {
  return nodes?.map((node) => bindScalar(node, scope)) ?? [];
}

function bindSupplied(node: ast.Parameter | ast.HostValue, { context, statement }: Scope): Expression {
  if (statement.checking) throw standingError('Binder', 'A macro cannot contain a prepared statement parameter');
  const given: SuppliedValue = node.kind === 'parameter' ? context.parameter(node) : context.hostValue(node.value);
  return given.typed ? constant(given.type, given.value) : literal(given);
}
