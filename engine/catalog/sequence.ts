import { SmewError } from '../errors/error.js';
import { add } from '../types/integer.js';
import type { Int } from '../types/value.js';

export interface SequenceDefinition {
  readonly start: Int;
  readonly increment: Int;
  readonly minimum: Int;
  readonly maximum: Int;
  readonly cycle: boolean;
}

/** A counter that stands outside transactions: a value once given is not given again after a rollback. */
export class Sequence {
  constructor(
    readonly definition: SequenceDefinition,
    /** The value that was given last. */
    public last?: Int,
  ) {}

  /** The value that comes next, which lies out of bounds once a sequence that does not cycle is used up. */
  get upcoming(): Int {
    const { start, increment, minimum, maximum, cycle } = this.definition;
    if (this.last === undefined) return start;
    const value = add(this.last, increment);
    if (cycle && value > maximum) return minimum;
    return cycle && value < minimum ? maximum : value;
  }

  next(name: string): Int {
    const { minimum, maximum } = this.definition;
    const value = this.upcoming;
    if (value > maximum || value < minimum) {
      const bound = value > maximum ? `maximum value (${maximum})` : `minimum value (${minimum})`;
      throw new SmewError('Sequence', `Sequence "${name}" has reached its ${bound}`);
    }
    return (this.last = value);
  }
}
