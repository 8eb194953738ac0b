import { required } from '../errors/error.js';
import { type LogicalType, NULL } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import type {
  AggregateFunction,
  Argument,
  Binding,
  BoundFunction,
  CallSite,
  FunctionSession,
  ScalarFunction,
} from './record.js';
import { builtins } from './registry.js';
import {
  ambiguousCall,
  type CallArgument,
  cheapestMatches,
  instantiate,
  type Match,
  type Overload,
} from './resolve-overload.js';
import { patternToString, resolvePattern } from './resolve-pattern.js';

export interface ResolvedCall {
  /** Its `types` are in the order of the parameters. */
  readonly function: BoundFunction;
  /** The call's value, when binding already decides it. */
  readonly constant?: Value;
  /** For each parameter, the position at which its argument was written; absent when they are in order. */
  readonly order?: number[];
}

/** Chooses the overload whose implicit casts cost least, and binds it. */
export function resolveCall(
  record: ScalarFunction | AggregateFunction,
  call: readonly Argument[],
  session: FunctionSession,
  bindLambda?: CallSite['bindLambda'],
): ResolvedCall {
  const { name } = record;
  const matches = cheapestMatches(name, record.signatures, call);
  if (readsTextDifferently(matches)) throw ambiguousCall(name, record.signatures, matches);
  const [match] = matches;
  const { index: overload, order } = match;
  const signature = record.signatures[overload];
  const { types, templates } = instantiate(name, match);
  const declared = resolvePattern(signature.returns, templates);
  const strict = !signature.handlesNulls;

  if (record.kind === 'scalar' && strict && call.some(({ type, form }) => type.id === 'NULL' && form !== 'lambda')) {
    return { function: { name, overload, types, returns: declared ?? NULL, strict }, constant: null, order };
  }

  const binding: Binding =
    signature.bind?.({
      name,
      arguments: order ? order.map((position) => call[position]) : call,
      types,
      session,
      bindLambda: (index, parameters, returns) =>
        required(bindLambda, 'A lambda binder')(order?.[index] ?? index, parameters, returns),
    }) ?? {};
  const bound: BoundFunction = {
    name,
    overload,
    types: binding.types ?? types,
    returns: binding.returns ?? declared ?? required(types[0], `The return type of ${name}`),
    data: binding.data,
    strict,
    volatile: record.kind === 'scalar' ? record.volatile : undefined,
    primitive: signature.primitive,
    orderSensitive: record.kind === 'aggregate' ? record.orderSensitive : undefined,
  };
  const local = binding.evaluate ?? localImplementation(record, bound);
  return { function: local ? { ...bound, local } : bound, constant: binding.constant, order };
}

/** For table functions and typed macros: the overload that fits best, and the types to cast the arguments to. */
export function chooseSignature(
  name: string,
  signatures: readonly Overload[],
  call: readonly CallArgument[],
): { index: number; types: LogicalType[]; order?: number[] } {
  const matches = cheapestMatches(name, signatures, call);
  if (matches.length > 1) throw ambiguousCall(name, signatures, matches);
  const [match] = matches;
  return { index: match.index, types: instantiate(name, match).types, order: match.order };
}

/** A tie matters when it leaves open what type a string literal is. Otherwise the first overload declared wins. */
function readsTextDifferently([first, ...others]: readonly Match[]): boolean {
  return others.some((other) =>
    first.operands.some(
      ({ form }, i) =>
        form === 'stringLiteral' && patternToString(first.patterns[i]) !== patternToString(other.patterns[i]),
    ),
  );
}

/** Other threads can look up only built-ins, so any other function's implementation travels with its call. */
function localImplementation(record: ScalarFunction | AggregateFunction, call: BoundFunction): BoundFunction['local'] {
  if (builtins.find(record.name) === record) return undefined;
  if (record.kind === 'aggregate') return record.signatures[call.overload].prepare(call);
  const signature = record.signatures[call.overload];
  return signature.prepare?.(call) ?? signature.evaluate;
}
