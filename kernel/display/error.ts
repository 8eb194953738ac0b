import { inspect, types } from 'node:util';
import { SmewError } from '../../engine/errors/error.js';
import { escapeControls, textWidth } from '../../engine/host/text-width.js';
import { originOf } from '../protocol/frames.js';
import { HOISTED } from '../typescript/runtime-name.js';

export type ErrorDescription = {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: string[];
};

const MOST_FRAMES = 12;
const MOST_CAUSES = 4;
const LONGEST_MESSAGE = 10_000;
const LONGEST_LINE = 200;
const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(.*?):(\d+):\d+\)?$/;

const sources = new Map<string, string>();

/** Keeps a cell's text, for the frames that name it. */
export function rememberSource(name: string, source: string): void {
  sources.set(name, source);
}

/** A line of source with a caret under a column, in the form that SQL errors have. */
export function quoteLine(source: string, line: number, column: number): string {
  const text = (source.split('\n')[line - 1] ?? '').replace(/\p{Cc}/gu, ' ');
  const from = Math.max(0, column - LONGEST_LINE / 2);
  const before = `LINE ${line}: ${text.slice(from, column)}`;
  return `${before}${text.slice(column, from + LONGEST_LINE)}\n${' '.repeat(textWidth(before))}^`;
}

/** Anything thrown, as the protocol reports it. The traceback has the user's frames, and none of Smew's or Node's. */
export function describeError(thrown: unknown): ErrorDescription {
  try {
    const { ename, evalue } = summaryOf(thrown);
    return { ename, evalue, traceback: tracebackOf(thrown, 0) };
  } catch {
    const evalue = 'Something was thrown that cannot be described';
    return { ename: 'Error', evalue, traceback: [evalue] };
  }
}

function summaryOf(thrown: unknown): { ename: string; heading: string; evalue: string } {
  if (thrown instanceof SmewError) {
    const [heading] = thrown.message.split(': ', 1);
    return { ename: `${thrown.kind}Error`, heading, evalue: printable(thrown.message.slice(heading.length + 2)) };
  }
  const ename = isError(thrown) ? escapeControls(String(thrown.name)) : 'Uncaught';
  return { ename, heading: ename, evalue: printable(isError(thrown) ? String(thrown.message) : inspect(thrown)) };
}

function tracebackOf(thrown: unknown, depth: number): string[] {
  const { heading, evalue } = summaryOf(thrown);
  const lines = `${depth > 0 ? 'Caused by ' : ''}\x1b[1;31m${heading}\x1b[0m: ${evalue}`.split('\n');
  if (!isError(thrown)) return lines;
  const causes: unknown[] = thrown instanceof AggregateError ? [...thrown.errors] : [];
  // A SmewError's message has its cause's, so that is worth showing only for frames of the user's.
  const isNews = !(thrown instanceof SmewError) || (isError(thrown.cause) && framesOf(thrown.cause).length > 0);
  if (thrown.cause !== undefined && isNews) causes.push(thrown.cause);
  const shown = causes.slice(0, MOST_CAUSES - depth);
  return [...lines, ...framesOf(thrown), ...shown.flatMap((cause) => tracebackOf(cause, depth + 1))];
}

function framesOf(error: Error): string[] {
  const frames = String(error.stack)
    .replace(String(error.message), '')
    .split('\n')
    .flatMap((text) => {
      const [, caller, file, line] = FRAME.exec(text) ?? [];
      if (!file || file.startsWith('eval at') || !['user', 'package'].includes(originOf(file))) return [];
      const place = `${file.replace(/\?edition=\d+$/, '')}:${line}`;
      const code = sources.get(file)?.split('\n')[Number(line) - 1]?.trim().slice(0, LONGEST_LINE);
      const where = escapeControls(caller ? `${caller.replaceAll(HOISTED, '')} (${place})` : place);
      return `    at ${where}${code ? `\n        \x1b[36m${escapeControls(code)}\x1b[0m` : ''}`;
    });
  return frames.filter((frame, index) => frame !== frames[index - 1]).slice(0, MOST_FRAMES);
}

function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

function printable(message: string): string {
  const clipped = message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}…` : message;
  return clipped.split(/\r?\n/).map(escapeControls).join('\n');
}
