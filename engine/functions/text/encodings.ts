// UTF-8, Base64 and percent encoding.
import { SmewError } from '../../errors/error.js';
import { encodeText } from '../../types/byte-stream.js';
import { BLOB, VARCHAR } from '../../types/logical-type.js';
import type { FunctionRecord } from '../record.js';
import { scalar, signature } from './declare.js';

const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Over bytes as characters: a well-formed UTF-8 sequence; or else one stray byte. */
const SEQUENCE = new RegExp(
  [
    '([\\0-\\x7f]|[\\xc2-\\xdf][\\x80-\\xbf]',
    '(?:\\xe0[\\xa0-\\xbf]|\\xed[\\x80-\\x9f]|[\\xe1-\\xec\\xee\\xef][\\x80-\\xbf])[\\x80-\\xbf]',
    '(?:\\xf0[\\x90-\\xbf]|\\xf4[\\x80-\\x8f]|[\\xf1-\\xf3][\\x80-\\xbf])[\\x80-\\xbf]{2})',
    '[^]',
  ].join('|'),
  'g',
);
const REPAIRS = new Map([
  ['strict', undefined],
  ['replace', '?'],
  ['ignore', ''],
]);

function tryDecode(bytes: Uint8Array): string | undefined {
  try {
    // A copy, because browsers refuse to decode a view of shared memory.
    return strictDecoder.decode(bytes.slice());
  } catch {
    return undefined;
  }
}

function toByteString(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

function fromByteString(text: string): Uint8Array {
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}

function decode(bytes: Uint8Array, mode = 'strict'): string {
  const text = tryDecode(bytes);
  if (text !== undefined) return text;
  const repair = REPAIRS.get(mode.toLowerCase());
  if (repair === undefined) {
    throw new SmewError('Conversion', "The BLOB is not valid UTF-8; pass 'replace' or 'ignore' to decode it anyway");
  }
  return decode(fromByteString(toByteString(bytes).replace(SEQUENCE, (_, valid?: string) => valid ?? repair)));
}

function fromBase64(text: string): Uint8Array {
  if (text.length % 4 !== 0 || !/^[A-Za-z\d+/]*={0,2}$/.test(text)) {
    throw new SmewError('Conversion', `"${text}" is not Base64, which has groups of four letters, digits, + and /`);
  }
  return fromByteString(atob(text));
}

function urlEncode(text: string): string {
  const escape = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return toByteString(encodeText(text)).replace(/[^\w.~-]/g, escape);
}

function urlDecode(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    const decoded = tryDecode(Uint8Array.from(escapes.slice(1).split('%'), (digits) => parseInt(digits, 16)));
    if (decoded === undefined) throw new SmewError('InvalidInput', `The escapes ${escapes} are not valid UTF-8`);
    return decoded;
  });
}

export const encodingFunctions: readonly FunctionRecord[] = [
  scalar(
    'encode',
    'The bytes of the text as UTF-8.',
    "encode('héron')",
    signature({ text: VARCHAR }, BLOB, encodeText),
  ),
  scalar(
    'decode',
    "The text that UTF-8 bytes stand for. Bad bytes are an error, unless the mode is 'replace' or 'ignore'.",
    "decode('h\\xC3\\xA9ron'::BLOB)",
    signature({ blob: BLOB }, VARCHAR, decode),
    signature({ blob: BLOB, mode: VARCHAR }, VARCHAR, decode),
  ),
  scalar(
    'to_base64 base64',
    'A BLOB in Base64.',
    "to_base64('smew'::BLOB)",
    signature({ blob: BLOB }, VARCHAR, (blob: Uint8Array) => btoa(toByteString(blob))),
  ),
  scalar(
    'from_base64',
    'The bytes that Base64 text stands for.',
    "from_base64('c21ldw==')",
    signature({ text: VARCHAR }, BLOB, fromBase64),
  ),
  scalar(
    'url_encode',
    'The text with percent escapes, fit to be part of a URL.',
    "url_encode('a b&c')",
    signature({ text: VARCHAR }, VARCHAR, urlEncode),
  ),
  scalar(
    'url_decode',
    'The text with its percent escapes resolved.',
    "url_decode('a%20b%26c')",
    signature({ text: VARCHAR }, VARCHAR, urlDecode),
  ),
];
