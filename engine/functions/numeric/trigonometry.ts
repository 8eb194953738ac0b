import { DOUBLE } from '../../types/logical-type.js';
import type { FunctionRecord } from '../record.js';
import { outsideDomain, realFunction } from './real-function.js';

function finite(name: string, x: number): number {
  return x === Infinity || x === -Infinity ? outsideDomain(name, x, 'finite') : x;
}

function withinOne(name: string, x: number): number {
  return x < -1 || x > 1 ? outsideDomain(name, x, 'between -1 and 1', 'InvalidInput') : x;
}

export const trigonometricFunctions: readonly FunctionRecord[] = [
  realFunction('sin', 'Gives the sine of an angle in radians.', (x) => Math.sin(finite('sin', x))),
  realFunction('cos', 'Gives the cosine of an angle in radians.', (x) => Math.cos(finite('cos', x))),
  realFunction('tan', 'Gives the tangent of an angle in radians.', (x) => Math.tan(finite('tan', x))),
  realFunction('cot', 'Gives the cotangent of an angle in radians.', (x) =>
    x === 0 ? outsideDomain('cot', x, 'other than zero') : 1 / Math.tan(finite('cot', x)),
  ),
  realFunction('asin', 'Gives the angle with this sine.', (x) => Math.asin(withinOne('asin', x))),
  realFunction('acos', 'Gives the angle with this cosine.', (x) => Math.acos(withinOne('acos', x))),
  realFunction('atan', 'Gives the angle with this tangent.', Math.atan),
  realFunction('sinh', 'Gives the hyperbolic sine.', Math.sinh),
  realFunction('cosh', 'Gives the hyperbolic cosine.', Math.cosh),
  realFunction('tanh', 'Gives the hyperbolic tangent.', Math.tanh),
  realFunction('asinh', 'Gives the inverse hyperbolic sine.', Math.asinh),
  realFunction('acosh', 'Gives the inverse hyperbolic cosine.', Math.acosh),
  realFunction('atanh', 'Gives the inverse hyperbolic tangent.', (x) => Math.atanh(withinOne('atanh', x))),
  realFunction('degrees', 'Converts radians to degrees.', (x) => x * (180 / Math.PI)),
  realFunction('radians', 'Converts degrees to radians.', (x) => x * (Math.PI / 180)),
  {
    kind: 'scalar',
    name: 'atan2',
    description: 'Gives the angle from the x axis to the point (x, y), in radians.',
    example: 'atan2(1, 2)',
    signatures: [{ parameters: { y: DOUBLE, x: DOUBLE }, returns: DOUBLE, evaluate: Math.atan2 }],
  },
  {
    kind: 'scalar',
    name: 'pi',
    description: 'Gives the number π.',
    example: 'pi()',
    signatures: [{ parameters: {}, returns: DOUBLE, evaluate: () => Math.PI }],
  },
];
