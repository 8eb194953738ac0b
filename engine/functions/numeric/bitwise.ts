import { bitPattern } from '../../casts/binary.js';
import { SmewError } from '../../errors/error.js';
import { INTEGER_RANGES, multiply, subtract, toInt } from '../../types/integer.js';
import { BIGINT, BIT, INTEGER, TINYINT } from '../../types/logical-type.js';
import { bitWidthOf, isUnsignedType } from '../../types/traits.js';
import type { Int } from '../../types/value.js';
import type { FunctionRecord, ScalarSignature } from '../record.js';
import { INTEGER_TYPES, type IntegerType, SIGNED_TYPES } from './number-types.js';
import { checked } from './overflow.js';

const WORD = 2 ** 32;
const WIDEST = 128;
const POWERS_OF_TWO = Array.from({ length: WIDEST + 1 }, (_, exponent) => toInt(1n << BigInt(exponent)));

/** `word` works on 32 bits, and `wide` is the same operation beyond 2^53. */
function bitwise(word: (a: number, b: number) => number, wide: (a: bigint, b: bigint) => bigint): ScalarSignature[] {
  const onIntegers = (a: Int, b: Int): Int => {
    if (typeof a === 'number' && typeof b === 'number') {
      if ((a | 0) === a && (b | 0) === b) return word(a, b);
      const result = word(Math.floor(a / WORD), Math.floor(b / WORD)) * WORD + (word(a, b) >>> 0);
      if (Number.isSafeInteger(result)) return result;
    }
    return toInt(wide(BigInt(a), BigInt(b)));
  };
  const onBits = (a: string, b: string): string => {
    if (a.length !== b.length) {
      throw new SmewError(
        'InvalidInput',
        `Cannot combine bit strings of different sizes (${a.length} and ${b.length})`,
      );
    }
    return Array.from(a, (bit, i) => word(Number(bit), Number(b[i]))).join('');
  };
  return [
    ...INTEGER_TYPES.map((type) => ({ parameters: { left: type, right: type }, returns: type, evaluate: onIntegers })),
    { parameters: { left: BIT, right: BIT }, returns: BIT, evaluate: onBits },
  ];
}

function requireNotNegative(value: Int, role: string): void {
  if (value < 0) throw new SmewError('OutOfRange', `Cannot left-shift ${role} negative number (${value})`);
}

function shiftLeft(x: Int, places: Int): Int {
  requireNotNegative(x, 'a');
  requireNotNegative(places, 'by a');
  return multiply(x, POWERS_OF_TWO[Math.min(Number(places), WIDEST)]);
}

function shiftRight(width: number, x: Int, places: Int): Int {
  if (places < 0 || places >= width) return 0;
  return typeof x === 'number' ? Math.floor(x / 2 ** Number(places)) : toInt(x >> BigInt(places));
}

function shiftBitsLeft(bits: string, places: number): string {
  requireNotNegative(places, 'by a');
  return bits.slice(places).padEnd(bits.length, '0');
}

function shiftBitsRight(bits: string, places: number): string {
  return bits.slice(0, places < 0 ? 0 : Math.max(bits.length - places, 0)).padStart(bits.length, '0');
}

function complement(type: IntegerType): ScalarSignature {
  const allOnes = isUnsignedType(type) ? INTEGER_RANGES[type.id].max : -1;
  return { parameters: { x: type }, returns: type, evaluate: (x: Int) => subtract(allOnes, x) };
}

function countOnes(bits: string): number {
  return bits.replaceAll('0', '').length;
}

function countOnesInWord(word: number): number {
  let count = 0;
  for (let rest = word | 0; rest !== 0; rest &= rest - 1) count++;
  return count;
}

function bitCount(type: IntegerType, x: Int): number {
  if (typeof x === 'number' && x >= 0) return countOnesInWord(x) + countOnesInWord(x / WORD);
  // All 128 bits of a HUGEINT are one more than a TINYINT holds, and wrap round as in DuckDB.
  return (countOnes(bitPattern(type, x).toString(2)) << 24) >> 24;
}

export const bitwiseFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: '&',
    description: 'Gives the bits that are set in both integers or bit strings.',
    example: '91 & 15',
    signatures: bitwise(
      (a, b) => a & b,
      (a, b) => a & b,
    ),
  },
  {
    kind: 'scalar',
    name: '|',
    description: 'Gives the bits that are set in either integer or bit string.',
    example: '32 | 3',
    signatures: bitwise(
      (a, b) => a | b,
      (a, b) => a | b,
    ),
  },
  {
    kind: 'scalar',
    name: 'xor',
    description: 'Gives the bits that are set in just one of two integers or bit strings.',
    example: 'xor(17, 5)',
    signatures: bitwise(
      (a, b) => a ^ b,
      (a, b) => a ^ b,
    ),
  },
  {
    kind: 'scalar',
    name: '~',
    description: 'Flips every bit of an integer or bit string.',
    example: '~15',
    signatures: [
      ...INTEGER_TYPES.map(complement),
      {
        parameters: { x: BIT },
        returns: BIT,
        evaluate: (bits: string) => Array.from(bits, (bit) => 1 - Number(bit)).join(''),
      },
    ],
  },
  {
    kind: 'scalar',
    name: '<<',
    description: 'Shifts bits to the left; an integer that would lose one overflows.',
    example: '1 << 4',
    signatures: [
      ...INTEGER_TYPES.map((type): ScalarSignature => ({
        parameters: { x: type, places: type },
        returns: type,
        prepare: (call) => checked(call, shiftLeft),
      })),
      { parameters: { x: BIT, places: INTEGER }, returns: BIT, evaluate: shiftBitsLeft },
    ],
  },
  {
    kind: 'scalar',
    name: '>>',
    description: 'Shifts bits to the right.',
    example: '8 >> 2',
    signatures: [
      ...INTEGER_TYPES.map((type) => {
        const width = bitWidthOf(type);
        const evaluate = (x: Int, places: Int): Int => shiftRight(width, x, places);
        return { parameters: { x: type, places: type }, returns: type, evaluate };
      }),
      { parameters: { x: BIT, places: INTEGER }, returns: BIT, evaluate: shiftBitsRight },
    ],
  },
  {
    kind: 'scalar',
    name: 'bit_count',
    description: 'Counts the bits that are set in an integer or bit string.',
    example: 'bit_count(31)',
    signatures: [
      ...SIGNED_TYPES.map((type) => ({
        parameters: { x: type },
        returns: TINYINT,
        evaluate: (x: Int) => bitCount(type, x),
      })),
      { parameters: { x: BIT }, returns: BIGINT, evaluate: countOnes },
    ],
  },
];
