import fc from 'fast-check';
import { expect, test } from 'vitest';
import { castValue } from '../../engine/casts/cast.js';
import { disagreements, type Sample, sqlOf, typeNamed, valueOf } from './reference.js';
import { draw, numberSample, textOf } from './samples.js';

async function expectAgreement(casts: fc.Arbitrary<readonly [Sample, string]>, count: number) {
  const cases = draw(casts, count).map(([sample, target]) => {
    const type = typeNamed(target);
    return [`${sqlOf(sample)}::${target}`, () => ({ type, value: castValue(valueOf(sample), type) })] as const;
  });
  expect(await disagreements(cases)).toEqual([]);
}

function varchar(text: fc.Arbitrary<string>) {
  return text.map((value): Sample => ['VARCHAR', value]);
}

const NUMBER_TYPES = ['BOOLEAN', 'TINYINT', 'INTEGER', 'BIGINT', 'HUGEINT', 'UINTEGER', 'UBIGINT', 'FLOAT', 'DOUBLE'];
const numberType = fc.constantFrom(...NUMBER_TYPES, 'DECIMAL(4,1)', 'DECIMAL(18,6)', 'DECIMAL(38,10)');

test('numbers cast to other numbers and to text as in DuckDB', async () => {
  await expectAgreement(fc.tuple(numberSample, fc.oneof(numberType, fc.constantFrom('VARCHAR', 'BIT'))), 600);
});

test('text casts to numbers as in DuckDB', async () => {
  // DuckDB misrounds some decimals that have an exponent, and misses the overflow of others.
  const written = fc.stringMatching(/^ ?[+-]?\d{1,5}(_\d{3})?(\.\d{0,8})?([eE]\+?\d)? ?$/);
  const casts = fc.tuple(varchar(written), numberType);
  await expectAgreement(
    casts.filter(([[, text], type]) => !(/e/i.test(text) && type.startsWith('DECIMAL'))),
    400,
  );
});

test('text casts to nested types as in DuckDB', async () => {
  const inner = textOf(
    ['a', 'b', '1', ' ', ',', ', ', "'", '"', '\\', '[', ']', '{', '}', '(', ')', ':', '=', 'NULL'],
    7,
  );
  const casts = fc.oneof(
    fc.tuple(varchar(inner.map((text) => `[${text}]`)), fc.constantFrom('VARCHAR[]', 'VARCHAR[][]')),
    fc.tuple(varchar(inner.map((text) => `{a:${text}}`)), fc.constant('STRUCT(a VARCHAR, b VARCHAR)')),
    fc.tuple(varchar(inner.map((text) => `(${text})`)), fc.constant('STRUCT(a VARCHAR, b VARCHAR)')),
    fc.tuple(
      varchar(fc.tuple(inner, inner).map(([key, value]) => `{${key}=${value}}`)),
      fc.constant('MAP(VARCHAR, VARCHAR)'),
    ),
  );
  await expectAgreement(casts, 600);
});
