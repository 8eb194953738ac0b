import { DOUBLE, UINTEGER } from '../../types/logical-type.js';
import type { Aggregator, FunctionRecord } from '../record.js';
import { counter } from './counts.js';
import { checkFinite } from './moments.js';

/** Running means of pairs, and the sums of the products of their deviations from those. */
interface Scatter {
  count: number;
  meanX: number;
  meanY: number;
  xx: number;
  yy: number;
  xy: number;
}

type Statistic = (scatter: Scatter) => number | null;

function addPair(state: Scatter, y: number, x: number): Scatter {
  const deviationX = x - state.meanX;
  const deviationY = y - state.meanY;
  state.count++;
  state.meanX += deviationX / state.count;
  state.meanY += deviationY / state.count;
  state.xx += deviationX * (x - state.meanX);
  state.yy += deviationY * (y - state.meanY);
  state.xy += deviationX * (y - state.meanY);
  return state;
}

function mergeScatters(a: Scatter, b: Scatter): Scatter {
  if (b.count === 0) return a;
  if (a.count === 0) return { ...b };
  const count = a.count + b.count;
  const gapX = b.meanX - a.meanX;
  const gapY = b.meanY - a.meanY;
  const weight = (a.count * b.count) / count;
  return {
    count,
    meanX: a.meanX + (gapX * b.count) / count,
    meanY: a.meanY + (gapY * b.count) / count,
    xx: a.xx + b.xx + gapX * gapX * weight,
    yy: a.yy + b.yy + gapY * gapY * weight,
    xy: a.xy + b.xy + gapX * gapY * weight,
  };
}

function pairFunction(name: string, description: string, statistic: Statistic): FunctionRecord {
  const aggregator: Aggregator<Scatter> = {
    start: () => ({ count: 0, meanX: 0, meanY: 0, xx: 0, yy: 0, xy: 0 }),
    update: addPair,
    merge: mergeScatters,
    finish: (state) => (state.count === 0 ? null : statistic(state)),
  };
  return {
    kind: 'aggregate',
    name,
    description,
    example: `${name}(y, x)`,
    signatures: [{ parameters: { y: DOUBLE, x: DOUBLE }, returns: DOUBLE, prepare: () => aggregator }],
  };
}

function variance(squares: number, count: number): number {
  return count > 1 ? (checkFinite('The variance', squares / count) ?? 0) : 0;
}

function correlation({ count, xx, yy, xy }: Scatter): number {
  const deviations = Math.sqrt(variance(xx, count)) * Math.sqrt(variance(yy, count));
  return deviations === 0 ? NaN : xy / count / deviations;
}

function slope({ count, xx, xy }: Scatter): number {
  return variance(xx, count) === 0 ? NaN : xy / count / variance(xx, count);
}

function intercept(scatter: Scatter): number | null {
  return variance(scatter.xx, scatter.count) === 0 ? null : scatter.meanY - slope(scatter) * scatter.meanX;
}

function determination(scatter: Scatter): number | null {
  if (variance(scatter.xx, scatter.count) === 0) return null;
  return variance(scatter.yy, scatter.count) === 0 ? 1 : correlation(scatter) ** 2;
}

export const regressionFunctions: readonly FunctionRecord[] = [
  pairFunction('corr', "Pearson's correlation coefficient.", correlation),
  pairFunction('covar_pop', 'The covariance of a whole population.', ({ count, xy }) => xy / count),
  pairFunction('covar_samp', 'The covariance of a sample.', ({ count, xy }) => (count > 1 ? xy / (count - 1) : null)),
  pairFunction('regr_avgx', 'The mean of x, over the rows where neither is NULL.', ({ meanX }) => meanX),
  pairFunction('regr_avgy', 'The mean of y, over the rows where neither is NULL.', ({ meanY }) => meanY),
  pairFunction('regr_slope', 'The slope of the least-squares line.', slope),
  pairFunction('regr_intercept', 'Where the least-squares line meets the y axis.', intercept),
  pairFunction('regr_r2', "The share of y's variance that the least-squares line explains.", determination),
  pairFunction('regr_sxx', "The sum of x's squared deviations.", ({ count, xx }) => count * variance(xx, count)),
  pairFunction('regr_syy', "The sum of y's squared deviations.", ({ count, yy }) => count * variance(yy, count)),
  pairFunction('regr_sxy', "The sum of the products of x's and y's deviations.", ({ xy }) => xy),
  {
    kind: 'aggregate',
    name: 'regr_count',
    description: 'The number of rows where neither x nor y is NULL.',
    example: 'regr_count(y, x)',
    signatures: [{ parameters: { y: DOUBLE, x: DOUBLE }, returns: UINTEGER, prepare: () => counter }],
  },
];
