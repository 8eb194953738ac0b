import { SmewError } from '../errors/error.js';

/**
 * Thrown by a source that guessed its columns from a sample and then met a row that does not fit. The source has
 * already remembered what it learnt, so the session drops the attempt, binds the statement again and runs it again.
 * A user sees this error only when the data keeps changing while it is read.
 */
export class StaleGuess extends SmewError {
  constructor(sourceName: string) {
    super('InvalidInput', `The columns of ${sourceName} changed while it was being read`);
  }
}
