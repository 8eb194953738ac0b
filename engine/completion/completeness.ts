import { SmewError } from '../errors/error.js';
import { parseStatements, tokenize } from '../sql/parse.js';

/** `incomplete` text could become valid by adding to its end; `invalid` text could not. */
export type Completeness = 'complete' | 'incomplete' | 'invalid';

/** Judges by the grammar alone. The last statement needs no semicolon. */
export function completeness(sql: string): Completeness {
  const tokens = tokenize(sql, { tolerant: true, comments: true });
  const faulty = tokens.find(({ problem }) => problem);
  // Only a token that is still open takes in whatever is put after it.
  if (faulty)
    return tokenize(`${sql.slice(faulty.start)} x`, { tolerant: true, comments: true }).length === 2
      ? 'incomplete'
      : 'invalid';
  try {
    parseStatements(sql);
    return 'complete';
  } catch (error) {
    if (!(error instanceof SmewError)) throw error;
    return error.offset === sql.length ? 'incomplete' : 'invalid';
  }
}
