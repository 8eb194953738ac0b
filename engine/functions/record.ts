import type { Unpack } from '../types/codec.js';
import type { Field, LogicalType, TypeId } from '../types/logical-type.js';
import type { TypedValue, Value } from '../types/value.js';
import type { TableSource } from '../vector/source.js';
import type { ByteVector, FlatVector } from '../vector/vector.js';

/** What a parameter accepts. An argument is cast to a concrete type, and passed as it is to the other patterns. */
export type TypePattern =
  | LogicalType
  | { readonly id: 'ANY' }
  /** Any type with this id: any DECIMAL, any STRUCT. */
  | { readonly id: 'ANY_OF'; readonly family: TypeId }
  /** All uses of one name in a signature are cast to their common type. */
  | { readonly id: 'TEMPLATE'; readonly name: string }
  /** A LIST; an ARRAY is cast to one. */
  | { readonly id: 'LIST_OF'; readonly element: TypePattern }
  | { readonly id: 'MAP_OF'; readonly key: TypePattern; readonly value: TypePattern }
  /** A lambda, which the signature's `bind` must type with `CallSite.bindLambda`. */
  | { readonly id: 'LAMBDA' };

export const ANY: TypePattern = { id: 'ANY' };
export const LAMBDA: TypePattern = { id: 'LAMBDA' };

export function anyOf(family: TypeId): TypePattern {
  return { id: 'ANY_OF', family };
}

export function template(name: string): TypePattern {
  return { id: 'TEMPLATE', name };
}

export function listOf(element: TypePattern): TypePattern {
  return { id: 'LIST_OF', element };
}

export function mapOf(key: TypePattern, value: TypePattern): TypePattern {
  return { id: 'MAP_OF', key, value };
}

/** What the binder knows of one argument of a call. */
export interface Argument {
  /** NULL for a lambda. */
  readonly type: LogicalType;
  /** Literals cast more freely than other values of their type. */
  readonly form?: 'stringLiteral' | 'integerLiteral' | 'lambda';
  /** The name in `name := value`. */
  readonly name?: string;
  /** The name that the argument would have as a column, when it is a column reference or is aliased. */
  readonly alias?: string;
  /** For a lambda, how many parameters it declares. */
  readonly parameterCount?: number;
  /** The value (of `type`) if the argument is a constant expression, else `undefined`. */
  constant(): Value | undefined;
}

/** What a function may ask of the session while it binds. */
export interface FunctionSession {
  readonly timeZone: string;
  /** The same object for every statement of one connection. */
  readonly connection?: object;
  /** The start of the transaction, in microseconds since 1970. */
  readonly now: number;
  setting(name: string): TypedValue;
  /** The type that a name such as 'STRUCT(a INT)[]' or a user type's stands for. */
  resolveType(text: string): LogicalType;
  warn(message: string): void;
}

/** A call whose signature has been chosen. */
export interface CallSite {
  readonly name: string;
  readonly arguments: readonly Argument[];
  /** The type that each argument will be cast to, as the signature's patterns resolve. */
  readonly types: readonly LogicalType[];
  readonly session: FunctionSession;
  /** Binds (or binds again) the lambda at `index`, casting its body to `returns` if given. Gives the body's type. */
  bindLambda(index: number, parameters: readonly LogicalType[], returns?: LogicalType): LogicalType;
}

/** What a signature's `bind` settles. Whatever it leaves out follows from the patterns. */
export interface Binding {
  readonly returns?: LogicalType;
  /** The types to cast the arguments to. */
  readonly types?: readonly LogicalType[];
  /** Plain data for `prepare`, such as a format or a time zone. It is copied to other threads. */
  readonly data?: unknown;
  /** The call's value, when binding already decides it: `typeof(x)`, `now()`. */
  readonly constant?: Value;
  /** An implementation that closes over the session, as `nextval` does. It runs on the calling thread alone. */
  readonly evaluate?: Evaluate;
}

/** Takes the arguments' values, each declared as its type's form (see `Value`); a lambda arrives as a `Lambda`. */
export type Evaluate = (...values: never[]) => Value;

/** An implementation that would rather be called once for many rows, with the values of each argument. */
export type BatchEvaluate = Evaluate & { readonly batch: (columns: Value[][], count: number) => Value[] };

/** An implementation for many rows of a column that is held as bytes. It never fails, and it gives text as bytes. */
export interface ByteKernel {
  /** The value for each of the rows in turn, valid until the next run; or nothing, to leave them to the first implementation. */
  run(vector: ByteVector, rows: Int32Array, count: number): FlatVector | undefined;
}

export type Lambda = (...parameters: Value[]) => Value;

/** A call as a plan holds it. For a built-in it is plain data, and each thread looks up the implementation. */
export interface BoundFunction {
  readonly name: string;
  /** The index of the signature. */
  readonly overload: number;
  readonly types: readonly LogicalType[];
  readonly returns: LogicalType;
  readonly data?: unknown;
  /** A NULL argument gives NULL (for an aggregate: skips the row) without a call. */
  readonly strict: boolean;
  /** Never folded, moved or shared. */
  readonly volatile?: boolean;
  readonly primitive?: ScalarPrimitive | AggregatePrimitive;
  /** For an aggregate: the result depends on the order of the rows. */
  readonly orderSensitive?: boolean;
  /** The implementation, when it is not a built-in's and so cannot leave the calling thread. */
  readonly local?: Evaluate | Aggregator;
}

