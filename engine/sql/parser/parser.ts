import { SmewError } from '../../errors/error.js';
import type { Token } from '../lexer/token.js';
import { Nesting } from './nesting.js';
import { ParameterList } from './parameters.js';
import { WindowScope } from './window-scope.js';

/** Thrown where no rule fits a token. `runParser` turns it into a `SmewError` that says what would have fitted. */
export class UnexpectedToken {
  readonly index: number;

  constructor(index: number) {
    this.index = index;
  }
}

/** A cursor over tokens, with the state of one parse. The grammar's rules are functions that take it first. */
export class Parser {
  readonly nesting: Nesting;
  parameters = new ParameterList();
  windows = new WindowScope();
  /** The next token. */
  token: Token;
  index = 0;
  /** What the rules looked for at the watched token: keywords, symbols, and phrases such as "an expression". */
  readonly expected = new Set<string>();
  private readonly tokens: readonly Token[];
  private readonly watchedIndex: number;
  private closers: Int32Array | undefined;

  constructor(tokens: readonly Token[], maximumDepth: number, watchedIndex = -1) {
    this.tokens = tokens;
    this.token = tokens[0];
    this.watchedIndex = watchedIndex;
    this.nesting = new Nesting(maximumDepth, () => this.offset);
  }

  get offset(): number {
    return this.token.start;
  }

  /** Whether this parse exists to learn what the grammar looks for at the next token. */
  get isWatched(): boolean {
    return this.index === this.watchedIndex;
  }

  /** Where the last token that was read ends. */
  get previousEnd(): number {
    return this.tokens[this.index - 1].end;
  }

  peek(ahead = 1): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  advance(): Token {
    const token = this.token;
    if (token.kind !== 'end') this.token = this.tokens[++this.index];
    return token;
  }

  /** Whether the next token is this keyword or symbol. */
  is(key: string): boolean {
    if (this.token.key === key) return true;
    if (this.isWatched) this.expected.add(key);
    return false;
  }

  accept(key: string): boolean {
    if (!this.is(key)) return false;
    this.advance();
    return true;
  }

  /** Reads a phrase that its first word commits to. */
  acceptPhrase(first: string, second: string, third?: string): boolean {
    if (!this.accept(first)) return false;
    this.expect(second);
    if (third) this.expect(third);
    return true;
  }

  /** Reads two tokens, or neither. */
  acceptPair(first: string, second: string): boolean {
    if (!this.is(first)) return false;
    if (this.index + 1 === this.watchedIndex) this.expected.add(second);
    return this.peek().key === second && this.acceptPhrase(first, second);
  }

  acceptOneOf<Key extends string>(...keys: Key[]): Key | undefined {
    for (const key of keys) if (this.accept(key)) return key;
    return undefined;
  }

  expect(key: string): void {
    if (!this.accept(key)) this.fail();
  }

  expectOneOf<Key extends string>(...keys: Key[]): Key {
    return this.acceptOneOf(...keys) ?? this.fail();
  }

  /** The entry for the next token, which stays unread. */
  choose<T>(choices: Readonly<Record<string, T>>): T | undefined {
    if (this.isWatched) for (const key of Object.keys(choices)) this.expected.add(key);
    return choices[this.token.key];
  }

  /** Reads the next token if it has an entry, and returns the entry. */
  acceptChoice<T>(choices: Readonly<Record<string, T>>): T | undefined {
    const choice = this.choose(choices);
    if (choice !== undefined) this.advance();
    return choice;
  }

  /** Records keywords that a look ahead would have accepted. */
  offer(keys: readonly string[], ahead: number): void {
    if (this.index + ahead === this.watchedIndex) for (const key of keys) this.expected.add(key);
  }

  /** Items separated by commas. With `continues`, a comma that no item follows is allowed. */
  list<T>(parseItem: (parser: Parser) => T, continues?: (token: Token) => boolean): T[] {
    const items = [parseItem(this)];
    while (this.acceptSeparator(continues)) items.push(parseItem(this));
    return items;
  }

  /** Reads a comma, and says whether an item follows. */
  acceptSeparator(continues?: (token: Token) => boolean): boolean {
    if (!this.accept(',')) return false;
    // Completion wants to know what could follow a comma at the end, so there an item is tried anyway.
    return !continues || continues(this.token) || (this.isWatched && this.token.kind === 'end');
  }

  /** One or more items and then `closer`, with an optional last comma. */
  listUntil<T>(closer: string, parseItem: (parser: Parser) => T): T[] {
    const items = [parseItem(this)];
    while (this.accept(',') && !this.is(closer)) items.push(parseItem(this));
    this.expect(closer);
    return items;
  }

  parenthesizedList<T>(parseItem: (parser: Parser) => T): T[] {
    this.expect('(');
    return this.listUntil(')', parseItem);
  }

  parenthesized<T>(parseContent: (parser: Parser) => T): T {
    this.expect('(');
    const content = parseContent(this);
    this.expect(')');
    return content;
  }

  /** The token after the `)` that closes the `(` which lies `ahead` tokens on; the end when there is none. */
  afterParentheses(ahead: number): Token {
    this.closers ??= matchParentheses(this.tokens);
    return this.peek(this.closers[this.index + ahead] + 1 - this.index);
  }

  /** Refuses the next token. `wanted` describes what should be there, when that is not a keyword or a symbol. */
  fail(wanted?: string): never {
    if (wanted && this.isWatched) this.expected.add(wanted);
    throw new UnexpectedToken(this.index);
  }

  /** Refuses text that fits the grammar but makes no sense. */
  reject(reason: string, offset = this.offset): never {
    throw new SmewError('Parser', reason, { offset });
  }
}

function matchParentheses(tokens: readonly Token[]): Int32Array {
  const closers = new Int32Array(tokens.length).fill(tokens.length);
  const open: number[] = [];
  tokens.forEach(({ key }, index) => {
    if (key === '(') open.push(index);
    const opener = key === ')' ? open.pop() : undefined;
    if (opener !== undefined) closers[opener] = index;
  });
  return closers;
}
