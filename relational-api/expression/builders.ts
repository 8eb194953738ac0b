import { SmewError } from '../../engine/errors/error.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { parseExpression, parseOrderList } from '../../engine/sql/parse.js';
import { checkName } from '../options.js';
import { boundNode, operandNode } from '../query/embed.js';
import { columnNode } from '../query/nodes.js';
import { AS_TEMPLATE, isTemplateStrings, Template } from '../query/template.js';
import { parsed } from '../query/type-syntax.js';
import type { TypeLike } from '../sql-type.js';
import { castNode, Expression } from './expression.js';
import { AS_ORDER } from './keys.js';
import type { ColumnValue, KeyNamesOf, NamesOf, ValueOf, ValueOfType } from './typing.js';

/** The column of exactly this name. Dots, quotes and keywords in it are part of the name. */
export function col<const Name extends string>(name: Name): Expression<ColumnValue<Name>, KeyNamesOf<Name>> {
  return new Expression(columnNode(checkName("A column's name", name)));
}

/**
 * A constant. With a type it is cast, which is the exact way in for what JS has no value for.
 *
 * @example
 * lit('19.99', 'DECIMAL(10, 2)');
 * lit('2024-03-01 12:00:00.123456', 'TIMESTAMP');
 */
export function lit<Value>(value: Value): Expression<ValueOf<Value>>;
export function lit<const Type extends TypeLike>(value: unknown, type: Type): Expression<ValueOfType<Type> | null>;
export function lit(value: unknown, type?: TypeLike): Expression {
  if (type !== undefined) return new Expression(castNode(operandNode(value), type));
  // A number stays data, since as a literal in ORDER BY it would be a position.
  return new Expression(typeof value === 'number' ? boundNode(value) : operandNode(value));
}

/** A CASE expression that can take more branches. As it stands, it is NULL where no condition holds. */
export class Case<Value, Names extends string> extends Expression<Value | null, Names> {
  readonly #branches: ast.Case['branches'];

  /** @internal */
  constructor(branches: ast.Case['branches']) {
    super({ kind: 'case', branches });
    this.#branches = branches;
  }

  when<Result, Others extends string = never>(
    condition: Expression<unknown, Others>,
    result: Result,
  ): Case<Value | ValueOf<Result>, Names | Others | NamesOf<Result>> {
    return new Case([...this.#branches, { when: operandNode(condition), result: operandNode(result) }]);
  }

  otherwise<Result>(result: Result): Expression<Value | ValueOf<Result>, Names | NamesOf<Result>> {
    return new Expression({ kind: 'case', branches: this.#branches, otherwise: operandNode(result) });
  }
}

/**
 * Starts a CASE expression.
 *
 * @example
 * when(col('kg').lt(5), 'small').when(col('kg').lt(25), 'medium').otherwise('large');
 */
export function when<Result, Names extends string = never>(
  condition: Expression<unknown, Names>,
  result: Result,
): Case<ValueOf<Result>, Names | NamesOf<Result>> {
  return new Case<never, never>([]).when(condition, result);
}

/** @internal SQL text that is parsed only once its place says what it is: an expression, sort keys, or part of a query. */
export class Fragment<Value> extends Expression<Value> {
  readonly #template: Template;

  constructor(template: Template) {
    super(() => this.parse(parseExpression));
    this.#template = template;
  }

  parse<Syntax>(rule: (text: string) => Syntax): Syntax {
    return this.#template.fill(parsed(this.#template.text, rule), true);
  }

  [AS_TEMPLATE](): Template {
    return this.#template;
  }

  [AS_ORDER](): readonly ast.OrderItem[] {
    return this.parse(parseOrderList);
  }
}

/**
 * A fragment of SQL, for use wherever an expression goes or inside another template. Values in it stay values.
 *
 * @example
 * pets.withColumns({ pounds: sql<number>`round(kg * ${2.2046}, 1)` });
 */
export function sql<Value = unknown>(strings: TemplateStringsArray, ...values: unknown[]): Expression<Value> {
  if (!isTemplateStrings(strings)) throw new SmewError('InvalidInput', 'sql is a template tag: write sql`...`');
  return new Fragment(new Template(strings, values));
}
