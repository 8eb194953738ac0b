import { fromBitPattern } from '../../casts/binary.js';
import { add, divide, INTEGER_RANGES, multiply, negate, remainder, subtract } from '../../types/integer.js';
import { BIGNUM, DOUBLE, FLOAT } from '../../types/logical-type.js';
import { bitWidthOf, isUnsignedType } from '../../types/traits.js';
import type { Int, Value } from '../../types/value.js';
import {
  type Binding,
  type CallSite,
  type Evaluate,
  type FunctionRecord,
  listOf,
  type ScalarPrimitive,
  type ScalarSignature,
  template,
  type TypePattern,
} from '../record.js';
import { temporalOperators } from '../temporal/operators.js';
import { bindDecimalProduct, bindDecimalRemainder, bindDecimalSum } from './decimal-rules.js';
import { ANY_DECIMAL, FLOAT_TYPES, INTEGER_TYPES, type IntegerType } from './number-types.js';
import { checked, overflow } from './overflow.js';

const { fround } = Math;

function binary(type: TypePattern, implementation: Partial<ScalarSignature>): ScalarSignature {
  return { parameters: { left: type, right: type }, returns: type, ...implementation };
}

function exact(
  primitive: ScalarPrimitive,
  operation: (a: Int, b: Int) => Int,
  bindDecimal: (call: CallSite) => Binding,
): ScalarSignature[] {
  const implementation: Partial<ScalarSignature> = { primitive, prepare: (call) => checked(call, operation) };
  return [
    ...INTEGER_TYPES.map((type) => binary(type, implementation)),
    binary(ANY_DECIMAL, { ...implementation, bind: bindDecimal }),
  ];
}

/** FLOAT is no primitive, since each of its results must be rounded. */
function floating(primitive: ScalarPrimitive, operation: (a: number, b: number) => number): ScalarSignature[] {
  return [
    binary(FLOAT, { evaluate: (a: number, b: number) => fround(operation(a, b)) }),
    binary(DOUBLE, { primitive, evaluate: operation }),
  ];
}

/** A zero divisor gives NULL. The least integer over -1 overflows, for the remainder too. */
function dividing(primitive: ScalarPrimitive, operation: (a: Int, b: Int) => Int): ScalarSignature[] {
  return INTEGER_TYPES.map((type) => {
    const { min } = INTEGER_RANGES[type.id];
    return binary(type, {
      primitive,
      prepare: (call) => (a: Int, b: Int) => {
        if (b === -1 && a === min) throw overflow(call, [a, b]);
        return b === 0 ? null : operation(a, b);
      },
    });
  });
}

/** A zero divisor gives infinity or NaN, unless the setting `ieee_floating_point_ops` asks for NULL. */
function floatDivision(signature: ScalarSignature): ScalarSignature {
  const operation = signature.evaluate as (a: number, b: number) => number;
  return {
    ...signature,
    bind: ({ session }) => ({ data: session.setting('ieee_floating_point_ops').value }),
    prepare: ({ data }) => (data ? operation : (a: number, b: number) => (b === 0 ? null : operation(a, b))),
  };
}

function unary(type: TypePattern, implementation: Partial<ScalarSignature>): ScalarSignature {
  return { parameters: { x: type }, returns: type, ...implementation };
}

function negation(type: IntegerType): ScalarSignature {
  if (!isUnsignedType(type)) return unary(type, { primitive: 'negate', prepare: (call) => checked(call, negate) });
  return unary(type, { evaluate: (x: Int) => fromBitPattern(type, BigInt.asUintN(bitWidthOf(type), -BigInt(x))) });
}

const same: Evaluate = (x: Value) => x;

