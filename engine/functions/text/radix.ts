// Numbers and bytes in hexadecimal, binary and other bases.
import { SmewError } from '../../errors/error.js';
import { encodeText } from '../../types/byte-stream.js';
import { BIGINT, BIGNUM, BLOB, HUGEINT, INTEGER, UBIGINT, UHUGEINT, VARCHAR } from '../../types/logical-type.js';
import { bitWidthOf } from '../../types/traits.js';
import type { Int } from '../../types/value.js';
import type { FunctionRecord, ScalarSignature } from '../record.js';
import { scalar, signature } from './declare.js';

interface Radix {
  readonly base: number;
  readonly digitsPerByte: number;
  readonly stranger: RegExp;
}

const HEXADECIMAL: Radix = { base: 16, digitsPerByte: 2, stranger: /[^\da-f]/iu };
const BINARY: Radix = { base: 2, digitsPerByte: 8, stranger: /[^01]/u };
const MAX_PADDING = 64;

const HEXADECIMAL_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** In lower case. */
export function hexadecimal(bytes: Uint8Array): string {
  let digits = '';
  for (const byte of bytes) digits += HEXADECIMAL_PAIRS[byte];
  return digits;
}

function bytesToDigits(bytes: Uint8Array, radix: Radix): string {
  if (radix === HEXADECIMAL) return hexadecimal(bytes).toUpperCase();
  return Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0')).join('');
}

function digitsToBytes(digits: string, { base, digitsPerByte, stranger }: Radix): Uint8Array {
  const found = stranger.exec(digits);
  if (found) throw new SmewError('InvalidInput', `'${found[0]}' is not a digit in base ${base}`);
  const length = Math.ceil(digits.length / digitsPerByte);
  const padded = digits.padStart(length * digitsPerByte, '0');
  return new Uint8Array(length).map((_, i) => parseInt(padded.slice(i * digitsPerByte, (i + 1) * digitsPerByte), base));
}

/** DuckDB's layout: three bytes of length with the top bit set, then the magnitude, all inverted when negative. */
function bignumBytes(value: Int): Uint8Array {
  const magnitude = digitsToBytes((value < 0 ? -value : value).toString(16), HEXADECIMAL);
  const { length } = magnitude;
  return Uint8Array.from([0x80 | (length >> 16), length >> 8, length, ...magnitude], (byte) =>
    value < 0 ? ~byte : byte,
  );
}

function digitSignatures(radix: Radix): ScalarSignature[] {
  return [
    signature({ text: VARCHAR }, VARCHAR, (text: string) => bytesToDigits(encodeText(text), radix)),
    signature({ number: BIGNUM }, VARCHAR, (number: Int) => bytesToDigits(bignumBytes(number), radix)),
    ...[BIGINT, UBIGINT, HUGEINT, UHUGEINT].map((type) =>
      signature({ number: type }, VARCHAR, (number: Int) =>
        (number < 0 ? BigInt.asUintN(bitWidthOf(type), BigInt(number)) : number).toString(radix.base).toUpperCase(),
      ),
    ),
  ];
}

function toBase(number: Int, base: number, length = 0): string {
  if (number < 0) throw new SmewError('InvalidInput', 'to_base takes a number that is not negative');
  if (base < 2 || base > 36) throw new SmewError('InvalidInput', 'to_base takes a base from 2 to 36');
  if (length < 0 || length > MAX_PADDING) {
    throw new SmewError('InvalidInput', `to_base takes a length from 0 to ${MAX_PADDING}`);
  }
  return BigInt(number).toString(base).toUpperCase().padStart(length, '0');
}

export const radixFunctions: readonly FunctionRecord[] = [
  scalar(
    'hex to_hex',
    'A number, or the bytes of a string or BLOB, in hexadecimal.',
    'hex(255)',
    ...digitSignatures(HEXADECIMAL),
    signature({ blob: BLOB }, VARCHAR, (blob: Uint8Array) => bytesToDigits(blob, HEXADECIMAL)),
  ),
  scalar('bin to_binary', 'A number, or the bytes of a string, in binary.', 'bin(5)', ...digitSignatures(BINARY)),
  scalar(
    'unhex from_hex',
    'The bytes that hexadecimal digits stand for.',
    "unhex('2A2B')",
    signature({ digits: VARCHAR }, BLOB, (digits: string) => digitsToBytes(digits, HEXADECIMAL)),
  ),
  scalar(
    'unbin from_binary',
    'The bytes that binary digits stand for.',
    "unbin('00101010')",
    signature({ digits: VARCHAR }, BLOB, (digits: string) => digitsToBytes(digits, BINARY)),
  ),
  scalar(
    'to_base',
    'A number in a base from 2 to 36, padded with zeros to a length.',
    'to_base(255, 16, 4)',
    signature({ number: BIGINT, radix: INTEGER }, VARCHAR, toBase),
    signature({ number: BIGINT, radix: INTEGER, min_length: INTEGER }, VARCHAR, toBase),
  ),
];
