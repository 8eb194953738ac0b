// The verbs that choose and order rows.
import { SmewError } from '../../engine/errors/error.js';
import type { ValueOptions } from '../../engine/host/value-out.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { parseExpression } from '../../engine/sql/parse.js';
import { someExpression } from '../../engine/sql/walk.js';
import { keyNode, orderItems } from '../expression/keys.js';
import { checkCount, checkOptions } from '../options.js';
import { conjunction, numberNode, STAR } from '../query/nodes.js';
import type { Step } from '../query/step.js';
import { parsed } from '../query/type-syntax.js';
import { closureCondition } from './closure.js';
import { type Clauses, derive } from './derive.js';

export interface SampleOptions {
  /** How many rows to keep. */
  readonly rows?: number;
  /** The chance, in 100, that each row is kept. */
  readonly percent?: number;
  /** Makes the sample repeatable. */
  readonly seed?: number;
}

/** @internal */
export function filter(input: Step, condition: unknown, options: ValueOptions): Step {
  const clausesOf = (node: ast.Expression): Clauses =>
    someExpression(node, (each) => each.kind === 'call' && each.over !== undefined)
      ? { qualify: node }
      : { where: node };
  if (typeof condition === 'string')
    return derive(input, () => clausesOf(parsed(condition, parseExpression)), condition);
  const node =
    typeof condition === 'function' ? closureCondition(condition as () => unknown, options) : keyNode(condition);
  return derive(input, () => clausesOf({ ...node, alias: undefined }));
}

/** @internal */
export function dropNull(input: Step, names: readonly string[]): Step {
  const columns = names.length > 0 ? names.map(keyNode) : [{ ...STAR, columns: true }];
  const tests = columns.map((operand): ast.IsNull => ({ kind: 'isNull', operand, negated: true }));
  return derive(input, () => ({ where: conjunction('and', tests) }));
}

/** @internal */
export function orderBy(input: Step, keys: readonly unknown[]): Step {
  const items = keys.flatMap(orderItems);
  return items.length === 0 ? input : derive(input, () => ({ orderBy: items }));
}

/** @internal */
export function limit(input: Step, count: number, offset: number): Step {
  const clause: ast.Limit = {
    count: count === Infinity ? undefined : numberNode(checkCount('A limit', count)),
    skip: checkCount('An offset', offset) > 0 ? numberNode(offset) : undefined,
  };
  return clause.count || clause.skip ? derive(input, () => ({ limit: clause })) : input;
}

/** @internal */
export function distinct(input: Step, keys: readonly unknown[]): Step {
  return derive(input, () => ({ distinct: true, distinctOn: keys.length > 0 ? keys.map(keyNode) : undefined }));
}

/** @internal */
export function sample(input: Step, size: number | SampleOptions): Step {
  const options = typeof size === 'number' ? { rows: size } : size;
  checkOptions('sample', options, { rows: true, percent: true, seed: true });
  const { rows, percent = NaN } = options;
  const seed = options.seed === undefined ? undefined : checkCount('A seed', options.seed);
  if (rows !== undefined && options.percent === undefined) {
    return derive(input, () => ({
      sample: { size: checkCount("A sample's size", rows), unit: 'rows', method: 'reservoir', seed },
    }));
  }
  if (rows === undefined && typeof percent === 'number' && percent >= 0 && percent <= 100) {
    return derive(input, () => ({ sample: { size: percent, unit: 'percent', method: 'bernoulli', seed } }));
  }
  throw new SmewError('InvalidInput', 'sample takes either a number of rows, or a percent from 0 to 100');
}
