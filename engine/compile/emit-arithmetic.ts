import type { ScalarPrimitive } from '../functions/record.js';
import { MAX_SAFE } from '../types/integer.js';
import type { LogicalType } from '../types/logical-type.js';
import { rangeOf, representationOf } from '../types/representation.js';
import { anyNull, BAIL_OUT, type Code, type Operand } from './code.js';

/** Adding zero turns the -0 that a product or quotient can give into the integer 0. */
const INTEGER_FORMULAS: Partial<Record<ScalarPrimitive, (a: string, b: string) => string>> = {
  add: (a, b) => `${a} + ${b}`,
  subtract: (a, b) => `${a} - ${b}`,
  multiply: (a, b) => `${a} * ${b} + 0`,
  integerDivide: (a, b) => `Math.trunc(${a} / ${b}) + 0`,
  remainder: (a, b) => `(${a} % ${b}) + 0`,
  negate: (a) => `0 - ${a}`,
};

const FLOAT_FORMULAS: Partial<Record<ScalarPrimitive, (a: string, b: string) => string>> = {
  add: (a, b) => `${a} + ${b}`,
  subtract: (a, b) => `${a} - ${b}`,
  multiply: (a, b) => `${a} * ${b}`,
  divide: (a, b) => `${a} / ${b}`,
  negate: (a) => `-${a}`,
};

/** The formula of a primitive on plain numbers, if it has one for this type. */
export function formulaOf(
  primitive: ScalarPrimitive,
  type: LogicalType,
  [a, b]: readonly Operand[],
): string | undefined {
  if (representationOf(type) !== 'float') return rangeOf(type) && INTEGER_FORMULAS[primitive]?.(a.value, b?.value);
  const formula = FLOAT_FORMULAS[primitive]?.(a.value, b?.value);
  return formula && type.id === 'FLOAT' ? `Math.fround(${formula})` : formula;
}

/** The condition that a computed integer is exact and within its type. NaN fails it. */
export function fitsType(value: string, type: LogicalType): string {
  const { min, max } = rangeOf(type) ?? { min: -MAX_SAFE, max: MAX_SAFE };
  if (min <= -MAX_SAFE && max >= MAX_SAFE) return `Math.abs(${value}) <= ${MAX_SAFE}`;
  return `${value} >= ${Math.max(Number(min), -MAX_SAFE)} && ${value} <= ${Math.min(Number(max), MAX_SAFE)}`;
}

/** The most that the magnitude of an integer primitive's result can be. */
export function boundOf(primitive: ScalarPrimitive, operands: readonly Operand[]): number {
  const [a, b] = operands.map(({ bound }) => bound ?? Infinity);
  return primitive === 'multiply' ? a * b : primitive === 'add' || primitive === 'subtract' ? a + b : a;
}

/** An integer formula. Unless its bound shows that it cannot overflow, the loop bails out where it does. */
export function emitChecked(
  code: Code,
  formula: string,
  type: LogicalType,
  operands: readonly Operand[],
  bound: number,
): Operand {
  const isNull = anyNull(operands);
  const { min, max } = rangeOf(type) ?? { min: -MAX_SAFE, max: MAX_SAFE };
  // The bar spares V8 its own check for overflow.
  if (bound <= MAX_SAFE && min <= -bound && bound <= max)
    return { value: code.define('number', bound < 2 ** 31 ? `(${formula}) | 0` : formula), isNull, bound };
  const value = code.define('number', isNull ? `${isNull} ? 0 : ${formula}` : formula);
  code.line(`if (!(${fitsType(value, type)})) ${BAIL_OUT}`);
  return { value, isNull, bound: Math.min(bound, Math.max(-Number(min), Number(max))) };
}

/** 10^22 is the greatest power of ten that a double holds exactly. */
const EXACT_POWERS = 22;

/** A cast among numbers that needs no rounding rule; `undefined` for any other. */
export function emitNumericCast(
  code: Code,
  operand: Operand,
  from: LogicalType,
  to: LogicalType,
  mayBailOut: boolean,
): Operand | undefined {
  if (from.id === 'FLOAT' && to.id === 'DOUBLE') return operand;
  const source = rangeOf(from);
  if (!source || operand.wide) return undefined;
  const fromScale = from.id === 'DECIMAL' ? from.scale : 0;
  if (to.id === 'DOUBLE') {
    if (fromScale === 0) return operand;
    if (fromScale > EXACT_POWERS) return undefined;
    return { value: code.define('number', `${operand.value} / 1e${fromScale}`), isNull: operand.isNull };
  }
  const target = rangeOf(to);
  const shift = (to.id === 'DECIMAL' ? to.scale : 0) - fromScale;
  if (!target || shift < 0 || shift > EXACT_POWERS) return undefined;
  if (shift === 0 && source.min >= target.min && source.max <= target.max) return operand;
  return mayBailOut
    ? emitChecked(
        code,
        shift === 0 ? operand.value : `${operand.value} * 1e${shift}`,
        to,
        [operand],
        (operand.bound ?? Infinity) * 10 ** shift,
      )
    : undefined;
}
