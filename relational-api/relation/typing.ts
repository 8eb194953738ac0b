// The compile-time side of verbs: how each changes the type of the rows.
import type { Expression, Named } from '../expression/expression.js';
import type { Resolve, Returned, ValueOf, ValueOfType } from '../expression/typing.js';
import type { AnyRow, Readable } from '../result/readable.js';

/** Shows an intersection as one object type. */
export type Simplify<Row> = { [Name in keyof Row]: Row[Name] } & {};

export type NameOf<Row> = keyof Row & string;

/** Named values for new columns. A plain string is the name of a column. */
export type Assignments<Row> = Readonly<Record<string, NameOf<Row> | Expression<unknown, NameOf<Row>>>>;

/** What `select` and `groupBy` take. */
export type Selection<Row> = NameOf<Row> | Expression<unknown, NameOf<Row>> | Assignments<Row>;

export type Assigned<Row, Items> = {
  -readonly [Name in keyof Items]: Items[Name] extends string
    ? Row[Items[Name] & keyof Row]
    : Resolve<ValueOf<Items[Name]>, Row>;
};

type SelectedOne<Row, Item> = Item extends string
  ? Pick<Row, Item & keyof Row>
  : Item extends Named<infer Name, infer Value, string>
    ? Record<Name, Resolve<Value, Row>>
    : Item extends Expression<infer Value, string>
      ? [Value] extends [{ readonly '~column': infer Name }]
        ? Pick<Row, Name & keyof Row>
        : AnyRow
      : Assigned<Row, Item>;

export type Selected<Row, Items extends readonly unknown[]> = Items extends readonly [infer First, ...infer Rest]
  ? Simplify<SelectedOne<Row, First> & Selected<Row, Rest>>
  : Items extends readonly []
    ? unknown
    : SelectedOne<Row, Items[number]>;

/** The row with these columns added or replaced. */
export type Merged<Row, Columns> = Simplify<
  { [Name in keyof Row as Exclude<Name, keyof Columns>]: Row[Name] } & Columns
>;

export type Renamed<Row, Names> = Simplify<{
  [Name in keyof Row as Name extends keyof Names ? Names[Name] & string : Name]: Row[Name];
}>;

export type Recast<Row, Types> = Merged<
  Row,
  { -readonly [Name in keyof Types]: ValueOfType<Types[Name]> | Extract<Row[Name & keyof Row], null> }
>;

export type WithoutNulls<Row, Names> = Simplify<{
  [Name in keyof Row]: Name extends Names ? Exclude<Row[Name], null> : Row[Name];
}>;

export type Unnested<Row, Name extends keyof Row> = Merged<
  Row,
  { [Key in Name]: NonNullable<Row[Name]> extends readonly (infer Element)[] ? Element : unknown }
>;

/** Rejects the keys of `Given` that are not columns. */
export type OnlyColumns<Row, Given> = Given & { readonly [Name in Exclude<keyof Given, keyof Row>]: never };

export type JoinKind = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';

type Nullable<Row, IsNullable, Except> = {
  [Name in keyof Row]: Row[Name] | (IsNullable extends true ? (Name extends Except ? never : null) : never);
};

type FreeName<Name extends string, Taken, Numbers = [1, 2, 3, 4, 5, 6, 7, 8, 9]> = Numbers extends [
  infer Next extends number,
  ...infer Later,
]
  ? `${Name}_${Next}` extends Taken
    ? FreeName<Name, Taken, Later>
    : `${Name}_${Next}`
  : never;

type Numbered<Left, Right> = string extends keyof Left | keyof Right
  ? Right
  : {
      [Name in keyof Right as Name extends NameOf<Left> ? FreeName<Name, keyof Left | keyof Right> : Name]: Right[Name];
    };

/** The left row, then the right one without the `Shared` keys and with repeated names numbered. */
export type Joined<Left, Right, Kind extends JoinKind, Shared extends PropertyKey = never> = Kind extends
  'semi' | 'anti'
  ? Left
  : Simplify<
      Nullable<Left, Kind extends 'right' | 'full' ? true : false, Shared> &
        Numbered<Left, Nullable<Omit<Right, Shared>, Kind extends 'left' | 'full' ? true : false, never>>
    >;

type Plain =
  string | number | bigint | boolean | Date | Uint8Array | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

type RowOfItem<Item> = [Item] extends [never]
  ? AnyRow
  : unknown extends Item
    ? AnyRow
    : [NonNullable<Item>] extends [readonly unknown[]]
      ? Record<`col${number}`, Returned<NonNullable<Item>[number & keyof NonNullable<Item>]>>
      : [NonNullable<Item>] extends [Plain]
        ? { value: Returned<Item> }
        : { -readonly [Name in keyof NonNullable<Item>]-?: Returned<NonNullable<Item>[Name]> };

/** The rows that JS data has as a table. */
export type RowOf<Data> =
  Data extends Readable<infer Row>
    ? Row
    : Data extends
          | string
          | Uint8Array
          | ArrayBuffer
          | { readonly href: string }
          | { arrayBuffer(): unknown }
          | { readonly schema: unknown }
          | { readonly $isSeries: unknown }
      ? AnyRow
      : Data extends ReadonlyMap<infer MapKey, infer Value>
        ? { key: Returned<MapKey>; value: Returned<Value> }
        : Data extends Iterable<infer Item> | AsyncIterable<infer Item>
          ? RowOfItem<Item>
          : { -readonly [Name in keyof Data]: Data[Name] extends ArrayLike<infer Value> ? Returned<Value> : unknown };
