import { formatDouble } from '../../casts/number-text.js';
import { type ErrorKind, SmewError } from '../../errors/error.js';
import { DOUBLE } from '../../types/logical-type.js';
import type { ScalarFunction } from '../record.js';

/** The record of a function from DOUBLE to DOUBLE. */
export function realFunction(name: string, description: string, evaluate: (x: number) => number): ScalarFunction {
  const example = `${name}(1)`;
  return {
    kind: 'scalar',
    name,
    description,
    example,
    signatures: [{ parameters: { x: DOUBLE }, returns: DOUBLE, evaluate }],
  };
}

/** Raises the error for an argument at which a function has no value. */
export function outsideDomain(name: string, x: number, domain: string, kind: ErrorKind = 'OutOfRange'): never {
  throw new SmewError(kind, `${name} is undefined for ${formatDouble(x)}: its argument must be ${domain}`);
}
