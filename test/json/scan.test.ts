import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JsonFault, parseJson, tryParseJson } from '../../engine/json/parse.js';
import { findOne } from '../../engine/json/path.js';
import { jsonFinder } from '../../engine/json/scan.js';
import { hasPlainForm } from '../../engine/json/validate.js';

/** The text between other bytes, as it lies in a column. */
function embedded(text: string) {
  const bytes = new TextEncoder().encode(`["${text}1"]}`);
  return [bytes, 2, bytes.length - 4] as const;
}

const key = fc.constantFrom('a', 'ab', 'é', '"', '');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.jsonValue({ maxDepth: 0 }),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(key, tie('value')),
  ),
}));
const step = fc.oneof(
  key.map((name) => ({ kind: 'key', key: name }) as const),
  fc.integer({ min: -1, max: 2 }).map((index) => ({ kind: 'index', index }) as const),
);

test('scanning finds what parsing finds', () => {
  const property = fc.property(
    value,
    fc.nat(2),
    fc.array(step, { maxLength: 3 }),
    fc.boolean(),
    (document, indent, path, checked) => {
      const text = JSON.stringify(document, null, indent);
      expect(jsonFinder(path, checked)(...embedded(text))).toEqual(findOne(parseJson(text), path));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('the quick check passes exactly what the parser does, rare forms aside', () => {
  const token = fc.constantFrom(...'[]{},:"\\ \n-+.e01', '"a"', '"a":', 'true', 'nul', 'null');
  const property = fc.property(fc.array(token, { maxLength: 7 }), (tokens) => {
    const text = tokens.join('');
    expect(hasPlainForm(...embedded(text)), text).toBe(!(tryParseJson(text) instanceof JsonFault));
  });
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});
