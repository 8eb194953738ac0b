import fc from 'fast-check';
import { expect, test } from 'vitest';
import '../../engine/builtins.js';
import { castValue } from '../../engine/casts/cast.js';
import { implementScalar } from '../../engine/functions/implement.js';
import type { FunctionSession, ScalarFunction } from '../../engine/functions/record.js';
import { builtins } from '../../engine/functions/registry.js';
import { resolveCall } from '../../engine/functions/resolve.js';
import type { TypedValue } from '../../engine/types/value.js';
import { disagreements, type Sample, sqlOf, valueOf } from './reference.js';
import { decimalSample, draw, floatSample, integerSample, numberSample } from './samples.js';

const session = { setting: (): TypedValue => ({ type: { id: 'BOOLEAN' }, value: true }) } as unknown as FunctionSession;

function call(name: string, samples: readonly Sample[]): TypedValue {
  const operands = samples.map(valueOf);
  const written = operands.map(({ type, value }) => ({ type, constant: () => value }));
  const bound = resolveCall(builtins.find(name) as ScalarFunction, written, session).function;
  const values = operands.map((operand, i) => castValue(operand, bound.types[i]));
  return { type: bound.returns, value: implementScalar(bound)(...values) };
}

async function expectAgreement(names: string[], operands: fc.Arbitrary<Sample>[], count: number) {
  const cases = draw(fc.tuple(fc.constantFrom(...names), ...operands), count).map(
    ([name, ...samples]) => [`"${name}"(${samples.map(sqlOf).join(', ')})`, () => call(name, samples)] as const,
  );
  expect(await disagreements(cases)).toEqual([]);
}

test('arithmetic has the types, values and overflows that it has in DuckDB', async () => {
  // DuckDB wraps UHUGEINT differences round, and rounds a 128-bit integer twice on its way to a float.
  const signedOrNarrow = numberSample.filter(([type]) => type !== 'UHUGEINT');
  const narrow = numberSample.filter(([type]) => !type.includes('HUGEINT'));
  await expectAgreement(['+', '-', '*', '%'], [signedOrNarrow, signedOrNarrow], 600);
  await expectAgreement(['/', '//'], [narrow, narrow], 200);
});

test('bit operations and divisors agree with DuckDB', async () => {
  await expectAgreement(['&', '|', 'xor', '<<', '>>', 'gcd', 'lcm'], [integerSample, integerSample], 300);
});

test('functions of one number agree with DuckDB', async () => {
  await expectAgreement(
    ['-', 'abs', 'sign', 'round', 'trunc', 'ceil', 'floor', 'even', 'hash', '~'],
    [numberSample],
    400,
  );
});

test('rounding to digits agrees with DuckDB', async () => {
  const digits = fc.integer({ min: 0, max: 8 }).map((n): Sample => ['INTEGER', String(n)]);
  await expectAgreement(['round', 'trunc'], [fc.oneof(decimalSample, floatSample), digits], 200);
});

test('whole powers agree with DuckDB to the last digit', async () => {
  const base = fc.constantFrom('10', '1.1', '-3', '0.7', '1.005', '0').map((text): Sample => ['DOUBLE', text]);
  const exponent = fc.integer({ min: -22, max: 22 }).map((n): Sample => ['DOUBLE', String(n)]);
  await expectAgreement(['pow'], [base, exponent], 150);
});
