import { castFunction } from '../../casts/cast.js';
import { SmewError } from '../../errors/error.js';
import { isFiniteTimestamp } from '../../temporal/timestamp.js';
import { BIGINT, BOOLEAN, DOUBLE, listType, type LogicalType, TIMESTAMP } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import type { Int, Value } from '../../types/value.js';
import { elementType } from '../nested/arguments.js';
import { ordering } from '../nested/ordering.js';
import { ANY, type FunctionRecord, listOf, type ScalarSignature, template } from '../record.js';
import { doubleBounds, integerBounds, timestampBounds } from './bin-bounds.js';
import { otherBin } from './histogram-bins.js';

const MAX_BINS = 1_000_000;

function checkRequest(type: LogicalType, min: Int, max: Int, count: Int): void {
  if (max < min) throw new SmewError('InvalidInput', 'The max of equi_width_bins is smaller than its min');
  if (count < 1 || count > MAX_BINS)
    throw new SmewError('InvalidInput', `The number of bins must be from 1 to ${MAX_BINS}`);
  if (type.id === 'TIMESTAMP' && !(isFiniteTimestamp(min) && isFiniteTimestamp(max))) {
    throw new SmewError('InvalidInput', 'The ends of equi_width_bins must be finite');
  }
}

/** The bounds are worked out in `type`, and then cast back to the type that `max` was given in. */
function binsSignature<T extends Int>(
  type: LogicalType,
  descendingBounds: (min: T, max: T, count: number, nice: boolean) => T[],
): ScalarSignature {
  return {
    parameters: { min: type, max: type, bin_count: BIGINT, nice_rounding: BOOLEAN },
    returns: listType(type),
    bind(call) {
      const given = call.arguments[1].type;
      return { returns: listType(given.id === 'DECIMAL' || given.id === 'VARCHAR' ? type : given) };
    },
    prepare(call) {
      const cast = castFunction(type, elementType(call.returns));
      return (min: T, max: T, count: Int, nice: boolean) => {
        checkRequest(type, min, max, count);
        const [last = max, ...others] = min === max ? [] : descendingBounds(min, max, Number(count), nice);
        return [last < max ? max : last, ...others].reverse().map((bound) => cast(bound));
      };
    },
  };
}

/** Fails only when it runs, so that a macro can call it in a branch that other types do not take. */
const unmeasurable: ScalarSignature = {
  parameters: { min: template('T'), max: template('T'), bin_count: BIGINT, nice_rounding: BOOLEAN },
  returns: listOf(template('T')),
  prepare: (call) => () => {
    throw new SmewError('Binder', `equi_width_bins takes numbers or timestamps, not ${typeToString(call.types[0])}`);
  },
};

export const binFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'equi_width_bins',
    description: 'The upper bounds of bins of equal width from min to max, for histogram; optionally round numbers.',
    example: 'equi_width_bins(0, 97, 4, true)',
    signatures: [
      binsSignature(BIGINT, integerBounds),
      binsSignature(DOUBLE, doubleBounds),
      binsSignature(TIMESTAMP, timestampBounds),
      unmeasurable,
    ],
  },
  {
    kind: 'scalar',
    name: 'is_histogram_other_bin',
    description: 'Whether a key of a histogram is the one that counts the values in no bin.',
    example: "is_histogram_other_bin('infinity'::DOUBLE)",
    signatures: [
      {
        parameters: { key: ANY },
        returns: BOOLEAN,
        prepare({ types: [type] }) {
          const compare = ordering(type);
          const other = otherBin(type) ?? null;
          return (key: Value) => compare(key, other) === 0;
        },
      },
    ],
  },
];
