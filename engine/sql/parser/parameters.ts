import { SmewError } from '../../errors/error.js';
import type { Parameter } from '../ast/index.js';
import type { Token } from '../lexer/token.js';

/** The parameters of one statement. */
export class ParameterList {
  /** By lower-case name, since `$a` and `$A` are one parameter. */
  private readonly spellings = new Map<string, string>();
  private highestNumber = 0;
  private hasNamed = false;

  get names(): string[] {
    return [...this.spellings.values()];
  }

  add({ value, start: offset }: Token): Parameter {
    const number = /^\d*$/.test(value) ? Number(value || this.highestNumber + 1) : undefined;
    if (number === undefined) {
      this.hasNamed = true;
    } else if (number >= 1 && number < 2 ** 31) {
      this.highestNumber = Math.max(this.highestNumber, number);
    } else {
      throw new SmewError('Parser', `parameter number ${value} is out of range; the first is $1`, { offset });
    }
    if (this.hasNamed && this.highestNumber > 0) {
      throw new SmewError('Parser', 'a statement cannot mix named and positional parameters', { offset });
    }
    const written = String(number ?? value);
    const name = this.spellings.get(written.toLowerCase()) ?? written;
    this.spellings.set(written.toLowerCase(), name);
    return { kind: 'parameter', name, offset };
  }
}
