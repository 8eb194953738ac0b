import { required, SmewError } from '../errors/error.js';
import type { Unpack } from '../types/codec.js';
import type { Value } from '../types/value.js';
import type { Aggregator, BoundFunction, ByteKernel } from './record.js';
import { builtins } from './registry.js';

/** An implementation as its caller sees it: the binder has made sure that the values fit. */
export type Callable = (...values: unknown[]) => Value;

export interface CallableAggregator extends Aggregator {
  update(state: unknown, ...values: unknown[]): unknown;
}

export function implementScalar(call: BoundFunction): Callable {
  if (call.local) return call.local as Callable;
  const record = builtins.find(call.name);
  if (record?.kind !== 'scalar') throw new SmewError('Internal', `${call.name} is not a scalar function`);
  const signature = record.signatures[call.overload];
  return required(signature.prepare?.(call) ?? signature.evaluate, `The implementation of ${call.name}`) as Callable;
}

/** The implementation over the bytes of the first argument, if the call has one for these further arguments. */
export function implementPacked(call: BoundFunction, constants: readonly Value[]): Unpack | ByteKernel | undefined {
  const record = call.local ? undefined : builtins.find(call.name);
  return record?.kind === 'scalar'
    ? record.signatures[call.overload].unpack?.(call, ...(constants as never[]))
    : undefined;
}

export function implementAggregate(call: BoundFunction): CallableAggregator {
  if (call.local) return call.local as CallableAggregator;
  const record = builtins.find(call.name);
  if (record?.kind !== 'aggregate') throw new SmewError('Internal', `${call.name} is not an aggregate function`);
  return record.signatures[call.overload].prepare(call) as CallableAggregator;
}
