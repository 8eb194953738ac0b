import { SmewError } from '../../errors/error.js';
import { BIGINT } from '../../types/logical-type.js';
import type { Int, Value } from '../../types/value.js';
import { type Compare, ordering } from '../nested/ordering.js';
import { type AggregateSignature, type Aggregator, ANY, type FunctionRecord, listOf, template } from '../record.js';
import { folding } from './states.js';

const T = template('T');
const MAX_KEPT = 1_000_000;

/** Whether a row with this value and sort key takes part. */
type Admits = (value: Value, key: Value) => boolean;

interface Best {
  found: boolean;
  value: Value;
  key: Value;
}

/** The value whose key sorts first; the earliest of several. */
function best(compare: Compare, admits: Admits): Aggregator<Best> {
  const offer = (state: Best, value: Value, key: Value): Best => {
    if (admits(value, key) && (!state.found || compare(key, state.key) < 0)) {
      state.found = true;
      state.value = value;
      state.key = key;
    }
    return state;
  };
  return {
    start: () => ({ found: false, value: null, key: null }),
    update: offer,
    merge: (state, other) => (other.found ? offer(state, other.value, other.key) : state),
    finish: (state) => state.value,
  };
}

type Candidate = readonly [value: Value, key: Value];

interface Leaders {
  limit: number;
  /** Cut back to the best `limit` whenever it has doubled. */
  candidates: Candidate[];
  /** The last candidate that the latest cut kept. A row must beat it to be of interest. */
  cutoff: Candidate | undefined;
}

function checkLimit(name: string, limit: Int | null): number {
  if (limit !== null && limit > 0 && limit < MAX_KEPT) return Number(limit);
  throw new SmewError('InvalidInput', `The n of ${name} must be from 1 to ${MAX_KEPT - 1}, but is ${limit ?? 'NULL'}`);
}

/** The values whose keys sort first, in order. Its rows are a value, a key and how many to keep. */
function leaders(name: string, compare: Compare, admits: Admits): Aggregator<Leaders> {
  const ranked = (state: Leaders): Candidate[] =>
    state.candidates.toSorted((a, b) => compare(a[1], b[1])).slice(0, state.limit);
  const offer = (state: Leaders, value: Value, key: Value): void => {
    if (state.cutoff && compare(key, state.cutoff[1]) >= 0) return;
    if (state.candidates.push([value, key]) < 2 * state.limit + 16) return;
    state.candidates = ranked(state);
    state.cutoff = state.candidates.at(-1);
  };
  return {
    start: () => ({ limit: 0, candidates: [], cutoff: undefined }),
    update(state, value: Value, key: Value, limit: Int | null) {
      if (!admits(value, key)) return state;
      state.limit ||= checkLimit(name, limit);
      offer(state, value, key);
      return state;
    },
    merge(state, other) {
      state.limit ||= other.limit;
      for (const candidate of other.candidates) offer(state, ...candidate);
      return state;
    },
    finish: (state) => (state.limit === 0 ? null : ranked(state).map(([value]) => value)),
  };
}

const neitherNull: Admits = (value, key) => value !== null && key !== null;

function extremeSignatures(primitive: 'minimum' | 'maximum'): AggregateSignature[] {
  const descending = primitive === 'maximum';
  return [
    {
      parameters: { value: T },
      returns: T,
      primitive,
      prepare(call) {
        const compare = ordering(call.types[0], descending);
        return folding<Value>((a, b) => (compare(b, a) < 0 ? b : a));
      },
    },
    {
      parameters: { value: T, n: BIGINT },
      returns: listOf(T),
      handlesNulls: true,
      prepare(call) {
        const top = leaders(call.name, ordering(call.types[0], descending), neitherNull);
        return { ...top, update: (state: Leaders, value, limit) => top.update(state, value, value, limit) };
      },
    },
  ];
}

function argumentSignatures(descending: boolean, admits: Admits): AggregateSignature[] {
  return [
    {
      parameters: { value: T, key: ANY },
      returns: T,
      handlesNulls: true,
      prepare: (call) => best(ordering(call.types[1], descending), admits),
    },
    {
      parameters: { value: T, key: ANY, n: BIGINT },
      returns: listOf(T),
      handlesNulls: true,
      prepare: (call) => leaders(call.name, ordering(call.types[1], descending), admits),
    },
  ];
}

function directedFunctions(name: 'min' | 'max'): FunctionRecord[] {
  const descending = name === 'max';
  const superlative = descending ? 'greatest' : 'least';
  return [
    {
      kind: 'aggregate',
      name,
      description: `The ${superlative} value, or a list of the ${superlative} n.`,
      example: `${name}(x)`,
      signatures: extremeSignatures(descending ? 'maximum' : 'minimum'),
    },
    {
      kind: 'aggregate',
      name: `arg_${name}`,
      aliases: [`arg${name}`, `${name}_by`],
      description: `The value in the row with the ${superlative} key, or a list of n, among rows where neither is NULL.`,
      example: `arg_${name}(x, y)`,
      orderSensitive: true,
      signatures: argumentSignatures(descending, neitherNull),
    },
    {
      kind: 'aggregate',
      name: `arg_${name}_null`,
      description: `The value in the row with the ${superlative} key, even if that value is NULL.`,
      example: `arg_${name}_null(x, y)`,
      orderSensitive: true,
      signatures: argumentSignatures(descending, (_, key) => key !== null).slice(0, 1),
    },
    {
      kind: 'aggregate',
      name: `arg_${name}_nulls_last`,
      description: `The value in the row with the ${superlative} key, or a list of n, where NULL keys come last.`,
      example: `arg_${name}_nulls_last(x, y, 2)`,
      orderSensitive: true,
      signatures: argumentSignatures(descending, () => true),
    },
  ];
}

export const extremeFunctions: readonly FunctionRecord[] = [...directedFunctions('min'), ...directedFunctions('max')];
