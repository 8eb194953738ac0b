import { SmewError } from './error.js';

const CONTEXT_WIDTH = 60;

/** Gives an error that has an offset its position in `sql`, and adds the line with a caret to its message. */
export function locateError<T>(error: T, sql: string): T {
  if (!(error instanceof SmewError) || error.offset === undefined || error.position) return error;
  const offset = Math.min(error.offset, sql.length);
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
