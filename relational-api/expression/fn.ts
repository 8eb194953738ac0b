import '../../engine/builtins.js';
import { SmewError } from '../../engine/errors/error.js';
import { builtins } from '../../engine/functions/registry.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { AS_EXPRESSION, isEmbeddable, operandNode } from '../query/embed.js';
import { callNode, columnNode } from '../query/nodes.js';
import { Expression } from './expression.js';
import type { RecordedFunctions } from './functions.generated.js';
import type { ArithmeticValue, NamesOf, PresentValue, ValueOf } from './typing.js';

type Call<Value, Operands extends readonly unknown[]> = Expression<Value, NamesOf<Operands[number]>>;

/** The functions that the binder itself handles, or whose types follow their arguments' more closely than a record says. */
export interface SpecialFunctions {
  /** Counts the rows, or the values that are not NULL. */
  count<Operands extends [value?: unknown]>(...operands: Operands): Call<number, Operands>;
  /** The first argument that is not NULL. */
  coalesce<Operands extends unknown[], Last>(
    ...operands: [...Operands, Last]
  ): Call<PresentValue<ValueOf<Operands[number]>> | ValueOf<Last>, [...Operands, Last]>;
  /** The greatest of the arguments that are not NULL. */
  greatest<Operands extends [value: unknown, ...more: unknown[]]>(
    ...operands: Operands
  ): Call<ValueOf<Operands[number]>, Operands>;
  /** The least of the arguments that are not NULL. */
  least<Operands extends [value: unknown, ...more: unknown[]]>(
    ...operands: Operands
  ): Call<ValueOf<Operands[number]>, Operands>;
  /** The middle value, or the point halfway between the two middle ones. */
  median<Value>(value: Value): Call<ArithmeticValue<ValueOf<Value>> | null, [Value]>;
  /** One row for each element of a list. */
  unnest<List>(list: List): Call<unknown, [List]>;
  /** The row's number within its partition, from 1. */
  row_number(): Expression<number>;
  /** The row's rank within its partition, with gaps after ties. */
  rank(): Expression<number>;
  /** The row's rank within its partition, without gaps. */
  dense_rank(): Expression<number>;
  /** The row's rank scaled to run from 0 to 1. */
  percent_rank(): Expression<number>;
  /** The share of the partition that sorts no later than the row. */
  cume_dist(): Expression<number>;
  /** The row's bucket, from 1, when its partition is cut into so many of near equal size. */
  ntile(buckets: number): Expression<number>;
  /** The value in an earlier row of the partition. */
  lag: Shift;
  /** The value in a later row of the partition. */
  lead: Shift;
  /** The value in the frame's first row. */
  first_value<Value>(value: Value): Call<ValueOf<Value> | null, [Value]>;
  /** The value in the frame's last row. */
  last_value<Value>(value: Value): Call<ValueOf<Value> | null, [Value]>;
  /** The value in the frame's row at this position, from 1. */
  nth_value<Value>(value: Value, position: number): Call<ValueOf<Value> | null, [Value]>;
}

type Shift = <Value, Fallback = null>(
  value: Value,
  rows?: number,
  fallback?: Fallback,
) => Call<ValueOf<Value | Fallback> | null, [Value, Fallback]>;

/** @internal */
export const SPECIAL_FUNCTIONS: readonly (keyof SpecialFunctions)[] = [
  'count',
  'coalesce',
  'greatest',
  'least',
  'median',
  'unnest',
  'row_number',
  'rank',
  'dense_rank',
  'percent_rank',
  'cume_dist',
  'ntile',
  'lag',
  'lead',
  'first_value',
  'last_value',
  'nth_value',
];

/** @internal Whether a function's name is a word, and not an operator. */
export function isWord(name: string): boolean {
  return /^[a-z]\w*$/.test(name);
}

/** @internal Builds calls of a function. One that reads many rows refuses a string, which is meant for a column. */
export function caller(name: string, readsRows = false): (...operands: readonly unknown[]) => Expression<never> {
  return (...operands) => {
    if (readsRows && typeof operands[0] === 'string') {
      const text = JSON.stringify(operands[0]);
      const column = text === '"*"' ? 'nothing, to count rows' : `col(${text}) for the column`;
      throw new SmewError(
        'InvalidInput',
        `${name}(${text}) would see that text in every row. Give ${column}, or lit(${text})`,
      );
    }
    const isCountOfRows = name === 'count' && operands.length === 0;
    return new Expression(callNode(isCountOfRows ? 'count_star' : name, ...operands.map(argumentNode)));
  };
}

function readsRows(name: string): boolean {
  return builtins.find(name)?.kind === 'aggregate' || /^(?:lag|lead|(?:first|last|nth)_value)$/.test(name);
}

let lambdaDepth = 0;

/** `expression.as(name)` is a named argument. A closure is called once, with expressions, to give a lambda's body. */
function argumentNode(operand: unknown): ast.Expression {
  if (isEmbeddable(operand)) return operand[AS_EXPRESSION]();
  if (typeof operand !== 'function') return operandNode(operand);
  const depth = ++lambdaDepth;
  try {
    const parameters = Array.from({ length: Math.max(1, operand.length) }, (_, i) => columnNode(`_x${depth}_${i + 1}`));
    const body = operandNode(operand(...parameters.map((parameter) => new Expression(parameter))));
    return {
      kind: 'lambda',
      head: parameters.length === 1 ? parameters[0] : callNode('row', ...parameters),
      body,
      keyword: true,
    };
  } finally {
    lambdaDepth--;
  }
}

/**
 * Every built-in function, by its SQL name. An argument is an expression or a constant: a string is text.
 *
 * @example
 * pets.groupBy('kind').aggregate({ total: fn.sum(col('kg')), names: fn.string_agg(col('name'), ', ') });
 */
export const fn = Object.fromEntries(
  [...builtins.names(), ...SPECIAL_FUNCTIONS].filter(isWord).map((name) => [name, caller(name, readsRows(name))]),
) as unknown as RecordedFunctions & SpecialFunctions;
