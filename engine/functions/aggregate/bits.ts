import { SmewError } from '../../errors/error.js';
import { INTEGER_RANGES, subtract, toInt } from '../../types/integer.js';
import { BIT, BOOLEAN, type IntegerTypeId, type LogicalType } from '../../types/logical-type.js';
import type { Int } from '../../types/value.js';
import { constantArgument } from '../nested/arguments.js';
import type { AggregateSignature, Aggregator, FunctionRecord } from '../record.js';
import { collecting, folding } from './states.js';

const INTEGER_TYPES = Object.keys(INTEGER_RANGES).map((id): LogicalType => ({ id: id as IntegerTypeId }));
const MAX_BITS = 500_000_000;

function isInt32(value: Int): value is number {
  return typeof value === 'number' && (value | 0) === value;
}

function bitwise(
  narrow: (a: number, b: number) => number,
  wide: (a: bigint, b: bigint) => bigint,
): AggregateSignature[] {
  const integers = (a: Int, b: Int): Int =>
    isInt32(a) && isInt32(b) ? narrow(a, b) : toInt(wide(BigInt(a), BigInt(b)));
  const strings = (a: string, b: string): string => {
    if (a.length !== b.length) throw new SmewError('InvalidInput', 'Cannot combine bit strings of different sizes');
    return Array.from(a, (bit, i) => narrow(Number(bit), Number(b[i]))).join('');
  };
  return [
    ...INTEGER_TYPES.map((type) => ({ parameters: { value: type }, returns: type, prepare: () => folding(integers) })),
    { parameters: { value: BIT }, returns: BIT, prepare: () => folding(strings) },
  ];
}

function bitmap(min: Int, max: Int): Aggregator {
  return collecting<Int>((values) => {
    if (min > max) throw new SmewError('InvalidInput', `The range of bitstring_agg is empty: ${min} is above ${max}`);
    const size = Number(subtract(max, min)) + 1;
    if (size > MAX_BITS) throw new SmewError('OutOfRange', `The range ${min} to ${max} is too large for bitstring_agg`);
    const digits = new Uint8Array(size).fill('0'.charCodeAt(0));
    for (const value of values) {
      if (value < min || value > max) {
        throw new SmewError('OutOfRange', `Value ${value} is outside the range of bitstring_agg, ${min} to ${max}`);
      }
      digits[Number(subtract(value, min))] = '1'.charCodeAt(0);
    }
    return new TextDecoder().decode(digits);
  });
}

function bitmapSignature(type: LogicalType): AggregateSignature {
  return {
    parameters: { value: type, min: type, max: type },
    returns: BIT,
    bind(call) {
      const range = [constantArgument(call, 1, type, 'min'), constantArgument(call, 2, type, 'max')];
      if (range.includes(null)) throw new SmewError('Binder', 'The min and max of bitstring_agg cannot be NULL');
      return { data: range };
    },
    prepare: (call) => bitmap(...(call.data as [Int, Int])),
  };
}

function logical(combine: (a: boolean, b: boolean) => boolean): AggregateSignature[] {
  return [{ parameters: { value: BOOLEAN }, returns: BOOLEAN, prepare: () => folding(combine) }];
}

export const bitFunctions: readonly FunctionRecord[] = [
  {
    kind: 'aggregate',
    name: 'bool_and',
    description: 'Whether every value is true.',
    example: 'bool_and(x > 1)',
    signatures: logical((a, b) => a && b),
  },
  {
    kind: 'aggregate',
    name: 'bool_or',
    description: 'Whether any value is true.',
    example: 'bool_or(x > 1)',
    signatures: logical((a, b) => a || b),
  },
  {
    kind: 'aggregate',
    name: 'bit_and',
    description: 'The bits that are set in every value.',
    example: 'bit_and(x)',
    signatures: bitwise(
      (a, b) => a & b,
      (a, b) => a & b,
    ),
  },
  {
    kind: 'aggregate',
    name: 'bit_or',
    description: 'The bits that are set in any value.',
    example: 'bit_or(x)',
    signatures: bitwise(
      (a, b) => a | b,
      (a, b) => a | b,
    ),
  },
  {
    kind: 'aggregate',
    name: 'bit_xor',
    description: 'The bits that are set in an odd number of the values.',
    example: 'bit_xor(x)',
    signatures: bitwise(
      (a, b) => a ^ b,
      (a, b) => a ^ b,
    ),
  },
  {
    kind: 'aggregate',
    name: 'bitstring_agg',
    description:
      'A bit for each integer from min to max, set where it occurs; without them, the range is that of the rows of FROM.',
    example: 'bitstring_agg(x, 0, 7)',
    signatures: INTEGER_TYPES.map(bitmapSignature),
  },
];
