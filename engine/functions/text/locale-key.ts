// Sort keys for locales. Intl compares strings but gives no keys, so they are derived from it: the locale's alphabet
// is sorted once, and a key lists its text's letters by rank, then their accents, then their cases.
import { required } from '../../errors/error.js';

/** Ranks at the three levels of comparison. A letter that expands, as ß does to ss, has several base ranks. */
interface Weights {
  readonly base: string;
  readonly accent: string;
  readonly letterCase: string;
}

/** Controls and ASCII to Arabic, Indic to Georgian, the Latin and Greek extensions, symbols, kana, wide forms. */
const COMMON_RANGES = [
  [0, 0x6ff],
  [0x900, 0x13ff],
  [0x1e00, 0x22ff],
  [0x3000, 0x30ff],
  [0xfb00, 0xfb06],
  [0xff01, 0xff9f],
];
const HAN_AND_HANGUL = [
  [0x4e00, 0x9fff],
  [0xac00, 0xd7a3],
];
/** Sequences that some language treats as one letter. */
const DIGRAPHS = 'aa ch cs dd dh dz dzs dž ff gj gy lj ll ly ng nj ny ph rh rr sh sz th ty xh zh zs'.split(' ');
const LONGEST_DIGRAPH = 3;
const LEVEL_SEPARATOR = '\u0001';
const FIRST_RANK = 2;
/** Leads the base weight of a character outside the alphabet. Those sort last, by code point. */
const UNRANKED = '\u{10ffff}';

/** The language tag for a collation name such as 'de' or 'zh_tw', if the runtime has rules for it. */
export function findLocale(name: string): string | undefined {
  if (!/^[a-z]{2,3}(_[a-z]{2})?$/.test(name)) return undefined;
  return Intl.Collator.supportedLocalesOf(name.replace('_', '-').replace(/^yue/, 'zh'))[0];
}

/** A rank as one code point, clear of the surrogates. */
function weight(rank: number): string {
  return String.fromCodePoint(rank < 0xd800 ? rank : rank + 0x800);
}

function alphabetOf(locale: string, base: Intl.Collator): string[] {
  const ranges = /^(zh|ja|ko)/.test(locale) ? [...COMMON_RANGES, ...HAN_AND_HANGUL] : COMMON_RANGES;
  const letters = ranges.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i)),
  );
  // A joiner between the parts of a digraph keeps them from counting as one letter.
  const digraphs = DIGRAPHS.filter((digraph) => base.compare(digraph, [...digraph].join('\u034f')) !== 0);
  const cased = digraphs.flatMap((digraph) => [
    digraph,
    digraph[0].toUpperCase() + digraph.slice(1),
    digraph.toUpperCase(),
  ]);
  return [...letters, ...cased];
}

/** The plain letters that `letter` sorts as, when it sorts as several. */
function expansionOf(letter: string, base: Intl.Collator): string | undefined {
  const ligatures: Readonly<Record<string, string>> = { ß: 'ss', æ: 'ae', œ: 'oe', þ: 'th' };
  const plain = ligatures[letter.toLowerCase()] ?? letter.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return /^[ -~]{2,}$/.test(plain) && letter.length === 1 && base.compare(letter, plain) === 0 ? plain : undefined;
}

function weighAlphabet(locale: string): Map<string, Weights> {
  const [base, accent, full] = (['base', 'accent', 'variant'] as const).map(
    (sensitivity) => new Intl.Collator(locale, { sensitivity }),
  );
  const alphabet = alphabetOf(locale, base).sort(full.compare);
  const table = new Map<string, Weights>();
  let [baseRank, accentRank, caseRank] = [0, FIRST_RANK, FIRST_RANK];
  let previous = '';
  for (const letter of alphabet) {
    if (base.compare(previous, letter) !== 0) [baseRank, accentRank, caseRank] = [baseRank + 1, FIRST_RANK, FIRST_RANK];
    else if (accent.compare(previous, letter) !== 0) [accentRank, caseRank] = [accentRank + 1, FIRST_RANK];
    else if (full.compare(previous, letter) !== 0) caseRank++;
    const ignored = full.compare(letter, '') === 0;
    table.set(letter, {
      base: baseRank === 0 ? '' : weight(FIRST_RANK + baseRank),
      accent: ignored ? '' : weight(accentRank),
      letterCase: ignored ? '' : weight(caseRank),
    });
    previous = letter;
  }
  for (const letter of alphabet) {
    const expansion = expansionOf(letter, base);
    if (!expansion) continue;
    const ranks = Array.from(expansion, (part) => required(table.get(part), 'A weight').base).join('');
    const own = required(table.get(letter), 'A weight');
    table.set(letter, { ...own, base: ranks, accent: weight(FIRST_RANK + 1).repeat(expansion.length) });
  }
  return table;
}

const tables = new Map<string, Map<string, Weights>>();

function keyOf(text: string, table: ReadonlyMap<string, Weights>): string {
  let [base, accent, letterCase] = ['', '', ''];
  for (let position = 0; position < text.length;) {
    let length = Math.min(LONGEST_DIGRAPH, text.length - position);
    while (length > 1 && !table.has(text.slice(position, position + length))) length--;
    const weights = table.get(text.slice(position, position + length));
    if (weights) {
      base += weights.base;
      accent += weights.accent;
      letterCase += weights.letterCase;
    } else {
      const character = String.fromCodePoint(text.codePointAt(position) ?? 0);
      base += UNRANKED + character;
      length = character.length;
    }
    position += length;
  }
  return base + LEVEL_SEPARATOR + accent + LEVEL_SEPARATOR + letterCase;
}

export function localeKey(name: string): (text: string) => string {
  const locale = required(findLocale(name), `The locale ${name}`);
  const table = tables.get(locale) ?? weighAlphabet(locale);
  tables.set(locale, table);
  return (text) => keyOf(text.normalize('NFC'), table);
}
