import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isValidJson, parseJson } from '../../engine/json/parse.js';
import { printIndented, printJson } from '../../engine/json/print.js';

test('a document means the same after parsing and printing', () => {
  const property = fc.property(fc.json({ stringUnit: 'binary' }), (text) => {
    const node = parseJson(text);
    expect(JSON.parse(printJson(node))).toEqual(JSON.parse(text));
    expect(JSON.parse(printIndented(node))).toEqual(JSON.parse(text));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('wide integers and duplicate keys are kept', () => {
  const text = '{"a":9007199254740993,"a":-123456789012345678901234567890,"b":1E400}';
  expect(printJson(parseJson(text))).toBe(text);
});

test.each(['', '01', '1.', '-', '[1 2]', '[,]', '{a:1}', '{"a"}', '"\\ud800"', '"\\x"', '"\n"', '"a', 'tru', '1 1'])(
  '%j is not JSON',
  (text) => expect(isValidJson(text)).toBe(false),
);

test('an error gives the byte at which the text goes wrong', () => {
  expect(() => parseJson('["é", ?]')).toThrow('at byte 7 of input: unexpected character');
});

test('a document nested too deeply is refused', () => {
  expect(() => parseJson('['.repeat(100_000))).toThrow('nested more than 1000 levels');
});
