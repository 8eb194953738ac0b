import { formatter } from '../../casts/format.js';
import { within } from '../../casts/number.js';
import { required, SmewError } from '../../errors/error.js';
import { typeToString } from '../../types/name.js';
import { rangeOf } from '../../types/representation.js';
import type { Int } from '../../types/value.js';
import type { BoundFunction } from '../record.js';

/** Makes an operation on one or two exact numbers raise an error when its result leaves the call's return type. */
export function checked(call: BoundFunction, operation: (a: Int, b: Int) => Int): (a: Int, b: Int) => Int {
  const fit = within(required(rangeOf(call.returns), `The range of ${call.name}`));
  return (a, b) => {
    const result = fit(operation(a, b));
    if (result === undefined) throw overflow(call, [a, b]);
    return result;
  };
}

export function overflow({ name, types, returns }: BoundFunction, values: readonly Int[]): SmewError {
  const operands = types.map((type, i) => formatter(type)(values[i]));
  const infix = operands.length === 2 && !/^\w/.test(name);
  const expression = infix ? operands.join(` ${name} `) : `${name}(${operands.join(', ')})`;
  return new SmewError(
    'OutOfRange',
    `Overflow in ${expression}: the result does not fit in ${typeToString(returns)}. Cast to a wider type first.`,
  );
}
