import type { ComparisonOperator } from '../plan/expression.js';
import { comparator } from '../types/compare.js';
import type { LogicalType } from '../types/logical-type.js';
import { representationOf } from '../types/representation.js';
import { anyNull, type Code, type Operand } from './code.js';

type Ordering = Exclude<ComparisonOperator, 'distinct' | 'notDistinct'>;

const JS_OPERATORS: Readonly<Record<Ordering, string>> = {
  '=': '===',
  '<>': '!==',
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
};

/** In SQL, NaN equals itself and is greater than every other number. */
const FLOAT_TESTS: Readonly<Record<Ordering, (a: string, b: string) => string>> = {
  '=': (a, b) => `((${a} === ${b}) | (${a} !== ${a} && ${b} !== ${b})) !== 0`,
  '<>': (a, b) => `((${a} === ${b}) | (${a} !== ${a} && ${b} !== ${b})) === 0`,
  '<': (a, b) => `(!(${a} >= ${b}) & (${a} === ${a})) !== 0`,
  '<=': (a, b) => `((${a} <= ${b}) | (${b} !== ${b})) !== 0`,
  '>': (a, b) => `(!(${a} <= ${b}) & (${b} === ${b})) !== 0`,
  '>=': (a, b) => `((${a} >= ${b}) | (${a} !== ${a})) !== 0`,
};

export function emitComparison(
  code: Code,
  operator: ComparisonOperator,
  type: LogicalType,
  left: Operand,
  right: Operand,
): Operand {
  const isNull = anyNull([left, right]);
  if (operator === 'distinct' || operator === 'notDistinct') {
    const equal = orderTest(code, '=', type, left.value, right.value);
    const same = isNull ? `${isNull} ? ${left.isNull ?? false} === ${right.isNull ?? false} : ${equal}` : equal;
    return { value: code.define('test', operator === 'distinct' ? `!(${same})` : same) };
  }
  const test = orderTest(code, operator, type, left.value, right.value);
  return { value: code.define('test', isNull ? `!${isNull} && ${test}` : test), isNull };
}

function orderTest(code: Code, operator: Ordering, type: LogicalType, a: string, b: string): string {
  const representation = representationOf(type);
  if (representation === 'float') return FLOAT_TESTS[operator](a, b);
  const isEquality = operator === '=' || operator === '<>';
  if (representation === 'integer' || representation === 'boolean' || (representation === 'string' && isEquality)) {
    return `${a} ${JS_OPERATORS[operator]} ${b}`;
  }
  return `${code.callee(comparator(type), `compare ${type.id}`)}(${a}, ${b}) ${JS_OPERATORS[operator]} 0`;
}
