// The % patterns of strftime and strptime.
import { SmewError } from '../errors/error.js';

const SPECIFIERS = [
  ...(['a', 'A', 'w', 'u', 'd', '-d', 'b', 'B', 'm', '-m', 'y', '-y', 'Y', 'G', 'j', '-j', 'U', 'W', 'V'] as const),
  ...(['H', '-H', 'I', '-I', 'p', 'M', '-M', 'S', '-S', 'g', 'f', 'n', 'z', 'Z'] as const),
];

export type Specifier = (typeof SPECIFIERS)[number];

const SHORTHANDS: Readonly<Record<string, string>> = {
  c: '%Y-%m-%d %H:%M:%S',
  x: '%Y-%m-%d',
  X: '%H:%M:%S',
  T: '%H:%M:%S',
  h: '%b',
};

/** Specifiers with the literal text before, between and after them: there is one more literal than specifiers. */
export interface DatePattern {
  readonly literals: readonly string[];
  readonly specifiers: readonly Specifier[];
}

export function parsePattern(format: string): DatePattern {
  if (format === '') throw new SmewError('InvalidInput', 'A date format cannot be empty');
  const literals = [''];
  const specifiers: Specifier[] = [];
  const expanded = format.replace(/%(.)/gs, (match, letter: string) => SHORTHANDS[letter] ?? match);
  for (const [text, name] of expanded.matchAll(/%(-?.?)|[^%]+/gs)) {
    const specifier = SPECIFIERS.find((candidate) => candidate === name);
    if (specifier) {
      specifiers.push(specifier);
      literals.push('');
    } else if (name === undefined || name === '%') {
      literals[specifiers.length] += name ?? text;
    } else {
      throw new SmewError(
        'InvalidInput',
        `The format "${format}" has no specifier ${text}; write %% for a percent sign`,
      );
    }
  }
  return { literals, specifiers };
}
