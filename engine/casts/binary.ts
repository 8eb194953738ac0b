// Casts of BLOB, BIT and UUID.
import { toInt } from '../types/integer.js';
import type { LogicalType } from '../types/logical-type.js';
import { bitWidthOf, isFloatType, isUnsignedType } from '../types/traits.js';
import type { Int } from '../types/value.js';
import type { Conversion } from './conversion.js';

const BACKSLASH = 0x5c;
const UUID_BYTES = 16;
const CANONICAL_UUID = /^[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}$/;

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));
const BYTE_TEXTS = HEX_PAIRS.map((pair, byte) => {
  const character = String.fromCharCode(byte);
  return byte >= 0x20 && byte <= 0x7e && !`\\'"`.includes(character) ? character : `\\x${pair.toUpperCase()}`;
});

const scratch = new DataView(new ArrayBuffer(8));

export function binaryConversion(from: LogicalType, to: LogicalType): Conversion | undefined {
  switch (`${from.id} to ${to.id}`) {
    case 'VARCHAR to BLOB':
      return parseBlob;
    case 'VARCHAR to BIT':
      return (text: string) => (/^[01]+$/.test(text) ? text : undefined);
    case 'VARCHAR to UUID':
      return parseUuid;
    case 'BLOB to BIT':
      return (bytes: Uint8Array) => (bytes.length === 0 ? undefined : bytesToBits(bytes));
    case 'BIT to BLOB':
      return bitsToBytes;
    case 'BLOB to UUID':
      return (bytes: Uint8Array) => (bytes.length === UUID_BYTES ? bytesToUuid(bytes) : undefined);
    case 'UUID to BLOB':
      return uuidToBytes;
  }
  if (to.id === 'BIT' && bitWidthOf(from) > 0) {
    const width = bitWidthOf(from);
    return (value: Int) => bitPattern(from, value).toString(2).padStart(width, '0');
  }
  if (from.id === 'BIT' && bitWidthOf(to) > 0) {
    const width = bitWidthOf(to);
    return (bits: string) => (bits.length > width ? undefined : fromBitPattern(to, BigInt(`0b${bits}`)));
  }
  return undefined;
}

export function formatBlob(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += BYTE_TEXTS[byte];
  return text;
}

/** ASCII stands for itself, and `\xAB` for any byte. */
function parseBlob(text: string): Uint8Array | undefined {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    let code = text.charCodeAt(i);
    if (code > 0x7f) return undefined;
    if (code === BACKSLASH) {
      if (!/^x[0-9a-fA-F]{2}$/.test(text.slice(i + 1, i + 4))) return undefined;
      code = parseInt(text.slice(i + 2, i + 4), 16);
      i += 3;
    }
    bytes[length++] = code;
  }
  return length === bytes.length ? bytes : bytes.slice(0, length);
}

/** Takes 32 hexadecimal digits, with hyphens anywhere and optional braces. */
function parseUuid(text: string): string | undefined {
  if (CANONICAL_UUID.test(text)) return text;
  const inner = text.startsWith('{') && text.endsWith('}') ? text.slice(1, -1) : text;
  const digits = inner.replaceAll('-', '').toLowerCase();
  return /^[0-9a-f]{32}$/.test(digits) ? hyphenate(digits) : undefined;
}

function hyphenate(digits: string): string {
  return `${digits.slice(0, 8)}-${digits.slice(8, 12)}-${digits.slice(12, 16)}-${digits.slice(16, 20)}-${digits.slice(20)}`;
}

export function bytesToUuid(bytes: Uint8Array): string {
  let digits = '';
  for (const byte of bytes) digits += HEX_PAIRS[byte];
  return hyphenate(digits);
}

export function uuidToBytes(uuid: string): Uint8Array {
  const digits = uuid.replaceAll('-', '');
  return Uint8Array.from({ length: UUID_BYTES }, (_, i) => parseInt(digits.slice(2 * i, 2 * i + 2), 16));
}

function bytesToBits(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0')).join('');
}

/** Pads on the left to whole bytes, with `padding` bits. */
export function bitsToBytes(bits: string, padding = '0'): Uint8Array {
  const length = Math.ceil(bits.length / 8);
  const padded = bits.padStart(8 * length, padding);
  return Uint8Array.from({ length }, (_, i) => parseInt(padded.slice(8 * i, 8 * i + 8), 2));
}

/** The bits of a BOOLEAN, integer (in two's complement) or float, as an unsigned number. */
export function bitPattern(type: LogicalType, value: Int | boolean): bigint {
  if (!isFloatType(type)) return BigInt.asUintN(bitWidthOf(type), BigInt(value));
  if (type.id === 'FLOAT') {
    scratch.setFloat32(0, Number(value));
    return BigInt(scratch.getUint32(0));
  }
  scratch.setFloat64(0, Number(value));
  return scratch.getBigUint64(0);
}

export function fromBitPattern(type: LogicalType, pattern: bigint): Int | boolean {
  if (type.id === 'BOOLEAN') return pattern !== 0n;
  if (!isFloatType(type)) return toInt(isUnsignedType(type) ? pattern : BigInt.asIntN(bitWidthOf(type), pattern));
  scratch.setBigUint64(0, pattern);
  return type.id === 'FLOAT' ? scratch.getFloat32(4) : scratch.getFloat64(0);
}
