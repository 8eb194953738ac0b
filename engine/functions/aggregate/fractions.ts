import { SmewError } from '../../errors/error.js';
import { DOUBLE, INTEGER, listType, type LogicalType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { constantArgument, elementType } from '../nested/arguments.js';
import type { CallSite } from '../record.js';

/** Which quantiles a call asks for. */
export interface Fractions {
  /** From 0 to 1. */
  readonly values: readonly number[];
  /** Whether they came as a list, so that the result is one. */
  readonly many: boolean;
  /** Whether they were negative, which counts from the greatest value. */
  readonly descending: boolean;
  /** The number of decimal places, when they were written as decimals and so are exact to that many. */
  readonly scale?: number;
}

export const HALF: Fractions = { values: [0.5], many: false, descending: false };

/** Reads the call's second argument, whose values may be as low as `lowest`. */
export function bindFractions(call: CallSite, lowest: -1 | 0): Fractions {
  const many = call.types[1].id === 'LIST';
  const given = constantArgument(call, 1, many ? listType(DOUBLE) : DOUBLE, 'fraction');
  const values = (many && given !== null ? (given as Value[]) : [given]).map((fraction) => {
    if (typeof fraction === 'number' && fraction >= lowest && fraction <= 1) return fraction;
    throw new SmewError('Binder', `${call.name} takes fractions from ${lowest} to 1, not ${fraction ?? 'NULL'}`);
  });
  const descending = values.some((fraction) => fraction < 0);
  if (descending && values.some((fraction) => fraction > 0)) {
    throw new SmewError('Binder', `The fractions of ${call.name} must all have the same sign`);
  }
  const written: LogicalType = many ? elementType(call.arguments[1].type) : call.arguments[1].type;
  return {
    values: values.map(Math.abs),
    many,
    descending,
    scale: written.id === 'DECIMAL' ? written.scale : undefined,
  };
}

export function checkSampleSize(call: CallSite): void {
  if (Number(constantArgument(call, 2, INTEGER, 'sample size')) > 0) return;
  throw new SmewError('Binder', `The sample size of ${call.name} must be greater than 0`);
}

/** The rank of the first of `count` values that has at least this fraction of them at or below it. */
export function discreteRank(fraction: number, count: number, scale: number | undefined): number {
  const unit = 10 ** (scale ?? 0);
  const above = scale === undefined ? count - count * fraction : (count * (unit - Math.round(fraction * unit))) / unit;
  return Math.max(1, count - Math.floor(above)) - 1;
}
