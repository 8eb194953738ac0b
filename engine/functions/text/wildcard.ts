// LIKE and GLOB patterns. Both are fixed-length segments with wildcards between them, and taking each segment at its
// first place is never wrong, so matching needs no backtracking.
import { SmewError } from '../../errors/error.js';

export type Matcher = (text: string) => boolean;

/** The text between two wildcards: as a regular expression, and as plain text unless it has choices in it. */
interface Segment {
  source: string;
  literal: string | undefined;
}

export function escapeCharacter(character: string): string {
  return /\w/.test(character) ? character : `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

class Segments {
  #last: Segment = { source: '', literal: '' };
  readonly list = [this.#last];

  addWildcard(): void {
    this.#last = { source: '', literal: '' };
    this.list.push(this.#last);
  }

  addLiteral(character: string): void {
    this.#last.source += escapeCharacter(character);
    if (this.#last.literal !== undefined) this.#last.literal += character;
  }

  addChoice(characterClass: string): void {
    this.#last.source += characterClass;
    this.#last.literal = undefined;
  }
}

function literalMatcher(literals: readonly string[]): Matcher {
  const [first] = literals;
  if (literals.length === 1) return (text) => text === first;
  const last = literals[literals.length - 1];
  const middle = literals.slice(1, -1).filter((literal) => literal !== '');
  if (middle.length === 0 && last === '') return (text) => text.startsWith(first);
  if (middle.length === 0 && first === '') return (text) => text.endsWith(last);
  if (middle.length === 1 && first === '' && last === '') return (text) => text.includes(middle[0]);
  return (text) => {
    if (first !== '' && !text.startsWith(first)) return false;
    let position = first.length;
    for (let i = 0; i < middle.length; i++) {
      position = text.indexOf(middle[i], position);
      if (position < 0) return false;
      position += middle[i].length;
    }
    return position + last.length <= text.length && text.endsWith(last);
  };
}

function matcherOf({ list }: Segments): Matcher {
  const literals = list.flatMap(({ literal }) => literal ?? []);
  if (literals.length === list.length) return literalMatcher(literals);
  const steps = list.map(({ source }, i) => new RegExp(i === list.length - 1 ? `${source}$` : source, i === 0 ? 'uy' : 'ug'));
  return (text) => {
    let position = 0;
    for (const step of steps) {
      step.lastIndex = position;
      if (!step.test(text)) return false;
      position = step.lastIndex;
    }
    return true;
  };
}

/** `escape` is one character, or empty for none. */
export function likeMatcher(pattern: string, escape = ''): Matcher {
  const segments = new Segments();
  const characters = Array.from(pattern);
  for (let i = 0; i < characters.length; i++) {
    const character = characters[i];
    if (character === escape) {
      if (++i === characters.length) throw new SmewError('Syntax', 'A LIKE pattern must not end with its escape character');
      segments.addLiteral(characters[i]);
    } else if (character === '%') segments.addWildcard();
    else if (character === '_') segments.addChoice('[^]');
    else segments.addLiteral(character);
  }
  return matcherOf(segments);
}

function globClass(negated: boolean, members: string): string {
  const ranges = Array.from(members.matchAll(/(.)(?:-(.))?/gsu), ([, first, last = first]) =>
    (first.codePointAt(0) ?? 0) <= (last.codePointAt(0) ?? 0) ? `${escapeCharacter(first)}-${escapeCharacter(last)}` : '',
  );
  return `[${negated ? '^' : ''}${ranges.join('')}]`;
}

/** A pattern with an unclosed bracket or a trailing backslash matches nothing. */
export function globMatcher(pattern: string): Matcher {
  const segments = new Segments();
  for (const [token, negation, members, escaped] of pattern.matchAll(/\[(?:(!)|(?!!))(.[^\]]*)\]|\\(.)|./gsu)) {
    if (members !== undefined) segments.addChoice(globClass(negation === '!', members));
    else if (token === '*') segments.addWildcard();
    else if (token === '?') segments.addChoice('[^]');
    else if (token === '[' || token === '\\') return () => false;
    else segments.addLiteral(escaped ?? token);
  }
  return matcherOf(segments);
}
