import type { ValueOptions } from '../../engine/host/value-out.js';
import type { Expression } from '../expression/expression.js';
import type { NamesOf, ValueOfType } from '../expression/typing.js';
import type { TypeLike } from '../sql-type.js';

/** A function's parameters, in order. */
export type ParameterTypes = readonly TypeLike[];

/** The JS values of the arguments. They are never `null` unless the function handles NULLs. */
export type Arguments<Types extends ParameterTypes, HandlesNulls = false> = {
  -readonly [Position in keyof Types]: ValueOfType<Types[Position]> | (HandlesNulls extends true ? null : never);
};

/** What a function may give for a type: the type's own JS value, or text or a `bigint` to be cast to it. */
export type Returnable<Type> = ValueOfType<Type> | string | bigint | null | undefined;

/** Builds a call of a function that you defined, as `fn.*` does for the built-in ones. */
export type FunctionBuilder<Types extends ParameterTypes, Returns> = <
  Operands extends { readonly [Position in keyof Types]: unknown },
>(
  ...operands: Operands & readonly unknown[]
) => Expression<ValueOfType<Returns> | null, NamesOf<Operands[number & keyof Operands]>>;

/** `ValueOptions` choose the form in which arguments arrive. */
export interface Definition<Types extends ParameterTypes> extends ValueOptions {
  readonly name: string;
  readonly parameters: Types;
  /** One sentence, for help and `duckdb_functions()`. */
  readonly description?: string;
}

interface ScalarDefinition<Types extends ParameterTypes, Returns, HandlesNulls> extends Definition<Types> {
  readonly returns: Returns;
  /** Call the function for NULL arguments too. By default they give NULL without a call. */
  readonly handlesNulls?: HandlesNulls;
  /** Call the function for each row, even when the arguments are the same. */
  readonly volatile?: boolean;
}

/** A scalar function, computed a row at a time by `evaluate` or many rows at a time by `evaluateBatch`. */
export type FunctionDefinition<
  Types extends ParameterTypes = ParameterTypes,
  Returns extends TypeLike = TypeLike,
  HandlesNulls extends boolean = boolean,
> = ScalarDefinition<Types, Returns, HandlesNulls> &
  (
    | {
        evaluate(...values: Arguments<Types, HandlesNulls>): Returnable<Returns>;
        readonly evaluateBatch?: undefined;
      }
    | {
        /** Takes an array for each parameter, and gives a value for each row. */
        evaluateBatch(...columns: Batch<Arguments<Types, HandlesNulls>>): ArrayLike<Returnable<Returns>>;
        readonly evaluate?: undefined;
      }
  );

type Batch<Values extends readonly unknown[]> = { [Position in keyof Values]: Values[Position][] };

export interface AggregateDefinition<
  Types extends ParameterTypes = ParameterTypes,
  Returns extends TypeLike = TypeLike,
  State = unknown,
  HandlesNulls extends boolean = boolean,
> extends Definition<Types> {
  readonly returns: Returns;
  /** Pass rows with NULL arguments to `update`. By default they are skipped. */
  readonly handlesNulls?: HandlesNulls;
  /** The state of a group with no rows. */
  start(): State;
  /** Gives the state after one more row. It may change `state` and return it. */
  update(state: State, ...values: Arguments<Types, HandlesNulls>): State;
  /** Adds the later rows of `other`, which it leaves unchanged. Without it, a group's values are kept until the end. */
  merge?(state: State, other: State): State;
  /** By default the state is the result. */
  finish?(state: State): Returnable<Returns>;
}

export interface TableFunctionDefinition<Types extends ParameterTypes = ParameterTypes> extends Definition<Types> {
  /** The columns and their types. With them, rows are made as they are read, and arguments may be another table's columns. */
  readonly columns?: Readonly<Record<string, TypeLike>>;
  /** Gives objects or arrays; or, without `columns`, anything that `Connection.from` takes. A NULL argument is `null`. */
  rows(...values: Arguments<Types, true>): object;
}

/** Gives the data or relation for a name in FROM that the catalog lacks, or `undefined` to pass. */
export type ReplacementScan = (name: string) => object | undefined;
