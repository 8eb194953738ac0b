// Regular expressions in RE2's syntax, in time that is never exponential.
import type { RE2JS as Automaton } from 're2js';
import { SmewError } from '../../errors/error.js';
import { loadRe2 } from '../../platform/text-packages.js';
import { nextCharacter } from './code-points.js';
import { type RegexFlags, translatePattern } from './regex-translate.js';

/** The whole match, then each group's text, which is `undefined` for a group that took no part. */
export type Match = readonly (string | undefined)[] & { readonly index: number; readonly 0: string };

export interface Regex {
  readonly groupCount: number;
  /** Whether some part of the text matches. */
  test(text: string): boolean;
  testWhole(text: string): boolean;
  /** The first match that starts at `from` or later. */
  find(text: string, from: number): Match | null;
}

export interface RegexOptions extends RegexFlags {
  readonly literal: boolean;
  readonly global: boolean;
}

/** Reads DuckDB's option letters; a later one overrides an earlier. */
export function parseOptions(letters: string, allowGlobal = false): RegexOptions {
  const unknown = letters.match(allowGlobal ? /[^cilmnpsg \t\n]/u : /[^cilmnps \t\n]/u)?.[0];
  if (unknown === 'g') throw new SmewError('InvalidInput', "The option 'g' applies only to regexp_replace");
  if (unknown) throw new SmewError('InvalidInput', `'${unknown}' is not an option; use c, i, l, m, n, p or s`);
  return {
    ignoreCase: /i[^c]*$/.test(letters),
    dotAll: /s[^mnp]*$/.test(letters),
    literal: letters.includes('l'),
    global: letters.includes('g'),
  };
}

export function escapePattern(text: string): string {
  return text.replace(/[^\w\x80-\uffff]/g, (character) => (character === '\0' ? '\\x00' : `\\${character}`));
}

function compileAutomaton(pattern: string, { ignoreCase, dotAll }: RegexFlags): Automaton {
  const { RE2JS, RE2JSException } = loadRe2();
  try {
    return RE2JS.compile(pattern, (ignoreCase ? RE2JS.CASE_INSENSITIVE : 0) | (dotAll ? RE2JS.DOTALL : 0));
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    throw new SmewError('InvalidInput', `The regular expression '${pattern}' is not valid: ${error.message}`);
  }
}

function linearRegex(pattern: string, flags: RegexFlags): Regex {
  const automaton = compileAutomaton(pattern, flags);
  const groupCount = automaton.groupCount();
  return {
    groupCount,
    test: (text) => automaton.test(text),
    testWhole: (text) => automaton.testExact(text),
    find: (text, from) => {
      const matcher = automaton.matcher(text);
      if (!matcher.find(from)) return null;
      const groups = Array.from({ length: groupCount + 1 }, (_, group) => matcher.group(group) ?? undefined);
      return Object.assign(groups, { index: matcher.start(), 0: groups[0] ?? '' });
    },
  };
}

export function compileRegex(text: string, options: RegexOptions): Regex {
  const pattern = options.literal ? escapePattern(text) : text;
  const ignoreCase = options.ignoreCase || pattern.startsWith('(?i)');
  const translation = translatePattern(pattern.replace(/^\(\?i\)/, ''), { ...options, ignoreCase });
  if (!translation) return linearRegex(pattern, options);
  const { source, groupCount, safeLength } = translation;
  const flags = ignoreCase ? 'iu' : 'u';
  const [partial, whole, search] = [
    new RegExp(source, flags),
    new RegExp(`^(?:${source})$`, flags),
    new RegExp(source, `${flags}g`),
  ];
  let linear: Regex | undefined;
  const forLongText = (): Regex => (linear ??= linearRegex(pattern, options));
  return {
    groupCount,
    test: (subject) => (subject.length <= safeLength ? partial.test(subject) : forLongText().test(subject)),
    testWhole: (subject) => (subject.length <= safeLength ? whole.test(subject) : forLongText().testWhole(subject)),
    find: (subject, from) => {
      if (subject.length > safeLength) return forLongText().find(subject, from);
      search.lastIndex = from;
      return search.exec(subject);
    },
  };
}

/** Every match, from left to right. An empty one may directly follow another match. */
export function findAll(regex: Regex, text: string): Match[] {
  const matches: Match[] = [];
  for (let from = 0; from <= text.length;) {
    const match = regex.find(text, from);
    if (!match) break;
    matches.push(match);
    from = match[0] === '' ? nextCharacter(text, match.index) : match.index + match[0].length;
  }
  return matches;
}
