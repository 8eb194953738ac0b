import type { ColumnId, Expression } from '../../plan/expression.js';
import { isNumberLike, representationOf } from '../../types/representation.js';
import type { Value } from '../../types/value.js';
import type { TableSource } from '../../vector/source.js';
import { columnsIn } from '../../plan/walk-expression.js';
import { sampledDistinct } from './sample.js';

/** The rows from which some columns come. Together, such columns have no more distinct values than it has rows. */
export interface Origin {
  readonly rows: number;
  /** How many of them are left by the filter on their scan. */
  kept?: number;
}

/** A guess at the values that a column can take. Filters on other columns do not change it. */
export interface ColumnProfile {
  readonly origin: Origin;
  readonly distinct?: number;
  readonly min?: number;
  readonly max?: number;
  readonly nullShare?: number;
  /** Its values in a sample of its origin's rows. */
  readonly sample?: () => readonly Value[] | undefined;
}

/** The profiles of a plan's columns. A source is asked for its statistics only when they are wanted. */
export class Profiles {
  readonly #own = new Map<ColumnId, ColumnProfile | (() => ColumnProfile | undefined) | undefined>();
  readonly #shares = new Map<Expression, number>();

  /** With a `parent`, this is a scratch layer over it. */
  constructor(
    readonly maySample: boolean,
    readonly parent?: Profiles,
  ) {}

  set(id: ColumnId, profile: ColumnProfile | (() => ColumnProfile | undefined)): void {
    this.#own.set(id, profile);
  }

  /** Gives a column the profile of an expression as it now stands. */
  define(id: ColumnId, expression: Expression): void {
    if (expression.kind === 'column') this.#own.set(id, this.#own.get(expression.id));
    else this.#own.set(id, () => this.ofKey(expression));
  }

  /** A condition's share of a sample, which is measured once however often it is asked for. */
  remember(condition: Expression, measure: () => number): number {
    if (this.parent) return this.parent.remember(condition, measure);
    const share = this.#shares.get(condition) ?? measure();
    this.#shares.set(condition, share);
    return share;
  }

  /** Notes that a column has no more than so many values from here up. */
  limit(column: Expression, distinct: number): void {
    const profile = this.of(column);
    if (column.kind === 'column' && profile?.distinct && profile.distinct > distinct)
      this.set(column.id, { ...profile, distinct });
  }

  /** Like `of`, but takes more trouble over the number of values that a function leaves: `year(day)` has few. */
  ofKey(expression: Expression): ColumnProfile | undefined {
    const profile = this.of(expression);
    if (!profile || expression.kind === 'column' || this.#depth > 0) return profile;
    return {
      ...profile,
      distinct: Math.min(sampledDistinct(expression, this) ?? Infinity, profile.distinct ?? profile.origin.rows),
    };
  }

  of(expression: Expression): ColumnProfile | undefined {
    if (expression.kind !== 'column') return this.#derive(expression);
    if (!this.#own.has(expression.id)) return this.parent?.of(expression);
    const entry = this.#own.get(expression.id);
    if (typeof entry !== 'function') return entry;
    this.#own.set(expression.id, undefined);
    const profile = entry();
    this.#own.set(expression.id, profile);
    return profile;
  }

  /** A function of one column is taken to have as many values as the column. */
  #derive(expression: Expression): ColumnProfile | undefined {
    const [column, other] = columnsIn(expression).values();
    if (!column) return { origin: { rows: 1 }, distinct: 1 };
    const profile = other || this.#depth > DEEPEST_DERIVATION ? undefined : this.#nested(column);
    return profile && { origin: profile.origin, distinct: profile.distinct };
  }

  #depth = 0;

  #nested(column: Expression): ColumnProfile | undefined {
    this.#depth++;
    const profile = this.of(column);
    this.#depth--;
    return profile;
  }
}

const DEEPEST_DERIVATION = 16;

export function sourceProfile(source: TableSource, index: number, origin: Origin): ColumnProfile {
  const statistics = source.statistics?.(index) ?? {};
  const { type } = source.columns[index];
  const bounded = isNumberLike(type) && Number.isFinite(Number(statistics.max ?? NaN) - Number(statistics.min ?? NaN));
  const [min, max] = bounded ? [Number(statistics.min), Number(statistics.max)] : [];
  const { distinctCount, nullCount } = statistics;
  const span =
    min !== undefined && max !== undefined && representationOf(type) === 'integer' ? max - min + 1 : undefined;
  const count = distinctCount ?? span;
  const distinct = count === undefined ? undefined : Math.max(1, Math.min(count, span ?? count, origin.rows));
  const nullShare = nullCount === undefined ? undefined : nullCount / origin.rows;
  return { origin, distinct, min, max, nullShare, sample: () => source.sample?.(index) };
}
