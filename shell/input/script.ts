import { tokenize } from '../../engine/sql/parse.js';

/** A dot command, or the SQL up to a line that ends in a semicolon. */
export interface Command {
  readonly text: string;
  readonly isSql: boolean;
  /** Where it starts, from 1. */
  readonly line: number;
  /** False for SQL that only the end of the input ended. */
  readonly isEnded: boolean;
}

/** Cuts a script into commands. Between statements, a line that starts with `#` is a comment. */
export function* commandsOf(lines: Iterable<string>): Generator<Command> {
  let sql = new PendingSql();
  let number = 0;
  for (const line of lines) {
    number++;
    if (sql.state === 'blank') {
      sql = new PendingSql(number);
      if (isDotCommand(line)) yield { text: line.trim(), isSql: false, line: number, isEnded: true };
      if (isDotCommand(line) || line.startsWith('#')) continue;
    }
    if (sql.add(line) !== 'ended') continue;
    yield { text: sql.text(), isSql: true, line: sql.line, isEnded: true };
    sql = new PendingSql();
  }
  if (sql.state !== 'blank') yield { text: sql.text(), isSql: true, line: sql.line, isEnded: false };
}

export function isDotCommand(line: string): boolean {
  return /^\s*\.(?!\d)/.test(line);
}

type State = 'blank' | 'open' | 'ended';

/** Tokenizes each line once, unless a string or comment runs on from it. */
class PendingSql {
  state: State = 'blank';
  readonly #lines: string[] = [];
  /** The state after the last whole token, and the text of a token that is still open. */
  #settled: State = 'blank';
  #openToken = '';

  constructor(readonly line = 0) {}

  add(line: string): State {
    this.#lines.push(line);
    const text = this.#openToken + line;
    const mayClose = this.#openToken === '' || /['"$/]/.test(line);
    this.#openToken = mayClose ? '' : text;
    for (const token of mayClose ? tokenize(text, { tolerant: true, comments: true }) : []) {
      if (token.problem && token.end === text.length && text.endsWith('\n')) this.#openToken = text.slice(token.start);
      else if (token.problem || (token.kind !== 'comment' && token.kind !== 'end'))
        this.#settled = token.key === ';' ? 'ended' : 'open';
    }
    return (this.state = this.#openToken === '' ? this.#settled : 'open');
  }

  text(): string {
    return this.#lines.join('').replace(/\r?\n$/, '');
  }
}
