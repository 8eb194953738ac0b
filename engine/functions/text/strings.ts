// Measuring, cutting and reshaping strings.
import { SmewError } from '../../errors/error.js';
import { decodeText, encodeText } from '../../types/byte-stream.js';
import { lengthReader } from '../../types/codec.js';
import { BIGINT, BIT, BLOB, INTEGER, VARCHAR } from '../../types/logical-type.js';
import type { Int, Value } from '../../types/value.js';
import {
  ANY,
  type BoundFunction,
  type ByteKernel,
  type FunctionRecord,
  listOf,
  type ScalarSignature,
} from '../record.js';
import { byteCase, byteMeasure, byteSubstring, byteSuffix } from './byte-shapes.js';
import {
  byteLength,
  codePointLength,
  codePoints,
  graphemes,
  leftOf,
  rightOf,
  sliceUnits,
  substring,
  substringOf,
} from './code-points.js';
import { checkLength, scalar, signature } from './declare.js';
import { lowerCase, stripAccents, upperCase } from './letters.js';

const TEXT = { text: VARCHAR };
const COUNTED = { text: VARCHAR, count: BIGINT };
/** Unicode's space separators. Tabs and line breaks are not among them. */
const SPACES = ' \u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000';

function trim(text: string, characters: string, left: boolean, right: boolean): string {
  const units = codePoints(text);
  let start = 0;
  let end = units.length;
  while (left && start < end && characters.includes(units[start])) start++;
  while (right && start < end && characters.includes(units[end - 1])) end--;
  return sliceUnits(units, start, end);
}

function trimFunction(name: string, where: string, left: boolean, right: boolean): FunctionRecord {
  return scalar(
    name,
    `The text without spaces, or the given characters, at ${where}.`,
    `${name}('--duck--', '-')`,
    signature(TEXT, VARCHAR, (text: string) => trim(text, SPACES, left, right)),
    signature({ ...TEXT, characters: VARCHAR }, VARCHAR, (text: string, characters: string) =>
      trim(text, characters, left, right),
    ),
  );
}

function padFunction(name: string, where: string, join: (text: string, padding: string) => string): FunctionRecord {
  const pad = (text: string, length: number, fill: string): string => {
    const units = codePoints(text);
    const missing = length - units.length;
    if (missing <= 0) return sliceUnits(units, 0, length);
    if (fill === '') throw new SmewError('InvalidInput', `${name} needs at least one character to pad with`);
    const fillUnits = codePoints(fill);
    const repeats = Math.floor(missing / fillUnits.length);
    checkLength(text.length + (repeats + 1) * fill.length);
    return join(text, fill.repeat(repeats) + sliceUnits(fillUnits, 0, missing % fillUnits.length));
  };
  return scalar(
    name,
    `The text cut to a length, or filled up to it at the ${where}.`,
    `${name}('7', 3, '0')`,
    signature({ ...TEXT, length: INTEGER, fill: VARCHAR }, VARCHAR, pad),
  );
}

function substringSignatures(cut: (text: string, start: Int, length?: Int) => string): ScalarSignature[] {
  return [
    signature({ ...TEXT, start: BIGINT, length: BIGINT }, VARCHAR, cut),
    signature({ ...TEXT, start: BIGINT }, VARCHAR, cut),
  ];
}

/** A count that a cut of bytes takes. Others count from the end, or are errors. */
function isForward(count: Int): count is number {
  return typeof count === 'number' && count >= 0 && count < 2 ** 30;
}

function unpackSubstring(_: BoundFunction, start: Int, length?: Int): ByteKernel | undefined {
  if (!isForward(start) || start === 0) return undefined;
  return length === undefined || isForward(length) ? byteSubstring(start - 1, length) : undefined;
}

function replace(text: string, search: string, replacement: string): string {
  if (search === '') return text;
  let result = '';
  let start = 0;
  for (let end; (end = text.indexOf(search, start)) >= 0; start = end + search.length) {
    checkLength(result.length + replacement.length + text.length - start - search.length);
    result += text.slice(start, end) + replacement;
  }
  return result + text.slice(start);
}

function reverse(text: string): string {
  const units = graphemes(text);
  if (typeof units !== 'string') return units.toReversed().join('');
  return decodeText(encodeText(text).reverse(), 0, text.length);
}

function translate(text: string, from: string, to: string): string {
  const [sources, targets] = [codePoints(from), codePoints(to)];
  let result = '';
  for (const character of text) {
    const index = sources.indexOf(character);
    result += index < 0 ? character : (targets[index] ?? '');
  }
  return result;
}

