import type { Answer } from '../cells/answer.js';
import type { Notebook } from '../cells/notebook.js';

export interface Invocation {
  /** The magic's line and any body, with spaces in place of its name, so that an error's place is the one in the cell. */
  readonly text: string;
  /** Where the magic's own line ends. */
  readonly lineEnd: number;
  /** Whether the value goes into a variable, and so is not shown. */
  readonly isAssigned: boolean;
  /** Runs text as a cell. */
  runCell(code: string): Promise<Answer>;
}

export interface Magic {
  /** With its one or two percent signs. */
  readonly name: string;
  readonly usage: string;
  readonly description: string;
  /** The words that completion offers among its arguments. */
  readonly words?: readonly string[];
  run(notebook: Notebook, invocation: Invocation): Answer | Promise<Answer>;
}

/** The text with spaces in place of all but the line breaks before `end`. */
export function blankUpTo(text: string, end: number): string {
  return text.slice(0, end).replace(/[^\n]/g, ' ') + text.slice(end);
}

export function endOfLine(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}

/** The magic that a text starts with, and where its name ends. */
export function leadingMagic(text: string): { name: string; end: number } | undefined {
  const match = /^\s*(%%?[a-z]\w*)/i.exec(text);
  return match ? { name: match[1], end: match[0].length } : undefined;
}
