// Translates the plain part of RE2's syntax to JavaScript's, whose engine is far faster but backtracks.
// A pattern qualifies only if it means the same in both, and repeats nothing but single characters: then the work of
// backtracking is a polynomial in the text's length, and that polynomial says how long a text it may be given.

export interface Translation {
  /** For a RegExp with the `u` flag. */
  readonly source: string;
  readonly groupCount: number;
  /** The longest text on which the worst case stays within the budget. */
  readonly safeLength: number;
}

export interface RegexFlags {
  readonly ignoreCase: boolean;
  readonly dotAll: boolean;
}

/** The most steps that one search may take: some milliseconds, on text made to be slow. */
const STEP_BUDGET = 2 ** 22;
const MAX_PATTERN_LENGTH = 2000;
const MAX_REPEAT = 1000;
const PERL_CLASSES: Readonly<Record<string, string>> = { d: '0-9', w: '0-9A-Za-z_', s: '\\t\\n\\f\\r ' };
const CONTROLS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', f: '\f', v: '\v' };
const QUANTIFIER = /(?:[*+?]|\{(0|[1-9]\d*)(,(0|[1-9]\d*)?)?\})\??/y;
const LITERAL = /\\([nrtfv])|\\([ -/:-@[-`{-~])|([^\\])/uy;
const NEXT_LITERAL = /\)*(?:\\([ -/:-@[-`{-~])|([^\\.*+?()[\]{}|^$]))(?![*?{])/uy;

class Unsupported extends Error {}

function escapeCharacter(character: string): string {
  return /\w/.test(character) ? character : `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

/** A piece of translated pattern, and whether it can match no text at all. */
interface Piece {
  readonly source: string;
  readonly nullable: boolean;
}

class Translator {
  groupCount = 0;
  /** The product of the sizes of all choices, and the number of repeats that can end in more than one place. */
  branches = 1;
  ambiguousRepeats = 0;
  repeats = 0;
  position = 0;
  readonly #pattern: string;
  readonly #flags: RegexFlags;

  constructor(pattern: string, flags: RegexFlags) {
    this.#pattern = pattern;
    this.#flags = flags;
  }

  alternatives(): Piece {
    const choices = [this.#sequence()];
    while (this.#take('|')) choices.push(this.#sequence());
    this.branches *= choices.length;
    return {
      source: choices.map(({ source }) => source).join('|'),
      nullable: choices.some(({ nullable }) => nullable),
    };
  }

  #take(text: string): boolean {
    const found = this.#pattern.startsWith(text, this.position);
    if (found) this.position += text.length;
    return found;
  }

  #peek(syntax: RegExp): RegExpExecArray | null {
    syntax.lastIndex = this.position;
    return syntax.exec(this.#pattern);
  }

  #match(syntax: RegExp): RegExpExecArray | null {
    const match = this.#peek(syntax);
    this.position += match?.[0].length ?? 0;
    return match;
  }

  #sequence(): Piece {
    const pieces: Piece[] = [];
    while (!this.#peek(/[|)]|$/y)) pieces.push(this.#term());
    return { source: pieces.map(({ source }) => source).join(''), nullable: pieces.every(({ nullable }) => nullable) };
  }

  #term(): Piece {
    const assertion = this.#match(this.#flags.ignoreCase ? /[$^]/y : /[$^]|\\b/y);
    if (assertion) return { source: assertion[0], nullable: true };
    return this.#take('(') ? this.#group() : this.#repeated(this.#character());
  }

  #group(): Piece {
    const captures = !this.#take('?:');
    if (captures) this.groupCount++;
    const body = this.alternatives();
    if (!this.#take(')')) throw new Unsupported();
    const source = `(${captures ? '' : '?:'}${body.source})`;
    const optional = this.#match(/\?\??/y);
    if (!optional) return { source, nullable: body.nullable };
    // JavaScript rejects an optional group's empty match, and RE2 does not.
    if (body.nullable) throw new Unsupported();
    this.branches *= 2;
    return { source: source + optional[0], nullable: true };
  }

  #repeated(character: string): Piece {
    const quantifier = this.#match(QUANTIFIER);
    if (!quantifier) return { source: character, nullable: false };
    const [text, least, range, most] = quantifier;
    const min = Number(least ?? (text[0] === '+' ? 1 : 0));
    const max = text[0] === '?' ? 1 : least !== undefined && !range ? min : Number(most ?? Infinity);
    if (min > max || min > MAX_REPEAT || (max > MAX_REPEAT && max !== Infinity)) throw new Unsupported();
    if (max > 1) this.repeats++;
    if (!this.#endsInOnePlace(character)) {
      if (max === Infinity) this.ambiguousRepeats++;
      else this.branches *= max - min + 1;
    }
    return { source: character + text, nullable: min === 0 };
  }

  /** A repeat cannot give characters back to a literal that it does not match, nor to the end of the pattern. */
  #endsInOnePlace(character: string): boolean {
    if (this.#peek(/\)*\$?$/y)) return true;
    const next = this.#peek(NEXT_LITERAL);
    return next !== null && !new RegExp(character, this.#flags.ignoreCase ? 'iu' : 'u').test(next[1] ?? next[2]);
  }

  #character(): string {
    if (this.#take('.')) return this.#flags.dotAll ? '[^]' : '[^\\n]';
    if (this.#take('[')) return this.#characterClass();
    const perl = this.#match(/\\([dwsDWS])/y)?.[1];
    if (perl) return `[${perl in PERL_CLASSES ? '' : '^'}${PERL_CLASSES[perl.toLowerCase()]}]`;
    if (this.#peek(/[*+?{]/y)) throw new Unsupported();
    return escapeCharacter(this.#literal());
  }

  #literal(): string {
    const literal = this.#match(LITERAL);
    if (!literal) throw new Unsupported();
    return literal[1] ? CONTROLS[literal[1]] : (literal[2] ?? literal[3]);
  }

  #characterClass(): string {
    let source = this.#take('^') ? '[^' : '[';
    do {
      if (this.#peek(/\[:|--/y)) throw new Unsupported();
      const perl = this.#match(/\\([dws])(?!-[^\]])/y)?.[1];
      source += perl ? PERL_CLASSES[perl] : this.#range();
    } while (!this.#take(']'));
    return `${source}]`;
  }

  #range(): string {
    const first = this.#literal();
    const last = this.#match(/-(?!\])/y) ? this.#literal() : first;
    if ((first.codePointAt(0) ?? 0) > (last.codePointAt(0) ?? 0)) throw new Unsupported();
    return `${escapeCharacter(first)}-${escapeCharacter(last)}`;
  }
}

/** The JavaScript form of a valid RE2 pattern, or `undefined` for one that is left to RE2 itself. */
export function translatePattern(pattern: string, flags: RegexFlags): Translation | undefined {
  if (pattern.length > MAX_PATTERN_LENGTH) return undefined;
  const translator = new Translator(pattern, flags);
  try {
    const { source } = translator.alternatives();
    if (translator.position < pattern.length) return undefined;
    const anchored = pattern.startsWith('^') && !pattern.includes('|');
    const degree = translator.ambiguousRepeats + (anchored ? 0 : 1) + Math.min(translator.repeats, 1);
    const steps = STEP_BUDGET / translator.branches;
    if (steps < 1) return undefined;
    const isLinear = degree <= 1 && translator.branches <= pattern.length + 1;
    return { source, groupCount: translator.groupCount, safeLength: isLinear ? Infinity : steps ** (1 / degree) };
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}
