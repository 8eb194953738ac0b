import { castValue } from '../../casts/cast.js';
import { SmewError } from '../../errors/error.js';
import { type Field, type LogicalType, NULL } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import type { Binding, CallSite } from '../record.js';

export type List = readonly Value[];

/** The binding of a call that an untyped NULL has already decided. */
export const ALWAYS_NULL: Binding = { returns: NULL, constant: null };

/** The value of an argument that binding needs, cast to `type`. `role` names it in the error if it is not constant. */
export function constantArgument(call: CallSite, index: number, type: LogicalType, role: string): Value {
  const argument = call.arguments[index];
  const value = argument.constant();
  if (value === undefined) throw new SmewError('Binder', `The ${role} of ${call.name} must be a constant`);
  return value === null ? null : castValue({ type: argument.type, value }, type);
}

/** The type of a list's or an array's elements; NULL for an untyped NULL. */
export function elementType(type: LogicalType): LogicalType {
  return type.id === 'LIST' || type.id === 'ARRAY' ? type.element : NULL;
}

/** The fields of a struct; none for an untyped NULL. */
export function fieldsOf(type: LogicalType): readonly Field[] {
  return type.id === 'STRUCT' ? type.fields : [];
}

const MAX_LIST_LENGTH = 50_000_000;

/** Passes the length of a list about to be made, unless the heap could not hold it. */
export function checkListLength(length: number): number {
  if (length <= MAX_LIST_LENGTH) return length;
  throw new SmewError('InvalidInput', `A list cannot have more than ${MAX_LIST_LENGTH} elements`);
}
