import { notImplemented, SmewError } from '../../errors/error.js';
import { partReader } from '../../types/codec.js';
import { BIGINT, listType, type LogicalType, VARCHAR } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import type { Int, Value } from '../../types/value.js';
import {
  ANY,
  type Binding,
  type CallSite,
  type Evaluate,
  type FunctionRecord,
  listOf,
  type ScalarSignature,
  template,
} from '../record.js';
import type { List } from './arguments.js';
import { structExtractSignatures } from './structs.js';

const T = template('T');
const MAX_TEXT_POSITION = 2 ** 32;
const SURROGATE = /[\ud800-\udfff]/;

/** A position from 1, or from the end if negative. An empty list stands for a bound that was left out. */
type Bound = Int | List;

function elementAt<Element>(elements: ArrayLike<Element>, position: Int): Element | undefined {
  return position === 0
    ? undefined
    : elements[position > 0 ? Number(position) - 1 : elements.length + Number(position)];
}

function characterAt(text: string, position: Int): string {
  if (position >= MAX_TEXT_POSITION || position < -MAX_TEXT_POSITION) {
    throw new SmewError('OutOfRange', `A position in a string must be within ±${MAX_TEXT_POSITION}, not ${position}`);
  }
  return elementAt(SURROGATE.test(text) ? [...text] : text, position) ?? '';
}

/** The offsets at which a slice starts and stops. */
function span(length: number, begin: Bound, end: Bound): [start: number, stop: number] {
  const first = typeof begin === 'object' ? 1 : Number(begin);
  const last = typeof end === 'object' ? length : Number(end);
  const start = Math.max(first < 0 ? length + first : first - 1, 0);
  return [start, Math.max(start, last < 0 ? length + last + 1 : Math.min(last, length))];
}

function sliceList(list: List | Uint8Array, begin: Bound, end: Bound): Value {
  return list.slice(...span(list.length, begin, end));
}

function sliceText(text: string, begin: Bound, end: Bound): string {
  if (!SURROGATE.test(text)) return text.slice(...span(text.length, begin, end));
  const characters = [...text];
  return characters.slice(...span(characters.length, begin, end)).join('');
}

function sliceWithStep(list: List, begin: Bound, end: Bound, step: Int): List {
  if (step === 0) throw new SmewError('InvalidInput', 'Slice step cannot be zero');
  const elements =
    step > 0 ? list.slice(...span(list.length, begin, end)) : list.slice(...span(list.length, end, begin)).reverse();
  const stride = Math.abs(Number(step));
  return stride === 1 ? elements : elements.filter((_, i) => i % stride === 0);
}

function boundType(call: CallSite, index: number): LogicalType {
  const type = call.types[index];
  if (type.id !== 'LIST') return BIGINT;
  if ((call.arguments[index].constant() as List | null | undefined)?.length === 0) return type;
  throw new SmewError('Binder', 'The bounds of a slice must be integers');
}

function bindSlice(call: CallSite): Binding {
  const [given] = call.types;
  const type = given.id === 'ARRAY' ? listType(given.element) : given.id === 'JSON' ? VARCHAR : given;
  if (type.id !== 'LIST' && type.id !== 'VARCHAR' && type.id !== 'BLOB') {
    throw new SmewError('Binder', `Only lists, arrays and strings can be sliced, not ${typeToString(type)}`);
  }
  if (type.id !== 'LIST' && call.types.length > 3) throw notImplemented('A slice of a string with a step');
  return { returns: type, types: [type, boundType(call, 1), boundType(call, 2), ...call.types.slice(3)] };
}

const extractSignatures: readonly ScalarSignature[] = [
  {
    parameters: { list: listOf(T), index: BIGINT },
    returns: T,
    evaluate: (list: List, index: Int) => elementAt(list, index) ?? null,
    unpack: (call, index: Int) =>
      index === 0 ? undefined : partReader(call.types[0], Number(index) - (index > 0 ? 1 : 0)),
  },
  {
    parameters: { text: VARCHAR, index: BIGINT },
    returns: VARCHAR,
    evaluate: characterAt,
  },
];

export const subscriptFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'list_extract',
    aliases: ['list_element'],
    description: 'The element or character at a position, counted from 1, or from the end if negative.',
    example: 'list_extract([4, 5, 6], -1)',
    signatures: extractSignatures,
  },
  {
    kind: 'scalar',
    name: 'array_extract',
    description: 'What `value[index]` gives: an element of a list, a character of a string or a field of a struct.',
    example: "array_extract('smew', 2)",
    signatures: [...extractSignatures, ...structExtractSignatures],
  },
  {
    kind: 'scalar',
    name: 'list_slice',
    aliases: ['array_slice'],
    description: 'What `value[begin:end:step]` gives: the part of a list or string between two positions, inclusive.',
    example: 'list_slice([4, 5, 6, 7], 2, -2)',
    signatures: [
      {
        parameters: { list: ANY, begin: ANY, end: ANY },
        returns: ANY,
        bind: bindSlice,
        prepare: (call): Evaluate => (call.returns.id === 'VARCHAR' ? sliceText : sliceList),
      },
      {
        parameters: { list: ANY, begin: ANY, end: ANY, step: BIGINT },
        returns: ANY,
        bind: bindSlice,
        evaluate: sliceWithStep,
      },
    ],
  },
];
