import { evaluateConstant } from '../../compile/interpret.js';
import { required } from '../../errors/error.js';
import type { AggregateFunction, Argument, BoundFunction, ScalarFunction } from '../../functions/record.js';
import { builtins } from '../../functions/registry.js';
import { resolveCall } from '../../functions/resolve.js';
import { constant } from '../../plan/build.js';
import type { Expression, LambdaExpression } from '../../plan/expression.js';
import { isFoldable } from '../../plan/walk-expression.js';
import { NULL, type LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import type { Scope } from '../scope.js';
import { castTo, operandOf, underSettings } from './coerce.js';

export interface PendingLambda {
  readonly kind: 'pendingLambda';
  readonly parameterCount: number;
  bind(parameters: readonly LogicalType[], returns?: LogicalType): LambdaExpression;
}

export type Operand = Expression | PendingLambda;

/** The name that an argument is given, as `name := value`, and the one that it would have as a column. */
export type ArgumentLabel = Pick<Argument, 'name' | 'alias'>;

export interface ResolvedFunction {
  readonly function: BoundFunction;
  readonly arguments: readonly Expression[];
  readonly constant: Value | undefined;
}

/** A built-in that the dialect's own syntax stands for, whatever macros have its name. */
export function builtin(name: string): ScalarFunction | AggregateFunction {
  const record = builtins.find(name);
  return required(
    record?.kind === 'scalar' || record?.kind === 'aggregate' ? record : undefined,
    `The function ${name}`,
  );
}

export function callBuiltin(name: string, operands: readonly Expression[], scope: Scope): Expression {
  return applyFunction(builtin(name), operands, scope);
}

export function applyFunction(
  record: ScalarFunction | AggregateFunction,
  operands: readonly Operand[],
  scope: Scope,
  labels?: readonly ArgumentLabel[],
): Expression {
  const call = resolveFunction(record, operands, scope, labels);
  const type = call.function.returns;
  if (call.constant !== undefined) return constant(type, call.constant);
  return { kind: 'call', type, function: call.function, arguments: call.arguments };
}

/** Chooses the overload, and gives the arguments in its order and of its types. */
export function resolveFunction(
  record: ScalarFunction | AggregateFunction,
  operands: readonly Operand[],
  scope: Scope,
  labels?: readonly ArgumentLabel[],
): ResolvedFunction {
  const lambdas: LambdaExpression[] = [];
  const call = underSettings(
    operands.map((operand, i) => argumentOf(operand, labels?.[i])),
    scope,
  );
  const resolved = resolveCall(record, call, scope.context.session, (index, parameters, returns) => {
    lambdas[index] = (operands[index] as PendingLambda).bind(parameters, returns);
    return lambdas[index].type;
  });
  if (resolved.constant !== undefined && record.kind === 'scalar') {
    return { function: resolved.function, arguments: [], constant: resolved.constant };
  }
  const converted = resolved.function.types.map((type, i) => {
    const position = resolved.order?.[i] ?? i;
    const operand = operands[position];
    if (operand.kind !== 'pendingLambda') return castTo(operand, type, scope);
    return required(lambdas[position], `The lambda of ${record.name}`);
  });
  return { function: resolved.function, arguments: converted, constant: undefined };
}

export function argumentOf(operand: Operand, label: ArgumentLabel = {}): Argument {
  const { name, alias } = label;
  if (operand.kind === 'pendingLambda') {
    return {
      type: NULL,
      form: 'lambda',
      name,
      alias,
      parameterCount: operand.parameterCount,
      constant: () => undefined,
    };
  }
  const value = (): Value | undefined => {
    if (operand.kind === 'constant') return operand.value;
    return isFoldable(operand) ? evaluateConstant(operand) : undefined;
  };
  return { type: operand.type, form: operandOf(operand).form, name, alias, constant: value };
}
