// LIKE and GLOB patterns. Both are fixed-length segments with wildcards between them, and taking each segment at its
// first place is never wrong, so matching needs no backtracking.
import { SmewError } from '../../errors/error.js';
import { nextCharacter } from './code-points.js';

export type Matcher = (text: string) => boolean;

/** Literal text, or a test of one code point. */
type Step = string | ((code: number) => boolean);

/** What lies between two wildcards. */
interface Segment {
  readonly steps: Step[];
  /** In code points. */
  length: number;
}

const ANY_CHARACTER: Step = () => true;

class Segments {
  #last: Segment = { steps: [], length: 0 };
  readonly list = [this.#last];

  addWildcard(): void {
    this.#last = { steps: [], length: 0 };
    this.list.push(this.#last);
  }

  addCharacter(step: Step): void {
    const { steps } = this.#last;
    const previous = steps.at(-1);
    if (typeof step === 'string' && typeof previous === 'string') steps[steps.length - 1] = previous + step;
    else steps.push(step);
    this.#last.length++;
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

/** Where the segment ends if it matches at `start`, or else -1. */
function matchAt({ steps }: Segment, text: string, start: number): number {
  let position = start;
  for (const step of steps) {
    if (typeof step === 'string') {
      if (!text.startsWith(step, position)) return -1;
      position += step.length;
    } else {
      const code = text.codePointAt(position);
      if (code === undefined || !step(code)) return -1;
      position = nextCharacter(text, position);
    }
  }
  return position;
}

/** Where the segment's first match from `from` on ends, or else -1. */
function matchFrom(segment: Segment, text: string, from: number): number {
  const [first] = segment.steps;
  for (let start = from; start + segment.length <= text.length; start = nextCharacter(text, start)) {
    if (typeof first === 'string') start = text.indexOf(first, start);
    if (start < 0) break;
    const end = matchAt(segment, text, start);
    if (end >= 0) return end;
  }
  return -1;
}

function matchesEnd(segment: Segment, text: string, from: number): boolean {
  let start = text.length;
  for (let i = 0; i < segment.length; i++) start -= (text.codePointAt(start - 2) ?? 0) > 0xffff ? 2 : 1;
  return start >= from && matchAt(segment, text, start) >= 0;
}

function matcherOf({ list }: Segments): Matcher {
  if (list.every(({ steps }) => steps.every((step) => typeof step === 'string'))) {
    return literalMatcher(list.map(({ steps }) => steps.join('')));
  }
  const last = list.length - 1;
  if (last === 0) return (text) => matchAt(list[0], text, 0) === text.length;
  return (text) => {
    let position = matchAt(list[0], text, 0);
    for (let i = 1; i < last && position >= 0; i++) position = matchFrom(list[i], text, position);
    return position >= 0 && matchesEnd(list[last], text, position);
  };
}

/** `escape` is one character, or empty for none. */
export function likeMatcher(pattern: string, escape = ''): Matcher {
  const segments = new Segments();
  const characters = Array.from(pattern);
  for (let i = 0; i < characters.length; i++) {
    const character = characters[i];
    if (character === escape) {
      if (++i === characters.length)
        throw new SmewError('Syntax', 'A LIKE pattern must not end with its escape character');
      segments.addCharacter(characters[i]);
    } else if (character === '%') segments.addWildcard();
    else if (character === '_') segments.addCharacter(ANY_CHARACTER);
    else segments.addCharacter(character);
  }
  return matcherOf(segments);
}

function globClass(negated: boolean, members: string): Step {
  const ranges = Array.from(members.matchAll(/(.)(?:-(.))?/gsu), ([, first, last = first]) =>
    [first, last].map((character) => character.codePointAt(0) ?? 0),
  );
  return (code) => ranges.some(([first, last]) => code >= first && code <= last) !== negated;
}

/** A pattern with an unclosed bracket or a trailing backslash matches nothing. */
export function globMatcher(pattern: string): Matcher {
  const segments = new Segments();
  for (const [token, negation, members, escaped] of pattern.matchAll(/\[(?:(!)|(?!!))(.[^\]]*)\]|\\(.)|./gsu)) {
    if (members !== undefined) segments.addCharacter(globClass(negation === '!', members));
    else if (token === '*') segments.addWildcard();
    else if (token === '?') segments.addCharacter(ANY_CHARACTER);
    else if (token === '[' || token === '\\') return () => false;
    else segments.addCharacter(escaped ?? token);
  }
  return matcherOf(segments);
}
