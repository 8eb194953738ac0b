import { type Token, tokenize } from '../sql/parse.js';
import { isLabel } from '../sql/parser/names.js';
import { encloses, nest, type Piece } from './outline.js';

/** A place in SQL text, within its statement. */
export interface Cursor {
  readonly offset: number;
  /** The word, string, number, parameter or comment that the place is in or at the end of. */
  readonly token: Token | undefined;
  /** The names before it that dots join to it. */
  readonly qualifier: readonly string[];
  /** Where the qualifier, or else the token, starts. */
  readonly start: number;
  /** The statement's tokens before `start`. */
  readonly before: readonly Token[];
  readonly statement: readonly Piece[];
}

export function cursorAt(sql: string, offset: number): Cursor {
  const all = tokenize(sql, { tolerant: true, comments: true }).slice(0, -1);
  const first = all.findLastIndex(({ key, end }) => key === ';' && end <= offset) + 1;
  const last = all.findIndex(({ key }, index) => key === ';' && index >= first);
  const withComments = all.slice(first, last < 0 ? undefined : last);
  const token = withComments.find((each) => holds(each, offset, sql));
  const tokens = withComments.filter(({ kind }) => kind !== 'comment');

  let start = token?.start ?? offset;
  const before = tokens.filter(({ end }) => end <= start);
  const qualifier: string[] = [];
  while (before.length > 1 && before[before.length - 1].key === '.' && isLabel(before[before.length - 2])) {
    const [name] = before.splice(-2);
    qualifier.unshift(name.value);
    start = name.start;
  }
  return { offset, token, qualifier, start, before, statement: nest(tokens) };
}

function holds(token: Token, offset: number, sql: string): boolean {
  if (token.kind === 'operator' || token.kind === 'punctuation' || offset <= token.start) return false;
  const isClosed = !token.problem && (token.kind === 'string' || sql.startsWith('/*', token.start));
  return isClosed ? offset < token.end : offset <= token.end;
}

/** The names of the calls around the cursor, the innermost first. */
export function enclosingCalls({ statement, offset }: Cursor): Token[] {
  const names: Token[] = [];
  for (let pieces: readonly Piece[] | undefined = statement; pieces;) {
    const index: number = pieces.findIndex((piece) => encloses(piece, offset));
    if (index > 0 && pieces[index].token.key === '(' && isLabel(pieces[index - 1].token))
      names.unshift(pieces[index - 1].token);
    pieces = pieces[index]?.inside;
  }
  return names;
}
