import { bitPattern, fromBitPattern } from '../../casts/binary.js';
import { BOOLEAN, type LogicalType, TINYINT } from '../../types/logical-type.js';
import type { Int, Value } from '../../types/value.js';
import type { FunctionRecord, ScalarSignature } from '../record.js';
import { finitenessSignatures } from '../temporal/operators.js';
import { FLOAT_TYPES, INTEGER_TYPES } from './number-types.js';

function floatTest(test: (x: number) => boolean): ScalarSignature[] {
  return FLOAT_TYPES.map((type) => ({ parameters: { x: type }, returns: BOOLEAN, evaluate: test }));
}

function nextAfter(type: LogicalType, from: number, towards: number): Value {
  if (Number.isNaN(from) || Number.isNaN(towards)) return NaN;
  if (from === towards) return towards;
  if (from === 0) return Math.sign(towards) * Number(fromBitPattern(type, 1n));
  const growsInSize = from < towards === from > 0;
  return fromBitPattern(type, bitPattern(type, from) + (growsInSize ? 1n : -1n));
}

export const floatFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'sign',
    description: 'Gives -1, 0 or 1 as a number is negative, zero or positive.',
    example: 'sign(-349)',
    signatures: [...INTEGER_TYPES, ...FLOAT_TYPES].map((type) => ({
      parameters: { x: type },
      returns: TINYINT,
      evaluate: (x: Int) => (x > 0 ? 1 : x < 0 ? -1 : 0),
    })),
  },
  {
    kind: 'scalar',
    name: 'signbit',
    description: 'Tells whether a floating-point number is negative or is -0.',
    example: 'signbit(-1.5)',
    signatures: floatTest((x) => x < 0 || Object.is(x, -0)),
  },
  {
    kind: 'scalar',
    name: 'isnan',
    description: 'Tells whether a floating-point value is NaN.',
    example: "isnan('nan'::DOUBLE)",
    signatures: floatTest(Number.isNaN),
  },
  {
    kind: 'scalar',
    name: 'isinf',
    description: 'Tells whether a number, date or timestamp is infinite.',
    example: "isinf('infinity'::DOUBLE)",
    signatures: [...floatTest((x) => Math.abs(x) === Infinity), ...finitenessSignatures(false)],
  },
  {
    kind: 'scalar',
    name: 'isfinite',
    description: 'Tells whether a number, date or timestamp is neither infinite nor NaN.',
    example: 'isfinite(5.5)',
    signatures: [...floatTest(Number.isFinite), ...finitenessSignatures(true)],
  },
  {
    kind: 'scalar',
    name: 'nextafter',
    description: 'Gives the floating-point number next to `x` in the direction of `towards`.',
    example: 'nextafter(1::FLOAT, 2::FLOAT)',
    signatures: FLOAT_TYPES.map((type) => ({
      parameters: { x: type, towards: type },
      returns: type,
      evaluate: (x: number, towards: number) => nextAfter(type, x, towards),
    })),
  },
];
