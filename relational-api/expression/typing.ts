// The compile-time side of expressions: which columns they name, and what JS values they give.
import type { Interval } from '../../engine/host/interval.js';
import type { Expression, Ordering } from './expression.js';

/** Stands for the type of a column until a verb supplies the row. */
export interface ColumnValue<Name extends string> {
  readonly '~column': Name;
}

/** Stands for a value without its `null`. */
export interface PresentValue<Value> {
  readonly '~present': Value;
}

/** Stands for `null` if `Value` can be null, and for nothing otherwise. */
export interface NullOf<Value> {
  readonly '~nullOf': Value;
}

/** Stands for `number`, with `null`, if `Value` is a number, and for `unknown` otherwise. */
export interface ArithmeticValue<Value> {
  readonly '~arithmetic': Value;
}

/** Stands for `string` if `Value` is text, and for `unknown` otherwise. */
export interface TextValue<Value> {
  readonly '~text': Value;
}

/** An expression's value, once the row that it applies to is known. */
export type Resolve<Value, Row> =
  Value extends ColumnValue<infer Name>
    ? Name extends keyof Row
      ? Row[Name]
      : unknown
    : Value extends PresentValue<infer Inner>
      ? Exclude<Resolve<Inner, Row>, null>
      : Value extends NullOf<infer Inner>
        ? null extends Resolve<Inner, Row>
          ? null
          : never
        : Value extends ArithmeticValue<infer Inner>
          ? [Resolve<Inner, Row>] extends [number | null]
            ? number | Extract<Resolve<Inner, Row>, null>
            : unknown
          : Value extends TextValue<infer Inner>
            ? [Resolve<Inner, Row>] extends [string | null]
              ? string
              : unknown
            : Value extends readonly (infer Element)[]
              ? Resolve<Element, Row>[]
              : Value;

/** A JS value as it comes back from SQL. */
export type Returned<Value> = Value extends undefined
  ? null
  : Value extends string
    ? string extends Value
      ? string
      : Value
    : Value extends bigint
      ? number | bigint
      : Value;

type Widened<Value> = Value extends string
  ? string
  : Value extends number
    ? number
    : Value extends boolean
      ? boolean
      : Returned<Value>;

/** What an expression or a constant gives. */
export type ValueOf<Operand> = Operand extends Expression<infer Value, string> ? Value : Widened<Operand>;

/** The columns that an expression names. */
export type NamesOf<Operand> =
  Operand extends Expression<unknown, infer Names> ? Names : Operand extends Ordering<infer Names> ? Names : never;

/** The columns that a key names, where a plain string is a column. A name that is not a literal goes unchecked. */
export type KeyNamesOf<Key> = Key extends string ? (string extends Key ? never : Key) : NamesOf<Key>;

type NumberTypeName =
  | `${'' | 'U'}${'TINYINT' | 'SMALLINT' | 'INTEGER' | 'BIGINT' | 'HUGEINT'}`
  | 'INT'
  | 'FLOAT'
  | 'REAL'
  | 'DOUBLE'
  | 'DECIMAL'
  | `DECIMAL(${string})`;

type ValueOfName<Name extends string> = Name extends `${infer Element}[]`
  ? (ValueOfName<Element> | null)[]
  : Name extends NumberTypeName
    ? number
    : Name extends 'VARCHAR' | 'TEXT' | 'UUID' | 'JSON' | 'TIME' | 'BIT'
      ? string
      : Name extends 'BOOLEAN'
        ? boolean
        : Name extends 'DATE' | `TIMESTAMP${string}`
          ? Date
          : Name extends 'BLOB'
            ? Uint8Array
            : Name extends 'INTERVAL'
              ? Interval
              : unknown;

/** The JS value of a type that is given by a literal name. */
export type ValueOfType<Type> = Type extends string ? ValueOfName<Uppercase<Type>> : unknown;
