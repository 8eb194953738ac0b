// Joining and repeating strings, BLOBs and lists.
import { commonType } from '../../casts/implicit.js';
import { SmewError } from '../../errors/error.js';
import { BIGINT, BLOB, listType, type LogicalType, NULL, VARCHAR } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import type { Int, Value } from '../../types/value.js';
import { ANY, type Binding, type CallSite, type Evaluate, type FunctionRecord, listOf, template } from '../record.js';
import { checkLength, scalar, signature } from './declare.js';

type List = readonly Value[];

function isList(type: LogicalType): boolean {
  return type.id === 'LIST' || type.id === 'ARRAY';
}

function commonList(types: readonly LogicalType[]): LogicalType {
  const lists = types.map((type) => (type.id === 'ARRAY' ? listType(type.element) : type));
  const fits = lists.every((type) => type.id === 'LIST' || type.id === 'NULL');
  const common = fits ? commonType(lists.map((type) => ({ type }))) : undefined;
  if (common) return common;
  throw new SmewError('Binder', `Cannot concatenate ${types.map(typeToString).join(' and ')}; add a cast`);
}

function bindConcat({ types }: CallSite): Binding {
  const returns = types.some(isList) ? commonList(types) : VARCHAR;
  return { returns, types: types.map(() => returns) };
}

function bindOperator(call: CallSite): Binding {
  if (call.types.some((type) => type.id === 'NULL')) return { returns: NULL, constant: null };
  return call.types.every((type) => type.id === 'BLOB') ? { returns: BLOB } : bindConcat(call);
}

function joinTexts(left: string, right: string): string {
  checkLength(left.length + right.length);
  return left + right;
}

function joinBlobs(left: Uint8Array, right: Uint8Array): Uint8Array {
  const joined = new Uint8Array(left.length + right.length);
  joined.set(left);
  joined.set(right, left.length);
  return joined;
}

function operatorFor({ id }: LogicalType): Evaluate {
  if (id === 'LIST') return (left: List, right: List) => [...left, ...right];
  return id === 'BLOB' ? joinBlobs : joinTexts;
}

function concatTexts(...texts: (string | null)[]): string {
  let result = '';
  for (const text of texts) if (text !== null) result = joinTexts(result, text);
  return result;
}

function concatWithSeparator(separator: string | null, ...texts: (string | null)[]): string | null {
  if (separator === null) return null;
  let result: string | undefined;
  for (const text of texts)
    if (text !== null) result = result === undefined ? text : joinTexts(joinTexts(result, separator), text);
  return result ?? '';
}

/** How many times to repeat something of a length: never fewer than none, and none for what is empty. */
function repeats(length: number, count: Int): number {
  const times = length === 0 ? 0 : Math.max(Number(count), 0);
  checkLength(length * times);
  return times;
}

function repeatBlob(blob: Uint8Array, count: Int): Uint8Array {
  const repeated = new Uint8Array(blob.length * repeats(blob.length, count));
  for (let start = 0; start < repeated.length; start += blob.length) repeated.set(blob, start);
  return repeated;
}

/** An element of a list takes a word of the heap, where a character takes a byte. */
const ELEMENT_SIZE = 8;

function repeatList(list: List, count: Int): List {
  return Array.from(
    { length: list.length * repeats(list.length * ELEMENT_SIZE, count) },
    (_, i) => list[i % list.length],
  );
}

export const concatFunctions: readonly FunctionRecord[] = [
  scalar('||', 'Two strings, BLOBs or lists joined; NULL if either is.', "'mer' || 'ganser'", {
    parameters: { left: ANY, right: ANY },
    returns: ANY,
    bind: bindOperator,
    prepare: ({ returns }) => operatorFor(returns),
  }),
  scalar('concat', 'Values joined as text, or lists joined into one, skipping NULLs.', "concat('duck', NULL, 7)", {
    parameters: { value: ANY },
    rest: ANY,
    returns: ANY,
    handlesNulls: true,
    bind: bindConcat,
    prepare: ({ returns }) =>
      returns.id === 'LIST' ? (...lists: (List | null)[]) => lists.flatMap((list) => list ?? []) : concatTexts,
  }),
  scalar('concat_ws', 'Values joined as text with a separator, skipping NULLs.', "concat_ws(', ', 'duck', NULL, 7)", {
    parameters: { separator: VARCHAR, value: ANY },
    rest: ANY,
    returns: VARCHAR,
    handlesNulls: true,
    bind: ({ types }) => ({ types: types.map(() => VARCHAR) }),
    evaluate: concatWithSeparator,
  }),
  scalar(
    'repeat',
    'A string, BLOB or list repeated a number of times.',
    "repeat('ab', 3)",
    signature({ text: VARCHAR, count: BIGINT }, VARCHAR, (text: string, count: Int) =>
      text.repeat(repeats(text.length, count)),
    ),
    signature({ blob: BLOB, count: BIGINT }, BLOB, repeatBlob),
    signature({ list: listOf(template('T')), count: BIGINT }, listOf(template('T')), repeatList),
  ),
];
