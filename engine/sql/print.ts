import type { Expression, Query, Statement, TypeName } from './ast/index.js';
import { expressionText } from './printer/expression.js';
import { queryText } from './printer/query.js';
import { statementText } from './printer/statement.js';
import type { PrintOptions } from './printer/style.js';
import { typeText } from './printer/type-name.js';

export { quoteName, quotePath, quoteString } from './printer/quote.js';
export type { PrintOptions } from './printer/style.js';

// What these print from a parsed tree parses back to that tree, offsets aside.

/** Without a semicolon. */
export function printStatement(statement: Statement, options: PrintOptions = {}): string {
  return statementText(statement, options);
}

export function printQuery(query: Query, options: PrintOptions = {}): string {
  return queryText(query, options);
}

/** Without its alias. */
export function printExpression(expression: Expression, options: PrintOptions = {}): string {
  return expressionText(expression, options);
}

export function printTypeName(type: TypeName, options: PrintOptions = {}): string {
  return typeText(type, options);
}

/**
 * The name that DuckDB gives a select item without an alias: a column's own name, or else the expression's text.
 *
 * @example
 * defaultColumnName(parseExpression('COUNT(*) + 1')); // '(count_star() + 1)'
 */
export function defaultColumnName(
  expression: Expression,
  options: Pick<PrintOptions, 'hostValue' | 'hostTable'> = {},
): string {
  if (expression.kind === 'column') return expression.path[expression.path.length - 1];
  return expressionText(expression, { ...options, canonical: true });
}