function fromCodePoint(code: number): string {
  if (code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
  throw new SmewError('InvalidInput', `${code} is not the code point of a Unicode character`);
}

export const stringFunctions: readonly FunctionRecord[] = [
  scalar(
    'length len char_length character_length',
    'The number of characters in a string, bits in a BIT or elements in a list.',
    "length('héron')",
    { ...signature(TEXT, BIGINT, codePointLength), unpack: () => byteMeasure('codePoints') },
    signature({ bits: BIT }, BIGINT, (bits: string) => bits.length),
    { ...signature({ list: listOf(ANY) }, BIGINT, (list: readonly Value[]) => list.length), unpack: lengthReader },
  ),
  scalar(
    'length_grapheme',
    'The number of characters as a reader sees them.',
    "length_grapheme('🇫🇷')",
    signature(TEXT, BIGINT, (text: string) => graphemes(text).length),
  ),
  scalar('strlen', 'The number of bytes in the text as UTF-8.', "strlen('héron')", {
    ...signature(TEXT, BIGINT, byteLength),
    unpack: () => byteMeasure('bytes'),
  }),
  scalar(
    'bit_length',
    'The number of bits in a BIT, or in text as UTF-8.',
    "bit_length('héron')",
    signature(TEXT, BIGINT, (text: string) => byteLength(text) * 8),
    signature({ bits: BIT }, BIGINT, (bits: string) => bits.length),
  ),
  scalar(
    'octet_length',
    'The number of bytes in a BLOB or BIT.',
    "octet_length('\\xAA\\xBB'::BLOB)",
    signature({ blob: BLOB }, BIGINT, (blob: Uint8Array) => blob.length),
    signature({ bits: BIT }, BIGINT, (bits: string) => Math.ceil(bits.length / 8)),
  ),
  scalar(
    'substring substr',
    'The characters from a position on, counted from 1 or, when negative, from the end.',
    "substring('merganser', 4, 3)",
    ...substringSignatures(substring).map((each) => ({ ...each, unpack: unpackSubstring })),
  ),
  scalar(
    'substring_grapheme',
    'As substring, counting characters as a reader sees them.',
    "substring_grapheme('🇫🇷🇯🇵', 2, 1)",
    ...substringSignatures((text, start, length) => substringOf(graphemes(text), start, length)),
  ),
  scalar(
    'left',
    'The first characters or, for a negative count, all but that many at the end.',
    "left('merganser', 3)",
    {
      ...signature(COUNTED, VARCHAR, (text: string, count: Int) => leftOf(codePoints(text), count)),
      unpack: (_, count: Int) => (isForward(count) ? byteSubstring(0, count) : undefined),
    },
  ),
  scalar(
    'right',
    'The last characters or, for a negative count, all but that many at the start.',
    "right('merganser', 3)",
    {
      ...signature(COUNTED, VARCHAR, (text: string, count: Int) => rightOf(codePoints(text), count)),
      unpack: (_, count: Int) => (isForward(count) ? byteSuffix(count) : undefined),
    },
  ),
  scalar(
    'left_grapheme',
    'As left, counting characters as a reader sees them.',
    "left_grapheme('🇫🇷🇯🇵', 1)",
    signature(COUNTED, VARCHAR, (text: string, count: Int) => leftOf(graphemes(text), count)),
  ),
  scalar(
    'right_grapheme',
    'As right, counting characters as a reader sees them.',
    "right_grapheme('🇫🇷🇯🇵', 1)",
    signature(COUNTED, VARCHAR, (text: string, count: Int) => rightOf(graphemes(text), count)),
  ),
  trimFunction('trim', 'either end', true, true),
  trimFunction('ltrim', 'its start', true, false),
  trimFunction('rtrim', 'its end', false, true),
  padFunction('lpad', 'start', (text, padding) => padding + text),
  padFunction('rpad', 'end', (text, padding) => text + padding),
  scalar('lower lcase', 'The text in lower case.', "lower('Smew')", {
    ...signature(TEXT, VARCHAR, lowerCase),
    unpack: () => byteCase('lower'),
  }),
  scalar('upper ucase', 'The text in upper case.', "upper('Smew')", {
    ...signature(TEXT, VARCHAR, upperCase),
    unpack: () => byteCase('upper'),
  }),
  scalar(
    'strip_accents',
    'The text without accents.',
    "strip_accents('héron')",
    signature(TEXT, VARCHAR, stripAccents),
  ),
  scalar(
    'nfc_normalize',
    "The text in Unicode's composed normal form.",
    "nfc_normalize('e' || chr(769))",
    signature(TEXT, VARCHAR, (text: string) => text.normalize('NFC')),
  ),
  scalar(
    'reverse',
    'The characters, as a reader sees them, in the opposite order.',
    "reverse('smew')",
    signature(TEXT, VARCHAR, reverse),
  ),
  scalar(
    'replace',
    'The text with every occurrence of one string replaced by another.',
    "replace('a-b-c', '-', '+')",
    signature({ ...TEXT, search: VARCHAR, replacement: VARCHAR }, VARCHAR, replace),
  ),
  scalar(
    'translate',
    'The text with each character of one set replaced by its counterpart in another, or dropped if it has none.',
    "translate('12-34', '13-', 'ac')",
    signature({ ...TEXT, from: VARCHAR, to: VARCHAR }, VARCHAR, translate),
  ),
  scalar(
    'ascii',
    'The code point of the first character, or 0 for empty text.',
    "ascii('a')",
    signature(TEXT, INTEGER, (text: string) => text.codePointAt(0) ?? 0),
  ),
  scalar(
    'unicode ord',
    'The code point of the first character, or -1 for empty text.',
    "unicode('é')",
    signature(TEXT, INTEGER, (text: string) => text.codePointAt(0) ?? -1),
  ),
  scalar('chr', 'The character with a code point.', 'chr(233)', signature({ code: INTEGER }, VARCHAR, fromCodePoint)),
];
