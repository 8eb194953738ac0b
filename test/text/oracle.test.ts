import { expect, test } from 'vitest';
import { textFamilies } from '../../engine/functions/text/index.js';
import { openComparison, ROUNDS, seeded, text } from './differential.js';

const { below, pick, join } = seeded(1789);
const words = () => join([...'aaabbAB01 /.\\%_é😀ßİΣ', 'e\u0301', '%41', '=='], 7);
const small = () => String(below(14) - 4);

const SAMPLES = {
  VARCHAR: words,
  BLOB: () => join(['a', '\\x00', '\\xC3\\xA9', '\\xFF'], 5),
  BIT: () => `1${join(['0', '1'], 12)}`,
  BOOLEAN: () => pick(['true', 'false']),
  INTEGER: small,
  BIGINT: small,
  DOUBLE: () => String(below(40) / 4),
  ...Object.fromEntries(['UBIGINT', 'HUGEINT', 'UHUGEINT', 'BIGNUM'].map((id) => [id, () => String(below(1e9) * 1e6)])),
};

const BY_NAME = {
  search: () => join([...'ab😀'], 2),
  separator: () => pick(['a', '', 'ab', 'backslash', 'forward_slash', 'system']),
  delimiter: () => join([...'ab'], 2),
  digits: () => join([...'0110101aF'], 10),
  bytes: () => String((below(2000) - 300) * 31 ** below(9)),
  size: () => `${below(2000) / 8}${pick([' KB', 'mib', ' g', ' bytes', '', ' x'])}`,
  mode: () => pick(['strict', 'ignore', 'replace']),
};

const [plain, , encodings] = textFamilies;
// DuckDB's substring_grapheme treats a start outside the text in two ways, by whether the text is ASCII.
const OWN_TESTS = new Set(['format', 'printf', 'collation_key', 'substring_grapheme']);
const check = (name, body) =>
  test(`${name} as in DuckDB`, async () => {
    const { call, differences } = await openComparison();
    await body(call);
    expect(differences).toEqual([]);
  }, 600_000);

check('string functions work', async (call) => {
  for (const { name, signatures } of [...plain.functions, ...encodings.functions].filter(
    ({ name }) => !OWN_TESTS.has(name),
  )) {
    for (const { parameters } of signatures) {
      const entries = Object.entries(parameters);
      if (!entries.every(([, { id }]) => id in SAMPLES)) continue;
      for (let i = 0; i < 6 * entries.length * ROUNDS; i++) {
        await call(name, ...entries.map(([key, type]) => ({ type, text: (BY_NAME[key] ?? SAMPLES[type.id])() })));
      }
    }
  }
});

check('LIKE and GLOB match', async (call) => {
  for (let i = 0; i < 150 * ROUNDS; i++) {
    await call(pick(['~~', '!~~', '~~*']), text(join([...'aabAé😀'], 4)), text(join([...'ab%%%_É😀'], 4)));
    await call(
      pick(['like_escape', 'not_ilike_escape']),
      text(join([...'a%_$'], 3)),
      text(join([...'a%%_', '$%', '$_', '$$'], 3)),
      text('$'),
    );
    await call('~~~', text(join([...'abc-]*'], 3)), text(join([...'ab**?', '[a-c]', '[!a]', '[]a]', '\\*', '[b'], 3)));
  }
});

const ATOMS = ['a', 'b', 'é', '😀', '.', '\\d', '\\W', '\\s', '[ab]', '[^a]', '[a-c1]', '\\.', '\\pL', '[[:alpha:]]'];
const QUANTIFIERS = ['', '', '', '*', '+', '?', '*?', '{2}', '{1,2}'];

function pattern(depth) {
  const term = () => {
    if (below(12) === 0) return pick(['^', '$', '|']);
    return (depth > 0 && below(4) === 0 ? `(${pattern(depth - 1)})` : pick(ATOMS)) + pick(QUANTIFIERS);
  };
  return Array.from({ length: 1 + below(3) }, term).join('');
}

check('regular expressions match', async (call) => {
  for (let i = 0; i < 150 * ROUNDS; i++) {
    const operands = [text(join([...'aaabbB1 .é😀\n'], 7)), text(pattern(1))];
    await call(pick(['regexp_matches', 'regexp_full_match']), ...operands, text(pick(['', 'i', 's', 'l'])));
    await call('regexp_replace', ...operands, text(pick(['<\\0>', '\\1', '-'])), text(pick(['', 'g'])));
    // DuckDB lists an empty match twice when it had to skip text to find it.
    const extractors = operands[1].text.includes('$') ? ['regexp_extract'] : ['regexp_extract', 'regexp_extract_all'];
    await call(pick(extractors), ...operands, {
      type: { id: 'INTEGER' },
      text: pick(['0', '1']),
    });
    await call('string_split_regex', ...operands);
  }
});

const OPERANDS = [
  [['d', 'x', 'X', 'o', 'b'], 'BIGINT', ['0', '7', '-42', '1234567', '-9223372036854775807']],
  [['f', 'e', 'g', 'G'], 'DOUBLE', ['0', '0.5', '2.5', '-1234.5678', '1e-7', '1e22', '100', '0.125', '999999.5']],
  [['s'], 'VARCHAR', ['', 'smew', 'héron']],
];

check('format and printf write', async (call) => {
  for (let i = 0; i < 300 * ROUNDS; i++) {
    const [styles, id, values] = pick(OPERANDS);
    const operand = { type: { id }, text: pick(values) };
    const flag = pick(['', '', '+', ' ', id === 'DOUBLE' ? '' : '#', '0', ',']);
    const precision = flag === '0' ? '' : pick(['', '', '.1', '.2', '.10']);
    const size = pick(['', '', '3', '12']) + precision;
    await call('printf', text(`%${flag || pick(['', '-'])}${size}${pick(styles)}|`), operand);
    await call(
      'format',
      text(`{:${pick(['', '', '<', '*^'])}${flag}${size}${pick(precision ? styles : [...styles, ''])}}|`),
      operand,
    );
  }
});
