import { castFunction } from '../casts/cast.js';
import { required, SmewError } from '../errors/error.js';
import { implementScalar } from '../functions/implement.js';
import type {
  Call,
  Cast,
  Column,
  ColumnId,
  ComparisonOperator,
  Expression,
  InList,
  LambdaExpression,
  Variadic,
} from '../plan/expression.js';
import { comparator } from '../types/compare.js';
import { keyOf } from '../types/key.js';
import type { Value } from '../types/value.js';

/** Computes an expression for one row. It may use the places after the row's end for its lambdas' parameters. */
export type RowFunction = (row: Value[]) => Value;

type Slots = Map<ColumnId, number>;

/** An expression as closures: for constants and few rows, where generating a loop would cost more than it saves. */
export function interpret(expression: Expression, columns: readonly Column[]): RowFunction {
  return closureOf(expression, new Map(columns.map((column, slot) => [column.id, slot])));
}

export function evaluateConstant(expression: Expression): Value {
  return expression.kind === 'constant' ? expression.value : closureOf(expression, new Map())([]);
}

export function implementCast({ operand, type, lenient, timeZone }: Cast): (value: Value) => Value {
  return castFunction(operand.type, type, {
    lenient,
    timeZone,
    column: operand.kind === 'column' ? operand.name : undefined,
  });
}

const HOLDS: Readonly<Record<ComparisonOperator, (order: number) => boolean>> = {
  '=': (order) => order === 0,
  '<>': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
  notDistinct: (order) => order === 0,
  distinct: (order) => order !== 0,
};

function closureOf(expression: Expression, slots: Slots): RowFunction {
  switch (expression.kind) {
    case 'column': {
      const slot = required(slots.get(expression.id), `The column ${expression.name}`);
      return (row) => row[slot];
    }
    case 'constant':
      return () => expression.value;
    case 'call':
      return callOf(expression, slots);
    case 'cast': {
      const operand = closureOf(expression.operand, slots);
      const cast = implementCast(expression);
      return (row) => {
        const value = operand(row);
        return value === null ? null : cast(value);
      };
    }
    case 'comparison': {
      const left = closureOf(expression.left, slots);
      const right = closureOf(expression.right, slots);
      const compare = comparator(expression.left.type);
      const holds = HOLDS[expression.operator];
      const seesNulls = expression.operator === 'distinct' || expression.operator === 'notDistinct';
      return (row) => {
        const a = left(row);
        const b = right(row);
        if (a === null || b === null) return seesNulls ? holds(a === b ? 0 : 1) : null;
        return holds(compare(a, b));
      };
    }
    case 'and':
    case 'or':
    case 'coalesce':
      return variadicOf(expression, slots);
    case 'not': {
      const operand = closureOf(expression.operand, slots);
      return (row) => {
        const value = operand(row);
        return value === null ? null : !value;
      };
    }
    case 'isNull':
    case 'isNotNull': {
      const operand = closureOf(expression.operand, slots);
      const wanted = expression.kind === 'isNull';
      return (row) => (operand(row) === null) === wanted;
    }
    case 'try':
      return tryOf(closureOf(expression.operand, slots));
    case 'in':
      return membershipOf(expression, slots);
    case 'case': {
      const branches = expression.branches.map(({ when, result }) => [
        closureOf(when, slots),
        closureOf(result, slots),
      ]);
      const otherwise = closureOf(expression.otherwise, slots);
      return (row) => {
        for (const [when, result] of branches) if (when(row) === true) return result(row);
        return otherwise(row);
      };
    }
    case 'lambda':
    case 'subquery':
      throw new SmewError('Internal', `A ${expression.kind} cannot be evaluated here`);
  }
}

function callOf(call: Call, slots: Slots): RowFunction {
  const implementation = implementScalar(call.function);
  const { strict } = call.function;
  const operands = call.arguments.map((each) =>
    each.kind === 'lambda' ? lambdaOf(each, slots) : closureOf(each, slots),
  );
  const [first, second] = operands;
  if (operands.length === 1) {
    return (row) => {
      const a = first(row);
      return strict && a === null ? null : implementation(a);
    };
  }
  if (operands.length === 2) {
    return (row) => {
      const a = first(row);
      const b = second(row);
      return strict && (a === null || b === null) ? null : implementation(a, b);
    };
  }
  return (row) => {
    const values = operands.map((operand) => operand(row));
    return strict && values.includes(null) ? null : implementation(...values);
  };
}

function lambdaOf({ parameters, body }: LambdaExpression, outer: Slots): (row: Value[]) => unknown {
  const first = Math.max(-1, ...outer.values()) + 1;
  const slots = new Map(outer);
  parameters.forEach((parameter, i) => slots.set(parameter.id, first + i));
  const evaluate = closureOf(body, slots);
  if (parameters.length === 1) {
    return (row) => (value: Value) => {
      row[first] = value;
      return evaluate(row);
    };
  }
  return (row) =>
    (...values: Value[]) => {
      for (let i = 0; i < parameters.length; i++) row[first + i] = values[i];
      return evaluate(row);
    };
}

function variadicOf(expression: Variadic, slots: Slots): RowFunction {
  const operands = expression.operands.map((operand) => closureOf(operand, slots));
  if (expression.kind === 'coalesce') {
    return (row) => {
      for (const operand of operands) {
        const value = operand(row);
        if (value !== null) return value;
      }
      return null;
    };
  }
  const decisive = expression.kind === 'or';
  return (row) => {
    let result: Value = !decisive;
    for (const operand of operands) {
      const value = operand(row);
      if (value === decisive) return decisive;
      if (value === null) result = null;
    }
    return result;
  };
}

function tryOf(operand: RowFunction): RowFunction {
  return (row) => {
    try {
      return operand(row);
    } catch (error) {
      if (error instanceof SmewError && ['Conversion', 'OutOfRange', 'InvalidInput'].includes(error.kind)) return null;
      throw error;
    }
  };
}

function membershipOf(expression: InList, slots: Slots): RowFunction {
  const operand = closureOf(expression.operand, slots);
  const key = keyOf(expression.operand.type);
  const constants = expression.list.filter((item) => item.kind === 'constant').map((item) => item.value);
  const keys = new Set(constants.filter((value) => value !== null).map((value) => key(value)));
  const others = expression.list.filter((item) => item.kind !== 'constant').map((item) => closureOf(item, slots));
  const absent = constants.includes(null) ? null : false;
  const compare = comparator(expression.operand.type);
  return (row) => {
    const value = operand(row);
    if (value === null) return null;
    if (keys.has(key(value))) return true;
    let result = absent;
    for (const other of others) {
      const item = other(row);
      if (item === null) result = null;
      else if (compare(value, item) === 0) return true;
    }
    return result;
  };
}