export interface Signature {
  /** By name, in order. */
  readonly parameters: Readonly<Record<string, TypePattern>>;
  /** The pattern of any further arguments. */
  readonly rest?: TypePattern;
  readonly returns: TypePattern;
  /** By default the implementation never sees a NULL argument. */
  readonly handlesNulls?: boolean;
  /** Whether `name := value` arguments are passed to `bind` as they stand, as for `struct_pack`. */
  readonly takesNames?: boolean;
  bind?(call: CallSite): Binding;
}

/**
 * Says that a signature is plain arithmetic on its arguments' values (unscaled, for DECIMAL), so that generated loops
 * can do it in line. Whenever the result leaves the return type's range, is not finite, or the divisor is zero, they
 * fall back on the implementation.
 */
export type ScalarPrimitive = 'add' | 'subtract' | 'multiply' | 'divide' | 'integerDivide' | 'remainder' | 'negate';

export interface ScalarSignature extends Signature {
  /** The implementation; or `prepare` makes one, once per thread and query, for the call's types and data. */
  readonly evaluate?: Evaluate;
  prepare?(call: BoundFunction): Evaluate;
  /**
   * A second implementation, for a strict call on a column that is held as bytes, whose other arguments are these
   * constants. It reads only the bytes that it needs. If it raises an error, the first implementation takes over.
   */
  unpack?(call: BoundFunction, ...constants: never[]): Unpack | ByteKernel | undefined;
  readonly primitive?: ScalarPrimitive;
}

/** An aggregate over one group. The state is plain data (Maps and Sets included), since threads exchange it. */
export interface Aggregator<State = unknown> {
  start(): State;
  /** May change `state` and return it. */
  update(state: State, ...values: never[]): State;
  /** Adds the later rows of `other`. May change `state`, but neither changes `other` nor keeps its mutable parts. */
  merge(state: State, other: State): State;
  /** Leaves the state usable. Also called for a group with no rows. */
  finish(state: State): Value;
  /**
   * For an aggregate whose state grows with its rows, such as a median: prepares to answer any window frame quickly.
   * It is given each argument's values for all the rows that count, and then frames among those, which may be empty.
   */
  overFrames?(columns: readonly (readonly Value[])[], count: number): (frame: RowRanges) => Value;
  /** For an aggregate of one number that keeps them all: its result for some, at least one, which it may reorder. */
  readonly overNumbers?: (numbers: Float64Array) => Value;
}

/** Pairs of a start and an end (exclusive), ascending, none of them empty. */
export type RowRanges = readonly number[];

/**
 * Says that a signature is one of the aggregates that generated loops keep in typed arrays. `count` takes no argument
 * or one; the others take one number-like value, and give what the aggregator would. `sum` and `average` are exact
 * over integers and decimals, and `average` gives a DOUBLE.
 */
export type AggregatePrimitive =
  | 'count'
  | 'sum'
  | 'average'
  | 'minimum'
  | 'maximum'
  | 'sampleVariance'
  | 'populationVariance'
  | 'sampleDeviation'
  | 'populationDeviation';

export interface AggregateSignature extends Signature {
  prepare(call: BoundFunction): Aggregator;
  readonly primitive?: AggregatePrimitive;
}

/** A table function's call. Its arguments are constants, cast to the declared types. */
export interface TableCall {
  readonly name: string;
  readonly arguments: readonly TypedValue[];
  /** The named arguments, by lower-case name. */
  readonly options: ReadonlyMap<string, TypedValue>;
  readonly session: FunctionSession;
}

export interface TableSignature {
  readonly parameters: Readonly<Record<string, TypePattern>>;
  readonly rest?: TypePattern;
  readonly options?: Readonly<Record<string, TypePattern>>;
  /** The rows; or SQL text that gives them. */
  open(call: TableCall): TableSource | string;
  /** Present when the argument types alone settle the columns, so that arguments may be an outer query's columns. */
  columns?(types: readonly LogicalType[]): readonly Field[];
}

/** What the reference, completion and help show. */
export interface Documentation {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** One sentence. */
  readonly description: string;
  /** An expression that runs as a test. An aggregate's may use `x` and `y` from `(1, 10), (2, 20), (3, 40)`. */
  readonly example: string;
}

export interface ScalarFunction extends Documentation {
  readonly kind: 'scalar';
  readonly volatile?: boolean;
  readonly signatures: readonly ScalarSignature[];
}

export interface AggregateFunction extends Documentation {
  readonly kind: 'aggregate';
  readonly orderSensitive?: boolean;
  readonly signatures: readonly AggregateSignature[];
}

export interface TableFunction extends Documentation {
  readonly kind: 'table';
  readonly signatures: readonly TableSignature[];
}

/** A built-in defined in SQL. */
export interface MacroFunction extends Documentation {
  readonly kind: 'macro' | 'tableMacro';
  /** What follows the name in CREATE MACRO: `(a) AS a, (a, b := 1) AS a + b`. It is parsed on first use. */
  readonly definition: string;
}

/** The one declaration of a function, from which the binder, `fn.*`, help and the reference all come. */
export type FunctionRecord = ScalarFunction | AggregateFunction | TableFunction | MacroFunction;

/** The functions of one page of the reference. */
export interface FunctionFamily {
  readonly title: string;
  readonly functions: readonly FunctionRecord[];
}
