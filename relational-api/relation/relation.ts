import type * as ast from '../../engine/sql/ast/index.js';
import type { Chart } from '../chart/chart.js';
import type { PlotOptions } from '../chart/options.js';
import { plot } from '../chart/plot.js';
import { Expression, type Key, type OrderKey } from '../expression/expression.js';
import type { Resolve, ValueOf } from '../expression/typing.js';
import { checkName } from '../options.js';
import { STEP, type Step } from '../query/step.js';
import type { AnyRow } from '../result/readable.js';
import type { TypeLike } from '../sql-type.js';
import * as columns from './columns.js';
import { combine, join, joined, type JoinOptions, ownedColumn, type SetOptions, type UnionOptions } from './combine.js';
import { deriveFrom, tableOf } from './derive.js';
import { pivot, type PivotOptions, summarize, unpivot, type UnpivotOptions, valueCounts } from './reshape.js';
import * as rows from './rows.js';
import { Runnable } from './runnable.js';
import { dataStep } from './source.js';
import type * as typing from './typing.js';
import type {
  Assignments,
  Joined,
  JoinKind,
  Merged,
  NameOf,
  OnlyColumns,
  RowOf,
  Selected,
  Selection,
  Simplify,
} from './typing.js';

/** An expression, a fragment of SQL such as `'kg > 3'`, or a closure that is called with each row. */
export type Condition<Row> = Expression<unknown, NameOf<Row>> | string | ((row: Row) => unknown);

/** The rows of a relation in groups, waiting for their aggregates. */
export interface Grouping<Row, Keys> {
  /** One row for each group: its keys, then these values. */
  aggregate<const Items extends readonly Selection<Row>[]>(
    ...items: Items
  ): Relation<Simplify<Keys & Selected<Row, Items>>>;
}

/**
 * A query that has not run. Each verb gives a new relation, and a chain of them runs as one optimized plan when it is
 * read. A wrong name is an error at the verb that has it.
 *
 * @example
 * db.from(pets).filter(col('kg').gt(3)).groupBy('kind').aggregate({ total: fn.sum(col('kg')) }).toObjects();
 */
export class Relation<Row = AnyRow> extends Runnable<Row> {
  /** Keeps the rows that meet a condition. One with a window function in it works as QUALIFY does. */
  filter(condition: Condition<Row>): Relation<Row> {
    return this.#next(rows.filter(this[STEP], condition, this.runner.valueOptions));
  }

  /**
   * Keeps or makes these columns.
   *
   * @example
   * pets.select('name', { pounds: col('kg').mul(2.2) });
   */
  select<const Items extends readonly Selection<Row>[]>(...items: Items): Relation<Selected<Row, Items>> {
    return this.#next(columns.select(this[STEP], items));
  }

  /** Adds columns at the end, or replaces them in place. */
  withColumns<const Items extends Assignments<Row>>(items: Items): Relation<Merged<Row, typing.Assigned<Row, Items>>> {
    return this.#next(columns.withColumns(this[STEP], items));
  }

  drop<const Name extends NameOf<Row>>(...names: Name[]): Relation<Simplify<Omit<Row, Name>>> {
    return this.#next(columns.drop(this[STEP], names));
  }

  /** Takes `{ oldName: 'newName' }`. */
  rename<const Names extends { readonly [Name in keyof Row]?: string }>(
    names: OnlyColumns<Row, Names>,
  ): Relation<typing.Renamed<Row, Names>> {
    return this.#next(columns.rename(this[STEP], names));
  }

  /** Takes `{ column: 'TYPE' }`. */
  cast<const Types extends { readonly [Name in keyof Row]?: TypeLike }>(
    types: OnlyColumns<Row, Types>,
  ): Relation<typing.Recast<Row, Types>> {
    return this.#next(columns.cast(this[STEP], types as Record<string, TypeLike>));
  }

