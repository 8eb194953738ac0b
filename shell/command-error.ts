import { SmewError } from '../engine/errors/error.js';
import { didYouMean } from '../engine/errors/suggest.js';

/** A flag or a dot command was used wrongly. */
export function usageError(reason: string): SmewError {
  return new SmewError('InvalidInput', reason);
}

/** `action` completes the sentence "Cannot ...". Node's own message has the code and the call, which say nothing more. */
export function systemError(action: string, cause: unknown): SmewError {
  const message = cause instanceof Error ? cause.message : String(cause);
  return new SmewError('IO', `Cannot ${action}: ${/^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message}`, { cause });
}

/** The choice that a word names, whatever its case, or that it alone begins. */
export function choose<Choice extends string>(word: string, choices: readonly Choice[], what: string): Choice {
  const wanted = word.toLowerCase();
  const matches = choices.includes(wanted as Choice)
    ? [wanted as Choice]
    : choices.filter((each) => each.startsWith(wanted));
  if (matches.length === 1) return matches[0];
  const hint = choices.length > 50 ? didYouMean(word, choices) : `. Choose from ${choices.join(', ')}`;
  throw usageError(`There is no ${what} named "${word}"${hint}`);
}

/** Ends the program, from however deep in a script. */
export class Exit {
  /** Without a code, the status tells whether anything has failed. */
  constructor(readonly code?: number) {}
}
