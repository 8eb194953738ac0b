import { UsageError } from '../cells/usage-error.js';
import { blankUpTo } from './magic.js';

/** What may come before the SQL in a SQL cell. */
export interface SqlHeader {
  /** The text with spaces in place of the header. */
  readonly sql: string;
  /** The variable in `name <<`. */
  readonly target?: string;
  readonly save?: string;
  readonly file?: string;
  readonly with?: string;
  readonly noExecute?: string;
}

export const SQL_OPTIONS = {
  '--save': 'save',
  '--file': 'file',
  '--with': 'with',
  '--no-execute': 'noExecute',
} as const;

const SPELLINGS: Readonly<Record<string, keyof SqlHeader>> = {
  ...SQL_OPTIONS,
  '-S': 'save',
  '-f': 'file',
  '-w': 'with',
  '-N': 'noExecute',
};
const OPTION = /\s*(--?[a-z][\w-]*)/iy;
const VALUE = /(?:=|[ \t]+)(?:"([^"\n]*)"|'([^'\n]*)'|((?:\{\{.*?\}\}|\S)+))/y;
const TARGET = /\s*([\p{L}_$][\p{L}\p{N}_$]*)\s*=?\s*<</uy;

/** Options count only before `lineEnd`, on the magic's own line: below it, two hyphens start a comment. */
export function readSqlHeader(text: string, lineEnd: number): SqlHeader {
  const header: Partial<Record<keyof SqlHeader, string>> = {};
  let position = 0;
  const take = (pattern: RegExp, end = text.length): RegExpExecArray | null => {
    pattern.lastIndex = position;
    const match = pattern.exec(text.slice(0, end));
    position += match?.[0].length ?? 0;
    return match;
  };
  for (;;) {
    const option = take(OPTION, lineEnd)?.[1];
    if (option === undefined) {
      const target = header.target === undefined ? take(TARGET)?.[1] : undefined;
      if (target === undefined) return { ...header, sql: blankUpTo(text, position) };
      header.target = target;
      continue;
    }
    const key = SPELLINGS[option];
    if (!key)
      throw new UsageError(
        `%sql has no option ${option}; it has ${Object.keys(SQL_OPTIONS).join(', ')}. For a comment, put a space after --`,
      );
    const value = key === 'noExecute' ? option : take(VALUE)?.slice(1).join('');
    if (!value) throw new UsageError(`${option} needs a value after it`);
    header[key] = value;
  }
}
