import { SmewError } from '../../engine/errors/error.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { printExpression } from '../../engine/sql/print.js';
import { checkName, checkOptions } from '../options.js';
import { AS_EXPRESSION, membershipNode, operandNode } from '../query/embed.js';
import { callNode, conjunction } from '../query/nodes.js';
import { AS_TEMPLATE, Template } from '../query/template.js';
import { typeSyntax } from '../query/type-syntax.js';
import { logicalTypeOf, type TypeLike } from '../sql-type.js';
import { AS_ORDER, orderItems } from './keys.js';
import type { ArithmeticValue, KeyNamesOf, NamesOf, NullOf, PresentValue, ValueOf, ValueOfType } from './typing.js';
import { type Window, windowNode } from './window.js';

/** A column's name or an expression. */
export type Key<Names extends string = string> = Names | Expression<unknown, Names>;

/** A column's name, an expression, or either with a direction. */
export type OrderKey<Names extends string = string> = Key<Names> | Ordering<Names>;

/** An expression with the name that it has as a column. */
export type Named<Name extends string, Value, Names extends string> = Expression<Value, Names> & {
  readonly '~name': Name;
};

type Test<Value, Names extends string, Operand> = Expression<
  boolean | NullOf<Value | ValueOf<Operand>>,
  Names | NamesOf<Operand>
>;
type Arithmetic<Value, Names extends string, Operand> = Expression<
  ArithmeticValue<Value | ValueOf<Operand>>,
  Names | NamesOf<Operand>
>;

export interface OrderOptions {
  readonly nulls?: 'first' | 'last';
}

/** A sort key with its direction. */
export class Ordering<Names extends string = never> {
  /** For the compiler alone. */
  declare readonly '~orders': Names;
  readonly #item: ast.OrderItem;

  /** @internal */
  constructor(expression: ast.Expression, direction: 'asc' | 'desc', options: OrderOptions) {
    checkOptions(direction, options, { nulls: ['first', 'last'] });
    this.#item = { expression, direction, nulls: options.nulls };
  }

  /** @internal */
  [AS_ORDER](): readonly ast.OrderItem[] {
    return [this.#item];
  }

  /** @internal */
  [AS_TEMPLATE](): Template {
    const { expression, direction, nulls } = this.#item;
    return new Template({ raw: ['', ` ${direction}${nulls ? ` nulls ${nulls}` : ''}`] }, [new Expression(expression)]);
  }
}

/**
 * An immutable SQL expression. An operand is another expression or a constant: a string here is text, not a column.
 * `Value` is what it gives, and `Names` are the columns that it reads, which a verb checks against its rows.
 *
 * @example
 * col('kg').mul(2.2).gt(10).and(col('kind').in(['cat', 'dog']));
 */
export class Expression<Value = unknown, Names extends string = never> {
  /** For the compiler alone. */
  declare readonly '~types': { readonly value: Value; readonly names: Names };
  readonly #node: ast.Expression | (() => ast.Expression);

  /** @internal */
  constructor(node: ast.Expression | (() => ast.Expression)) {
    this.#node = node;
  }

  eq<Operand>(other: Operand): Test<Value, Names, Operand> {
    return this.#compare('=', other);
  }

  ne<Operand>(other: Operand): Test<Value, Names, Operand> {
    return this.#compare('<>', other);
  }

  lt<Operand>(other: Operand): Test<Value, Names, Operand> {
    return this.#compare('<', other);
  }

  le<Operand>(other: Operand): Test<Value, Names, Operand> {
    return this.#compare('<=', other);
  }

  gt<Operand>(other: Operand): Test<Value, Names, Operand> {
    return this.#compare('>', other);
  }

  ge<Operand>(other: Operand): Test<Value, Names, Operand> {
    return this.#compare('>=', other);
  }

  /** As `ne`, but NULL is a value like any other. */
  isDistinctFrom<Operand>(other: Operand): Expression<boolean, Names | NamesOf<Operand>> {
    return this.#compare('IS DISTINCT FROM', other);
  }

