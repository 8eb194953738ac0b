import { SmewError } from '../../errors/error.js';
import { arrayType, DOUBLE, FLOAT, listType, type LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import {
  anyOf,
  type Binding,
  type BoundFunction,
  type CallSite,
  type Evaluate,
  type FunctionRecord,
  type ScalarSignature,
} from '../record.js';
import { elementType, type List } from './arguments.js';

type Point = readonly number[];

/** `round` brings a number to the precision of the call's type. */
type Measure = (a: Point, b: Point, round: (value: number) => number) => Value;

function innerProduct(a: Point, b: Point): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function distance(a: Point, b: Point): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return Math.sqrt(sum);
}

/** It is -1 where either vector has no direction. */
function cosine(a: Point, b: Point): number {
  const similarity = innerProduct(a, b) / Math.sqrt(innerProduct(a, a) * innerProduct(b, b));
  return similarity > -1 ? Math.min(similarity, 1) : -1;
}

const crossProduct: Measure = ([x, y, z], [u, v, w], round) => [y * w - z * v, z * u - x * w, x * v - y * u].map(round);

function measuring(measure: Measure): (call: BoundFunction) => Evaluate {
  return ({ name, types }) => {
    const round = elementType(types[0]).id === 'FLOAT' ? Math.fround : Number;
    return (a: List, b: List) => {
      if (a.includes(null) || b.includes(null))
        throw new SmewError('InvalidInput', `${name} cannot take NULL elements`);
      if (a.length !== b.length) {
        throw new SmewError('InvalidInput', `${name} needs lists of one length, but got ${a.length} and ${b.length}`);
      }
      return measure(a as Point, b as Point, round);
    };
  };
}

function bindArrays(call: CallSite): Binding {
  const [left, right] = call.types;
  if (left.id !== 'ARRAY' || right.id !== 'ARRAY' || left.size !== right.size) {
    throw new SmewError('Binder', `The arrays of ${call.name} must be of one size`);
  }
  const element = [DOUBLE, FLOAT].find(({ id }) => id === left.element.id || id === right.element.id);
  if (!element) throw new SmewError('Binder', `${call.name} takes arrays of FLOAT or DOUBLE; add a cast`);
  return { types: call.types.map(() => arrayType(element, left.size)), returns: element };
}

function overFloats(
  make: (type: LogicalType) => Pick<ScalarSignature, 'parameters' | 'returns'>,
  measure: Measure,
): ScalarSignature[] {
  return [FLOAT, DOUBLE].map((type) => ({ ...make(type), prepare: measuring(measure) }));
}

interface Metric {
  readonly name: string;
  readonly alias?: string;
  readonly operator?: string;
  readonly meaning: string;
  readonly measure: Measure;
}

const METRICS: readonly Metric[] = [
  {
    name: 'distance',
    operator: '<->',
    meaning: 'The Euclidean distance between',
    measure: (a, b, round) => round(distance(a, b)),
  },
  {
    name: 'inner_product',
    alias: 'dot_product',
    meaning: 'The dot product of',
    measure: (a, b, round) => round(innerProduct(a, b)),
  },
  {
    name: 'negative_inner_product',
    alias: 'negative_dot_product',
    meaning: 'The negated dot product of',
    measure: (a, b, round) => round(-innerProduct(a, b)),
  },
  {
    name: 'cosine_similarity',
    meaning: 'The cosine of the angle between',
    measure: (a, b, round) => (a.length === 0 ? null : round(cosine(a, b))),
  },
  {
    name: 'cosine_distance',
    operator: '<=>',
    meaning: 'One minus the cosine of the angle between',
    measure: (a, b, round) => (a.length === 0 ? null : round(1 - round(cosine(a, b)))),
  },
];

function metricFunctions({ name, alias, operator, meaning, measure }: Metric): FunctionRecord[] {
  return [
    {
      kind: 'scalar',
      name: `list_${name}`,
      aliases: [...(alias ? [`list_${alias}`] : []), ...(operator ? [operator] : [])],
      description: `${meaning} two lists of numbers.`,
      example: `list_${name}([3, 4], [3, 0])`,
      signatures: overFloats(
        (type) => ({ parameters: { left: listType(type), right: listType(type) }, returns: type }),
        measure,
      ),
    },
    {
      kind: 'scalar',
      name: `array_${name}`,
      aliases: alias ? [`array_${alias}`] : [],
      description: `${meaning} two arrays of FLOAT or DOUBLE.`,
      example: `array_${name}([3, 4]::DOUBLE[2], [3, 0]::DOUBLE[2])`,
      signatures: [
        {
          parameters: { left: anyOf('ARRAY'), right: anyOf('ARRAY') },
          returns: DOUBLE,
          bind: bindArrays,
          prepare: measuring(measure),
        },
      ],
    },
  ];
}

export const distanceFunctions: readonly FunctionRecord[] = [
  ...METRICS.flatMap(metricFunctions),
  {
    kind: 'scalar',
    name: 'array_cross_product',
    description: 'The cross product of two arrays of three numbers.',
    example: 'array_cross_product([1, 0, 0]::DOUBLE[3], [0, 1, 0]::DOUBLE[3])',
    signatures: overFloats((type) => {
      const triple = arrayType(type, 3);
      return { parameters: { left: triple, right: triple }, returns: triple };
    }, crossProduct),
  },
];