  /** Replaces NULLs in the named columns; or, given one value, in every column of that value's kind. */
  fillNull<const Values extends { readonly [Name in keyof Row]?: unknown }>(
    values: OnlyColumns<Row, Values> & Readonly<Record<string, unknown>>,
  ): Relation<
    Merged<
      Row,
      { -readonly [Name in keyof Values]: Exclude<Row[Name & keyof Row], null> | Resolve<ValueOf<Values[Name]>, Row> }
    >
  >;
  fillNull(value: string | number | bigint | boolean | Date): Relation<Row>;
  fillNull(fill: unknown): unknown {
    return this.#next(columns.fillNull(this[STEP], fill));
  }

  /** Drops the rows that have a NULL in any of these columns; by default, in any column. */
  dropNull<const Name extends NameOf<Row> = NameOf<Row>>(...names: Name[]): Relation<typing.WithoutNulls<Row, Name>> {
    return this.#next(rows.dropNull(this[STEP], names));
  }

  /** Makes a row for each element of a list column. A row whose list is empty or NULL makes none. */
  unnest<const Name extends NameOf<Row>>(name: Name): Relation<typing.Unnested<Row, Name>> {
    return this.#next(columns.unnest(this[STEP], name));
  }

  groupBy<const Keys extends readonly Selection<Row>[]>(...keys: Keys): Grouping<Row, Selected<Row, Keys>> {
    const nodes = columns.itemsOf(keys);
    // Selecting the keys finds a wrong name here, and not at `aggregate`.
    if (keys.length > 0) columns.select(this[STEP], keys);
    return { aggregate: (...items) => this.#next(columns.aggregate(this[STEP], nodes, items)) };
  }

  /** Aggregates all the rows into one. */
  aggregate<const Items extends readonly Selection<Row>[]>(...items: Items): Relation<Selected<Row, Items>> {
    return this.#next(columns.aggregate(this[STEP], [], items));
  }

  /** Each distinct value, or set of values, with its `count`, the commonest first. */
  valueCounts<const Name extends NameOf<Row>>(
    ...names: Name[]
  ): Relation<Simplify<Pick<Row, Name> & { count: number }>> {
    return this.#next(valueCounts(this[STEP], names));
  }

  /** One row of statistics for each column, as SUMMARIZE gives. */
  describe(): Relation {
    return this.#next(summarize(this[STEP]));
  }

  orderBy(...keys: OrderKey<NameOf<Row>>[]): Relation<Row> {
    return this.#next(rows.orderBy(this[STEP], keys));
  }

  /** Keeps at most `count` rows, after passing over `offset`. */
  limit(count: number, offset = 0): Relation<Row> {
    return this.#next(rows.limit(this[STEP], count, offset));
  }

  /** Drops repeated rows. With keys, keeps one row for each: straight after `orderBy`, the first. */
  distinct(...keys: Key<NameOf<Row>>[]): Relation<Row> {
    return this.#next(rows.distinct(this[STEP], keys));
  }

  /** Keeps a random choice of rows: so many, or `{ percent }`. */
  sample(size: number | rows.SampleOptions): Relation<Row> {
    return this.#next(rows.sample(this[STEP], size));
  }

  /**
   * Joins on columns that both sides have, on pairs `{ left: 'right' }`, or on a condition. A name that both sides have
   * is numbered on the right: `v`, `v_1`.
   *
   * @example
   * pets.join(owners, 'ownerId', { kind: 'left' });
   * pets.join(owners, { ownerId: 'id' });
   * pets.join(owners, pets.col('born').lt(owners.col('born')));
   */
  join<
    Data extends object | string,
    const Shared extends NameOf<Row> & NameOf<RowOf<Data>>,
    const Kind extends JoinKind = 'inner',
  >(
    other: Data,
    keys: Shared | readonly Shared[],
    options?: JoinOptions<Kind>,
  ): Relation<Joined<Row, RowOf<Data>, Kind, Shared>>;
  join<Data extends object | string, const Kind extends JoinKind = 'inner'>(
    other: Data,
    on:
      | Expression<unknown, NameOf<Row> | NameOf<RowOf<Data>>>
      | ({ readonly [Name in keyof Row]?: NameOf<RowOf<Data>> } & object),
    options?: JoinOptions<Kind>,
  ): Relation<Joined<Row, RowOf<Data>, Kind>>;
  join(other: unknown, on: unknown, options: JoinOptions = {}): unknown {
    return this.#next(join(this[STEP], this.#stepOf(other), on, options));
  }

  /** Pairs every row with every row of the other. */
  crossJoin<Data extends object | string>(other: Data): Relation<Joined<Row, RowOf<Data>, 'inner'>> {
    return this.#pair('cross', other);
  }

  /** Pairs the rows by position, filling out the shorter side with NULLs. */
  positionalJoin<Data extends object | string>(other: Data): Relation<Joined<Row, RowOf<Data>, 'full'>> {
    return this.#pair('positional', other);
  }

  /** The rows of both, without repeats unless `all` is set. */
  union<Data extends object | string>(other: Data, options: UnionOptions & { readonly byName: true }): Relation;
  union(other: object | string, options?: UnionOptions): Relation<Row>;
  union(other: unknown, options: UnionOptions = {}): unknown {
    return this.#next(combine('union', this[STEP], this.#stepOf(other), options));
  }

  /** The rows that the other also has. */
  intersect(other: object | string, options: SetOptions = {}): Relation<Row> {
    return this.#next(combine('intersect', this[STEP], this.#stepOf(other), options));
  }

  /** The rows that the other lacks. */
  except(other: object | string, options: SetOptions = {}): Relation<Row> {
    return this.#next(combine('except', this[STEP], this.#stepOf(other), options));
  }

  /**
   * Makes a column for each value of another.
   *
   * @example
   * sales.pivot({ on: 'year', using: fn.sum(col('amount')), groupBy: 'city' });
   */
  pivot(options: PivotOptions<NameOf<Row>>): Relation {
    return this.#next(pivot(this[STEP], options));
  }

  /** Makes a row for each of these columns, with its name and its value. */
  unpivot<const Source extends NameOf<Row>, const Name extends string = 'name', const Value extends string = 'value'>(
    names: readonly Source[],
    options: UnpivotOptions<Name, Value> = {},
  ): Relation<Simplify<Omit<Row, Source> & Record<Name, string> & Record<Value, Row[Source]>>> {
    return this.#next(unpivot(this[STEP], names, options));
  }

  /** Names the relation, for SQL fragments such as `p.kg > 3`. */
  as(alias: string): Relation<Row> {
    return this.#next(deriveFrom(this[STEP], () => tableOf(this[STEP]), checkName('An alias', alias)));
  }

  /** A column of this relation, which a join's condition tells from the other side's column of the same name. */
  col<const Name extends NameOf<Row>>(name: Name): Expression<Row[Name]> {
    return new Expression(ownedColumn(this[STEP], name));
  }

  /**
   * Runs the query now and draws it. The engine bins and aggregates, so the chart is small however many rows there are.
   *
   * @example
   * pets.plot({ kind: 'histogram', x: 'kg', color: 'kind' }).toSVG();
   */
  plot(options: PlotOptions<NameOf<Row>>): Chart {
    return plot(this.runner, this[STEP], options);
  }

  /** Calls `step(relation, ...rest)`, so that your own steps read like verbs. */
  pipe<Returned, Rest extends unknown[]>(
    step: (relation: Relation<Row>, ...rest: Rest) => Returned,
    ...rest: Rest
  ): Returned {
    return step(this, ...rest);
  }

  /** Runs the query now, and gives a relation over its rows that never runs it again. */
  materialize(): Relation<Row> {
    return this.#next(this.#stepOf(this.execute()));
  }

  #next<Next>(step: Step): Relation<Next> {
    return new Relation(this.runner, step);
  }

  #stepOf(data: unknown): Step {
    return dataStep(this.runner.session, data);
  }

  #pair<Next>(type: ast.JoinType, other: unknown): Relation<Next> {
    return this.#next(joined(this[STEP], this.#stepOf(other), { type }));
  }
}