export const arithmeticFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: '+',
    aliases: ['add'],
    description: 'Adds numbers, moves a date or time forwards, or joins two lists.',
    example: '1 + 2',
    signatures: [
      ...exact('add', add, bindDecimalSum),
      ...floating('add', (a, b) => a + b),
      binary(BIGNUM, { evaluate: add }),
      ...[...INTEGER_TYPES, ...FLOAT_TYPES, ANY_DECIMAL].map((type) => unary(type, { evaluate: same })),
      ...temporalOperators['+'],
      binary(listOf(template('T')), {
        handlesNulls: true,
        evaluate: (a: Value[] | null, b: Value[] | null) => (a && b ? [...a, ...b] : (a ?? b)),
      }),
    ],
  },
  {
    kind: 'scalar',
    name: '-',
    aliases: ['subtract'],
    description: 'Subtracts numbers, dates, times or intervals, or negates one value.',
    example: '5 - 2',
    signatures: [
      ...exact('subtract', subtract, bindDecimalSum),
      ...floating('subtract', (a, b) => a - b),
      binary(BIGNUM, { evaluate: subtract }),
      ...INTEGER_TYPES.map(negation),
      ...FLOAT_TYPES.map((type) => unary(type, { evaluate: (x: number) => -x })),
      unary(ANY_DECIMAL, { primitive: 'negate', evaluate: negate }),
      unary(BIGNUM, { evaluate: negate }),
      ...temporalOperators['-'],
    ],
  },
  {
    kind: 'scalar',
    name: '*',
    aliases: ['multiply'],
    description: 'Multiplies two numbers, or an interval by a number.',
    example: '2 * 3',
    signatures: [
      ...exact('multiply', multiply, bindDecimalProduct),
      ...floating('multiply', (a, b) => a * b),
      ...temporalOperators['*'],
    ],
  },
  {
    kind: 'scalar',
    name: '/',
    description: 'Divides in floating point, or divides an interval by a number.',
    example: '7 / 2',
    signatures: [...floating('divide', (a, b) => a / b).map(floatDivision), ...temporalOperators['/']],
  },
  {
    kind: 'scalar',
    name: '//',
    aliases: ['divide'],
    description: 'Divides, dropping the fraction if both numbers are integers; a zero divisor gives NULL.',
    example: '7 // 2',
    signatures: [
      ...dividing('integerDivide', divide),
      binary(FLOAT, { evaluate: (a: number, b: number) => (b === 0 ? null : fround(a / b)) }),
      binary(DOUBLE, { primitive: 'divide', evaluate: (a: number, b: number) => (b === 0 ? null : a / b) }),
    ],
  },
  {
    kind: 'scalar',
    name: '%',
    aliases: ['mod'],
    description: 'Gives the remainder of a division, with the sign of the dividend.',
    example: '7 % 2',
    signatures: [
      ...dividing('remainder', remainder),
      ...FLOAT_TYPES.map((type) => floatDivision(binary(type, { evaluate: (a: number, b: number) => a % b }))),
      binary(ANY_DECIMAL, {
        primitive: 'remainder',
        bind: bindDecimalRemainder,
        prepare: ({ returns }) =>
          returns.id === 'DOUBLE'
            ? (a: number, b: number) => a % b
            : (a: Int, b: Int) => (b === 0 ? null : remainder(a, b)),
      }),
    ],
  },
  {
    kind: 'scalar',
    name: 'abs',
    aliases: ['@'],
    description: 'Gives a number without its sign.',
    example: 'abs(-17.4)',
    signatures: [
      ...[...INTEGER_TYPES, ANY_DECIMAL].map((type) =>
        unary(type, { prepare: (call) => checked(call, (x) => (x < 0 ? -x : x)) }),
      ),
      ...FLOAT_TYPES.map((type) => unary(type, { evaluate: Math.abs })),
    ],
  },
  {
    kind: 'macro',
    name: 'fdiv',
    description: 'Divides and rounds down.',
    example: 'fdiv(-7, 2)',
    definition: '(x, y) AS floor(x / y)',
  },
  {
    kind: 'macro',
    name: 'fmod',
    description: 'Gives the remainder of a division, with the sign of the divisor.',
    example: 'fmod(-7, 2)',
    definition: '(x, y) AS x - y * floor(x / y)',
  },
];