  isNull(): Expression<boolean, Names> {
    return new Expression({ kind: 'isNull', operand: this.#operand });
  }

  isNotNull(): Expression<boolean, Names> {
    return new Expression({ kind: 'isNull', operand: this.#operand, negated: true });
  }

  /** Both ends are included. */
  between<Lower, Upper>(lower: Lower, upper: Upper): Test<Value, Names, Lower | Upper> {
    return new Expression({
      kind: 'between',
      operand: this.#operand,
      lower: operandNode(lower),
      upper: operandNode(upper),
    });
  }

  /** Whether the value is among some values, in a list expression, or in a relation of one column. */
  in<Operand>(
    values: (Iterable<Operand> & object) | Expression<unknown, Names>,
  ): Expression<boolean | null, Names | NamesOf<Operand>> {
    if (typeof values !== 'object') throw new SmewError('InvalidInput', 'in takes an array, a Set or a relation');
    return new Expression(membershipNode(this.#operand, values));
  }

  like<Operand>(pattern: Operand): Test<Value, Names, Operand> {
    return this.#operate('~~', pattern);
  }

  /** As `like`, without regard to case. */
  ilike<Operand>(pattern: Operand): Test<Value, Names, Operand> {
    return this.#operate('~~*', pattern);
  }

  and<Operand>(other: Operand): Test<Value, Names, Operand> {
    return new Expression(conjunction('and', [this.#operand, operandNode(other)]));
  }

  or<Operand>(other: Operand): Test<Value, Names, Operand> {
    return new Expression(conjunction('or', [this.#operand, operandNode(other)]));
  }

  not(): Expression<boolean | NullOf<Value>, Names> {
    return new Expression({ kind: 'not', operand: this.#operand });
  }

  add<Operand>(other: Operand): Arithmetic<Value, Names, Operand> {
    return this.#operate('+', other);
  }

  sub<Operand>(other: Operand): Arithmetic<Value, Names, Operand> {
    return this.#operate('-', other);
  }

  mul<Operand>(other: Operand): Arithmetic<Value, Names, Operand> {
    return this.#operate('*', other);
  }

  /** Gives a fraction, also for integers. */
  div<Operand>(other: Operand): Arithmetic<Value, Names, Operand> {
    return this.#operate('/', other);
  }

  mod<Operand>(other: Operand): Arithmetic<Value | null, Names, Operand> {
    return this.#operate('%', other);
  }

  neg(): Arithmetic<Value, Names, never> {
    return this.#operate('-');
  }

  /** The value, or `fallback` where it is NULL. */
  ifNull<Operand>(fallback: Operand): Expression<PresentValue<Value> | ValueOf<Operand>, Names | NamesOf<Operand>> {
    return new Expression(callNode('coalesce', this.#operand, operandNode(fallback)));
  }

  /** An element of a list (from 1), a field of a struct, or the value under a map's key. */
  get<Operand>(index: Operand): Expression<unknown, Names | NamesOf<Operand>> {
    return new Expression({ kind: 'subscript', operand: this.#operand, index: operandNode(index) });
  }

  cast<const Type extends TypeLike>(type: Type): Expression<ValueOfType<Type> | NullOf<Value>, Names> {
    return new Expression(castNode(this.#operand, type));
  }

  /** Gives NULL where `cast` would fail. */
  tryCast<const Type extends TypeLike>(type: Type): Expression<ValueOfType<Type> | null, Names> {
    return new Expression({ ...castNode(this.#operand, type), try: true });
  }

  /** Names the column that `select` or `groupBy` makes of the expression. */
  as<const Name extends string>(name: Name): Named<Name, Value, Names> {
    return new Expression({ ...this.#operand, alias: checkName('An alias', name) }) as Named<Name, Value, Names>;
  }

  asc(options: OrderOptions = {}): Ordering<Names> {
    return new Ordering(this.#operand, 'asc', options);
  }

  desc(options: OrderOptions = {}): Ordering<Names> {
    return new Ordering(this.#operand, 'desc', options);
  }

  /** Makes an aggregate take each distinct value once. */
  distinct(): Expression<Value, Names> {
    return new Expression({ ...this.#call('distinct'), distinct: true });
  }

  /** Makes an aggregate take only the rows that meet a condition. */
  filter<Others extends string = never>(condition: Expression<unknown, Others>): Expression<Value, Names | Others> {
    const call = this.#call('filter');
    return new Expression({ ...call, filter: conjunction('and', [call.filter ?? [], operandNode(condition)].flat()) });
  }

  /** Gives an aggregate its rows in this order. */
  orderBy<const Keys extends readonly OrderKey[]>(...keys: Keys): Expression<Value, Names | KeyNamesOf<Keys[number]>> {
    return new Expression({ ...this.#call('orderBy'), orderBy: keys.flatMap(orderItems) });
  }

  /** Makes `lag`, `first_value` and their kin pass over NULLs. */
  ignoreNulls(): Expression<Value, Names> {
    return new Expression({ ...this.#call('ignoreNulls'), nulls: 'ignore' });
  }

  /**
   * Makes a window function of a call.
   *
   * @example
   * fn.avg(col('price')).over({ partitionBy: 'symbol', orderBy: 'day', rows: [-6, 0] });
   */
  over<const Partition extends Key = never, const Order extends OrderKey = never>(
    window: Window<Partition, Order> = {},
  ): Expression<Value, Names | KeyNamesOf<Partition | Order>> {
    return new Expression({ ...this.#call('over'), over: windowNode(window) });
  }

  toString(): string {
    return printExpression(this.#operand);
  }

  /** @internal */
  [AS_EXPRESSION](): ast.Expression {
    return typeof this.#node === 'function' ? this.#node() : this.#node;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Expression(${String(this)})`;
  }

  get #operand(): ast.Expression {
    return operandNode(this);
  }

  #compare<Result, All extends string>(operator: ast.ComparisonOperator, other: unknown): Expression<Result, All> {
    return new Expression({ kind: 'comparison', operator, left: this.#operand, right: operandNode(other) });
  }

  #operate<Result, All extends string>(operator: string, ...others: unknown[]): Expression<Result, All> {
    return new Expression({ ...callNode(operator, this.#operand, ...others.map(operandNode)), syntax: 'operator' });
  }

  #call(method: string): ast.Call {
    const node = this.#operand;
    if (node.kind === 'call' && !node.syntax) return node;
    throw new SmewError(
      'InvalidInput',
      `${method} applies to a function's call, such as fn.sum(...), not to ${String(this)}`,
    );
  }
}

/** @internal */
export function castNode(operand: ast.Expression, type: TypeLike): ast.Cast {
  return { kind: 'cast', operand, type: typeSyntax(typeof type === 'string' ? type : logicalTypeOf(type)) };
}
