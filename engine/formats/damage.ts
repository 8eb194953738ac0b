// How the readers of binary formats report a file that is cut or corrupt.
import { SmewError } from '../errors/error.js';

/** What a decoder throws. It knows the fault but not the place, which `locateDamage` adds. */
export class Damage extends Error {}

/** Runs a decoder. A read past the end of a DataView is damage too. */
export function locateDamage<Result>(place: () => string, decode: () => Result): Result {
  try {
    return decode();
  } catch (cause) {
    if (!(cause instanceof Damage || cause instanceof RangeError)) throw cause;
    const fault = cause instanceof Damage ? cause.message : 'a length or an offset in it is out of bounds';
    throw new SmewError('InvalidInput', `Cannot read ${place()}: ${fault}`, { cause });
  }
}

/** Calls a library that throws errors of its own on bad input. */
export function asDamage<Result>(fault: string, call: () => Result): Result {
  try {
    return call();
  } catch (cause) {
    if (cause instanceof SmewError || cause instanceof Damage) throw cause;
    throw new Damage(`${fault} (${(cause as Error).message})`, { cause });
  }
}
