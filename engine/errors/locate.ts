import { SmewError } from './error.js';
import { hideKeys } from './secrets.js';

const CONTEXT_WIDTH = 60;

/** Gives an error that has an offset its position in `sql`, and adds the line with a caret to its message. */
export function locateError<T>(error: T, text: string): T {
  if (!(error instanceof SmewError) || error.offset === undefined || error.position) return error;
  const sql = hideKeys(text);
  const offset = Math.min(error.offset, sql.length);
  // An error within a key would quote it.
  if (sql[offset] !== text[offset]) {
    return locateError(new SmewError(error.kind, 'The encryption key must be one quoted string', { offset }) as T, sql);
  }
  const lines = sql.slice(0, offset).split('\n');
  const before = lines[lines.length - 1];
  const after = sql.slice(offset).split(/\r?\n/, 1)[0];
  error.position = { offset, line: lines.length, column: Array.from(before).length + 1 };

  const head = before.length > CONTEXT_WIDTH ? `...${before.slice(-CONTEXT_WIDTH)}` : before;
  const tail = after.length > CONTEXT_WIDTH ? `${after.slice(0, CONTEXT_WIDTH)}...` : after;
  const prefix = printable(`LINE ${lines.length}: ${head}`);
  const message = `${error.message}\n\n${prefix}${printable(tail)}\n${' '.repeat(Array.from(prefix).length)}^`;
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
  return error;
}

function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}
