// Finding one string in another, and splitting at it.
import { commonType } from '../../casts/implicit.js';
import { SmewError } from '../../errors/error.js';
import type { Unpack } from '../../types/codec.js';
import { comparator } from '../../types/compare.js';
import { BIGINT, BOOLEAN, listType, type LogicalType, structType, VARCHAR } from '../../types/logical-type.js';
import type { Int, MapEntry, Value } from '../../types/value.js';
import {
  ANY,
  anyOf,
  type Binding,
  type ByteKernel,
  type CallSite,
  type FunctionRecord,
  listOf,
  mapOf,
  type ScalarSignature,
  template,
} from '../record.js';
import { byteMatcher, bytePosition, Finder } from './byte-search.js';
import { byteCutter } from './byte-shapes.js';
import { codePointLength } from './code-points.js';
import { collationFolder, collationOf } from './collation.js';
import { scalar, signature } from './declare.js';

const SEARCH = { text: VARCHAR, search: VARCHAR };

/** A search that honours its arguments' collation. */
function collated(
  returns: LogicalType,
  find: (text: string, search: string) => Value,
  inBytes: (search: string) => Unpack | ByteKernel,
): ScalarSignature {
  return {
    parameters: SEARCH,
    returns,
    bind: (call) => ({ data: collationOf(call) }),
    prepare: ({ data }) => {
      if (data === undefined) return find;
      const fold = collationFolder(data as string);
      return (text: string, search: string) => find(fold(text), fold(search));
    },
    unpack: ({ data }, search: string) => (data === undefined ? inBytes(search) : undefined),
  };
}

function position(text: string, search: string): number {
  const index = text.indexOf(search);
  return index <= 0 ? index + 1 : codePointLength(text.slice(0, index)) + 1;
}

function membership<Item>(keyOf: (item: Item) => Value): ScalarSignature['prepare'] {
  return ({ types }) => {
    const compare = comparator(types[1]);
    return (items: readonly Item[], wanted: Value) => items.some((item) => compare(keyOf(item), wanted) === 0);
  };
}

function bindStructMembership({ types: [struct, wanted] }: CallSite): Binding {
  const fields = struct.id === 'STRUCT' ? struct.fields : [];
  if (fields.some(({ name }) => name !== '')) throw new SmewError('Binder', 'contains takes only an unnamed struct');
  const common = commonType([...fields, { type: wanted }], 'equality');
  return { types: [structType(fields.map(() => ({ name: '', type: common }))), common] };
}

function split(text: string, separator: string): string[] {
  if (separator === '') return text === '' ? [''] : Array.from(text);
  // String.split is a call into the runtime, which takes three times as long as this on short text.
  const pieces: string[] = [];
  let start = 0;
  for (let end; (end = text.indexOf(separator, start)) >= 0; start = end + separator.length)
    pieces.push(text.slice(start, end));
  pieces.push(text.slice(start));
  return pieces;
}

function splitPart(text: string, separator: string, index: Int): string {
  if (index === 0) return '';
  if (index < 0 || separator === '') return split(text, separator).at(Number(index) - (index > 0 ? 1 : 0)) ?? '';
  let start = 0;
  for (let piece = 1; piece < index; piece++) {
    const found = text.indexOf(separator, start);
    if (found < 0) return '';
    start = found + separator.length;
  }
  const end = text.indexOf(separator, start);
  return text.slice(start, end < 0 ? text.length : end);
}

function bytePart(separator: string, index: number): ByteKernel {
  const finder = new Finder(separator);
  return byteCutter((bytes, span) => {
    let found = finder.find(bytes, span.start, span.end);
    for (let piece = 1; piece < index && span.start < span.end; piece++) {
      span.start = found < 0 ? span.end : found + finder.length;
      found = finder.find(bytes, span.start, span.end);
    }
    if (found >= 0) span.end = found;
  });
}

export const searchFunctions: readonly FunctionRecord[] = [
  scalar(
    'contains',
    'Whether a string holds another, a list or unnamed struct holds a value, or a map holds a key.',
    "contains('merganser', 'gan')",
    collated(
      BOOLEAN,
      (text, search) => text.includes(search),
      (search) => byteMatcher(['', search, '']),
    ),
    {
      parameters: { list: listOf(template('T')), value: template('T') },
      returns: BOOLEAN,
      prepare: membership((element: Value) => element),
    },
    {
      parameters: { map: mapOf(template('K'), template('V')), key: template('K') },
      returns: BOOLEAN,
      prepare: membership(([key]: MapEntry) => key),
    },
    {
      parameters: { struct: anyOf('STRUCT'), value: ANY },
      returns: BOOLEAN,
      bind: bindStructMembership,
      prepare: membership((field: Value) => field),
    },
  ),
  scalar(
    'instr strpos position',
    'Where a string first occurs in the text, counted from 1, or 0 if it does not.',
    "instr('merganser', 'gan')",
    collated(BIGINT, position, bytePosition),
  ),
  scalar(
    'starts_with ^@',
    'Whether the text starts with a string.',
    "starts_with('merganser', 'mer')",
    collated(
      BOOLEAN,
      (text, search) => text.startsWith(search),
      (search) => byteMatcher([search, '']),
    ),
  ),
  scalar('prefix', 'Whether the text starts with a string, whatever their collation.', "prefix('merganser', 'mer')", {
    ...signature(SEARCH, BOOLEAN, (text: string, search: string) => text.startsWith(search)),
    unpack: (_, search: string) => byteMatcher([search, '']),
  }),
  scalar('ends_with suffix', 'Whether the text ends with a string.', "ends_with('merganser', 'ser')", {
    ...signature(SEARCH, BOOLEAN, (text: string, search: string) => text.endsWith(search)),
    unpack: (_, search: string) => byteMatcher(['', search]),
  }),
  scalar(
    'string_split str_split split string_to_array',
    'The pieces between the separators.',
    "string_split('a,b', ',')",
    {
      parameters: { text: VARCHAR, separator: VARCHAR },
      returns: listType(VARCHAR),
      handlesNulls: true,
      evaluate: (text: string | null, separator: string | null) =>
        text === null ? null : separator === null ? [text] : split(text, separator),
    },
  ),
  scalar(
    'split_part',
    'One piece between the separators, counted from 1 or, when negative, from the end; empty if there is none.',
    "split_part('a,b,c', ',', 2)",
    {
      ...signature({ string: VARCHAR, delimiter: VARCHAR, position: BIGINT }, VARCHAR, splitPart),
      unpack: (_, separator: string, index: Int) =>
        separator !== '' && index > 0 ? bytePart(separator, Number(index)) : undefined,
    },
  ),
];
