import { constant, newColumn } from '../../plan/build.js';
import type { Expression, LambdaExpression } from '../../plan/expression.js';
import { lambdaParameters } from '../../sql/ast/index.js';
import type * as ast from '../../sql/ast/index.js';
import { INTEGER, type LogicalType } from '../../types/logical-type.js';
import { binderError, standingError } from '../errors.js';
import type { Scope } from '../scope.js';
import { textSetting } from '../settings.js';
import { bindAll, bindScalar } from './bind.js';
import { castTo } from './coerce.js';
import { applyFunction, builtin, callBuiltin, type PendingLambda } from './function.js';

const ARROW_ADVICE = 'write `lambda x: x + 1` for `x -> x + 1`';

/** An arrow that is no function's lambda extracts from JSON. */
export function bindArrow(node: ast.Lambda, scope: Scope): Expression {
  if (node.keyword) throw binderError('A lambda can only be the argument of a function that takes one');
  return callBuiltin('json_extract', bindAll([node.head, node.body], scope), scope);
}

/** A lambda as an argument. Its body is bound once the function has said what types its parameters have. */
export function pendingLambda(node: ast.Lambda, scope: Scope): PendingLambda {
  const names = lambdaParameters(node);
  if (!names) throw binderError('The parameters of a lambda must be plain names, as in `lambda x, i: x + i`', node);
  if (!node.keyword) checkArrowSyntax(node, scope);
  const bind = (types: readonly LogicalType[], returns?: LogicalType): LambdaExpression => {
    if (names.length > types.length) {
      throw binderError(`This lambda has ${names.length} parameters, but may have at most ${types.length}`, node);
    }
    const parameters = names.map((name, i) => newColumn(name, types[i]));
    const bound = bindScalar(node.body, { ...scope, lambdaParameters: [...scope.lambdaParameters, ...parameters] });
    const body = returns ? castTo(bound, returns, scope) : bound;
    return { kind: 'lambda', type: body.type, parameters, body };
  };
  return { kind: 'pendingLambda', parameterCount: names.length, bind };
}

/** `use(value)`, with the value computed once however often `use` mentions it. */
export function applyOnce(value: Expression, use: (value: Expression) => Expression, scope: Scope): Expression {
  const parameter = newColumn('value', value.type);
  const body = use(parameter);
  const lambda: PendingLambda = {
    kind: 'pendingLambda',
    parameterCount: 1,
    bind: () => ({ kind: 'lambda', type: body.type, parameters: [parameter], body }),
  };
  const results = applyFunction(builtin('list_transform'), [callBuiltin('list_value', [value], scope), lambda], scope);
  return callBuiltin('list_extract', [results, constant(INTEGER, 1)], scope);
}

function checkArrowSyntax(node: ast.Lambda, scope: Scope): void {
  const syntax = textSetting(scope, 'lambda_syntax');
  if (syntax === 'enable_single_arrow') return;
  if (syntax === 'disable_single_arrow') {
    throw standingError('Binder', `The lambda arrow is turned off by the setting lambda_syntax; ${ARROW_ADVICE}`, node);
  }
  scope.context.session.warn(
    `The lambda arrow is deprecated; ${ARROW_ADVICE}, or SET lambda_syntax = 'ENABLE_SINGLE_ARROW'`,
  );
}
