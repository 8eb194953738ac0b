// Shorthands for the records of text functions, most of which have one plain signature.
import { SmewError } from '../../errors/error.js';
import type { Evaluate, ScalarFunction, ScalarSignature, TypePattern } from '../record.js';

/** `names` holds the name, then any aliases. */
export function scalar(
  names: string,
  description: string,
  example: string,
  ...signatures: ScalarSignature[]
): ScalarFunction {
  const [name, ...aliases] = names.split(' ');
  return { kind: 'scalar', name, aliases, description, example, signatures };
}

export function signature(
  parameters: ScalarSignature['parameters'],
  returns: TypePattern,
  evaluate: Evaluate,
): ScalarSignature {
  return { parameters, returns, evaluate };
}

/** The most that a JavaScript string can hold. */
const MAX_LENGTH = 2 ** 29 - 24;

/** Refuses a result that would be too long, before anything is allocated for it. */
export function checkLength(length: number): void {
  if (length <= MAX_LENGTH) return;
  throw new SmewError('OutOfRange', `The result would have a length of ${length}, and the limit is ${MAX_LENGTH}`);
}
