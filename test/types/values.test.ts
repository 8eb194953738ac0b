import fc from 'fast-check';
import { expect, test } from 'vitest';
import { castFunction } from '../../engine/casts/cast.js';
import { formatter } from '../../engine/casts/format.js';
import { decodeValue, encodeValue } from '../../engine/types/codec.js';
import { comparator, compareStrings } from '../../engine/types/compare.js';
import { toInt } from '../../engine/types/integer.js';
import { keyOf } from '../../engine/types/key.js';
import { type LogicalType, VARCHAR } from '../../engine/types/logical-type.js';
import type { Value } from '../../engine/types/value.js';
import { typeNamed, valueOf } from './reference.js';
import { textOf } from './samples.js';

const SETTINGS = { seed: 1905, numRuns: 200 };

const TYPES = [
  'HUGEINT',
  'DOUBLE[]',
  'VARCHAR[][]',
  'INTERVAL',
  'STRUCT(a BOOLEAN, b BLOB, c VARCHAR[2])',
  'MAP(VARCHAR, FLOAT[])',
  'UNION(a HUGEINT, b VARCHAR)[]',
  'VARIANT[]',
];

/** Draws from few values, so that equal ones turn up. */
function valuesOf(type: LogicalType): fc.Arbitrary<Value> {
  const nullable = (part: LogicalType) => fc.option(valuesOf(part));
  switch (type.id) {
    case 'BOOLEAN':
      return fc.boolean();
    case 'HUGEINT':
      return fc.oneof(
        fc.integer({ min: -1, max: 1 }),
        fc.maxSafeInteger(),
        fc.bigInt(-(2n ** 127n), 2n ** 126n).map(toInt),
      );
    case 'FLOAT':
    case 'DOUBLE':
      return fc.oneof(fc.constantFrom(0, -0, NaN, Infinity), fc.float());
    case 'VARCHAR':
      return textOf(['a', ' ', ',', "'", '\\', '[', '}', '=', 'null', '\ufeff', '🦆', '1:'], 3);
    case 'BLOB':
      return fc.uint8Array({ maxLength: 2 });
    case 'INTERVAL':
      return fc.record(
        { months: fc.nat(1), days: fc.constantFrom(0, 1, 30), micros: fc.constantFrom(0, 86_400_000_000) },
        { noNullPrototype: true },
      );
    case 'LIST':
      return fc.array(nullable(type.element));
    case 'ARRAY':
      return fc.array(nullable(type.element), { minLength: type.size, maxLength: type.size });
    case 'STRUCT':
      return fc.tuple(...type.fields.map((field) => nullable(field.type)));
    case 'MAP':
      return fc.uniqueArray(fc.tuple(valuesOf(type.key), nullable(type.value)), { selector: ([key]) => key });
    case 'UNION':
      return fc.oneof(...type.members.map((member, tag) => nullable(member.type).map((value) => ({ tag, value }))));
    default:
      return fc.oneof(
        ...TYPES.slice(0, 6)
          .map(typeNamed)
          .map((inner) => valuesOf(inner).map((value) => ({ type: inner, value }))),
      );
  }
}

test.each(TYPES)('a %s survives the codec', (name) => {
  const type = typeNamed(name);
  const property = fc.property(valuesOf(type), (value) => {
    const framed = Uint8Array.from([9, ...encodeValue(type, value), 9]);
    expect(decodeValue(type, framed, 1, framed.length - 1)).toEqual(value);
  });
  fc.assert(property, SETTINGS);
});

test.each(TYPES)('two values of %s have one key exactly when they compare equal', (name) => {
  const type = typeNamed(name);
  const compare = comparator(type);
  const key = keyOf(type);
  const property = fc.property(valuesOf(type), valuesOf(type), (a, b) => {
    expect(key(a) === key(b)).toBe(compare(a, b) === 0);
    expect(Math.sign(compare(a, b)) + Math.sign(compare(b, a))).toBe(0);
  });
  fc.assert(property, SETTINGS);
});

test.each(['VARCHAR[][]', 'MAP(VARCHAR, FLOAT[])', 'STRUCT(a DOUBLE, b BLOB, c VARCHAR[])'])(
  'the text of a %s reads back as the same value',
  (name) => {
    const type = typeNamed(name);
    const property = fc.property(valuesOf(type), (value) => {
      expect(castFunction(VARCHAR, type)(formatter(type)(value))).toEqual(value);
    });
    fc.assert(property, SETTINGS);
  },
);

test('the stored form of a value stays as documented', () => {
  const { type, value } = valueOf(['STRUCT(a INTEGER[], b VARCHAR, c VARIANT)', '{a: [-1, NULL, 64], c: é}']);
  expect([...encodeValue(type, value)]).toEqual([0b010, 3, 0b010, 1, 128, 1, 16, 0, 2, 0xc3, 0xa9]);
});

test('a stored value that is cut short raises an error', () => {
  const { type, value } = valueOf(['VARCHAR[]', '[abc, def]']);
  const bytes = encodeValue(type, value);
  expect(() => decodeValue(type, bytes, 0, bytes.length - 1)).toThrow(/damaged/);
});

test('strings sort by code point', () => {
  expect(['🦆', '\uffff', 'z', '', 'Z'].sort(compareStrings)).toEqual(['', 'Z', 'z', '\uffff', '🦆']);
});
