import { castFunction } from '../../casts/cast.js';
import { SmewError } from '../../errors/error.js';
import { BIT, INTEGER, VARCHAR } from '../../types/logical-type.js';
import type { FunctionRecord } from '../record.js';

/** Well within the longest string that JS engines hold. */
const MAX_BITS = 2 ** 28;

function padBits(bits: string, length: number): string {
  if (length >= bits.length && length <= MAX_BITS) return bits.padStart(length, '0');
  throw new SmewError('InvalidInput', `The length must be between ${bits.length} and ${MAX_BITS}, not ${length}`);
}

function checkIndex(bits: string, index: number): number {
  if (index >= 0 && index < bits.length) return index;
  throw new SmewError('OutOfRange', `The bit index ${index} is outside the range 0 to ${bits.length - 1}`);
}

function setBit(bits: string, index: number, bit: number): string {
  if (bit !== 0 && bit !== 1) throw new SmewError('InvalidInput', `The new bit must be 0 or 1, not ${bit}`);
  return `${bits.slice(0, checkIndex(bits, index))}${bit}${bits.slice(index + 1)}`;
}

export const bitStringFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'bitstring',
    description: 'Pads a bit string with leading zeros to `length` bits.',
    example: "bitstring('1010', 7)",
    signatures: [
      {
        parameters: { bits: VARCHAR, length: INTEGER },
        returns: BIT,
        prepare() {
          const toBits = castFunction(VARCHAR, BIT);
          return (text: string, length: number) => padBits(toBits(text) as string, length);
        },
      },
      { parameters: { bits: BIT, length: INTEGER }, returns: BIT, evaluate: padBits },
    ],
  },
  {
    kind: 'scalar',
    name: 'get_bit',
    description: 'Gives the bit at `index`, counting from 0 on the left.',
    example: "get_bit('0110010'::BIT, 2)",
    signatures: [
      {
        parameters: { bits: BIT, index: INTEGER },
        returns: INTEGER,
        evaluate: (bits: string, index: number) => Number(bits[checkIndex(bits, index)]),
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'set_bit',
    description: 'Gives a bit string with the bit at `index` replaced, counting from 0 on the left.',
    example: "set_bit('0110010'::BIT, 2, 0)",
    signatures: [{ parameters: { bits: BIT, index: INTEGER, bit: INTEGER }, returns: BIT, evaluate: setBit }],
  },
  {
    kind: 'scalar',
    name: 'bit_position',
    description: 'Gives the position, from 1, at which `part` first occurs in a bit string, or 0.',
    example: "bit_position('010'::BIT, '1110101'::BIT)",
    signatures: [
      {
        parameters: { part: BIT, bits: BIT },
        returns: INTEGER,
        evaluate: (part: string, bits: string) => bits.indexOf(part) + 1,
      },
    ],
  },
];
