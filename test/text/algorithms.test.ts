import { expect, test } from 'vitest';
import { graphemes } from '../../engine/functions/text/code-points.js';
import { collationKey } from '../../engine/functions/text/collation.js';
import { translatePattern } from '../../engine/functions/text/regex-translate.js';
import { compileRegex, parseOptions } from '../../engine/functions/text/regex.js';
import { globMatcher, likeMatcher } from '../../engine/functions/text/wildcard.js';
import { compareStrings } from '../../engine/types/compare.js';
import { seeded } from './differential.js';

const options = parseOptions('');

test.each(['(a+)+$', '^(a|aa)*$', `${'a?'.repeat(40)}a{40}$`, `${'(a|a)'.repeat(40)}$`, '^a*a*a*a*a*a*a*a*$'])(
  'pattern %#, which stalls a backtracking engine, finishes',
  (pattern) => {
    expect(compileRegex(pattern, options).test(`${'a'.repeat(3000)}!`)).toBe(false);
  },
);

test('wildcards do not backtrack', () => {
  const text = 'a'.repeat(3000);
  expect(likeMatcher(`${'%a_'.repeat(40)}b`)(text)).toBe(false);
  expect(likeMatcher('a_'.repeat(100_000))('a'.repeat(200_000))).toBe(true);
  expect(globMatcher(`${'*[ab]'.repeat(40)}c`)(text)).toBe(false);
});

test('everyday patterns run natively on everyday lengths', () => {
  for (const pattern of ['\\d+', '^https?://(?:www\\.)?([^/]+)/.*$', '(\\w+)@(\\w+)\\.com', 'cat|dog']) {
    expect(translatePattern(pattern, options)?.safeLength).toBeGreaterThan(1000);
  }
});

test('a text too long for the native engine gives the same match', () => {
  const regex = compileRegex('(\\w+)@(x)?(\\w+)', options);
  const match = regex.find(`😀${' '.repeat(10_000)}me@home`, 2);
  expect([match.index, ...match]).toEqual([10_002, 'me@home', 'me', undefined, 'home']);
});

test.each(['en', 'de', 'sv', 'cs', 'es', 'pl', 'tr', 'ru', 'zh'])(
  'keys for the locale %s sort as Intl does',
  (locale) => {
    const { join } = seeded(7);
    const { compare } = new Intl.Collator(locale);
    const key = collationKey(locale);
    const word = () => join([...'aAäÄåbchHiıİnñoösßzž 1-яЯё', ...(locale === 'zh' ? '中文鸭' : '')], 4);
    const pairs = Array.from({ length: 3000 }, () => [word(), word()]);
    expect(pairs.filter(([a, b]) => Math.sign(compareStrings(key(a), key(b))) !== compare(a, b))).toEqual([]);
  },
);

test('graphemes are the same across the windows that a long text is cut into', () => {
  const pieces = ['a', '🇫🇷', '🤦🏼‍♂️', 'e\u0301', `o${'\u0301'.repeat(300)}`];
  const { pick } = seeded(3);
  const expected = Array.from({ length: 3000 }, () => pick(pieces));
  expect(graphemes(expected.join(''))).toEqual(expected);
});
