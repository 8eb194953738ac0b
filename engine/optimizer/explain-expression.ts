import { formatter } from '../casts/format.js';
import type {
  AggregateCall,
  ComparisonOperator,
  Constant,
  Expression,
  SortKey,
  WindowCall,
} from '../plan/expression.js';
import { typeToString } from '../types/name.js';
import { rangeOf, representationOf } from '../types/representation.js';

const LONGEST_CONSTANT = 60;
const LONGEST_LIST = 10;

const SPELLED_OPERATORS: Partial<Record<ComparisonOperator, string>> = {
  distinct: 'IS DISTINCT FROM',
  notDistinct: 'IS NOT DISTINCT FROM',
};

/** An expression much as SQL writes it, for people to read. */
export function describeExpression(expression: Expression): string {
  switch (expression.kind) {
    case 'column':
      return expression.name || `#${expression.id}`;
    case 'constant':
      return describeConstant(expression);
    case 'call': {
      const { name } = expression.function;
      if (isOperator(expression)) return expression.arguments.map(describeOperand).join(` ${name} `);
      return `${name}(${describeList(expression.arguments)})`;
    }
    case 'cast': {
      const keyword = expression.lenient ? 'TRY_CAST' : 'CAST';
      return `${keyword}(${describeExpression(expression.operand)} AS ${typeToString(expression.type)})`;
    }
    case 'comparison': {
      const operator = SPELLED_OPERATORS[expression.operator] ?? expression.operator;
      return `${describeOperand(expression.left)} ${operator} ${describeOperand(expression.right)}`;
    }
    case 'and':
    case 'or':
      return expression.operands.map(describeCondition).join(` ${expression.kind.toUpperCase()} `);
    case 'coalesce':
      return `COALESCE(${describeList(expression.operands)})`;
    case 'not':
      return `NOT ${describeOperand(expression.operand)}`;
    case 'isNull':
      return `${describeOperand(expression.operand)} IS NULL`;
    case 'isNotNull':
      return `${describeOperand(expression.operand)} IS NOT NULL`;
    case 'try':
      return `TRY(${describeExpression(expression.operand)})`;
    case 'in':
      return `${describeOperand(expression.operand)} IN (${describeList(expression.list)})`;
    case 'case': {
      const branches = expression.branches.map(
        ({ when, result }) => `WHEN ${describeExpression(when)} THEN ${describeExpression(result)}`,
      );
      return `CASE ${branches.join(' ')} ELSE ${describeExpression(expression.otherwise)} END`;
    }
    case 'lambda':
      return `lambda ${describeList(expression.parameters)}: ${describeExpression(expression.body)}`;
    case 'subquery':
      return `(${expression.form} subquery)`;
  }
}

export function describeSortKeys(keys: readonly SortKey[]): string {
  const describe = ({ expression, descending, nullsFirst }: SortKey): string =>
    describeExpression(expression) + (descending ? ' DESC' : '') + (nullsFirst ? ' NULLS FIRST' : '');
  return keys.map(describe).join(', ');
}

export function describeCall(call: AggregateCall | WindowCall): string {
  const name = typeof call.function === 'string' ? call.function : call.function.name;
  const order = call.orderBy?.length ? ` ORDER BY ${describeSortKeys(call.orderBy)}` : '';
  const filter = call.filter ? ` FILTER (${describeExpression(call.filter)})` : '';
  return `${name}(${call.distinct ? 'DISTINCT ' : ''}${describeList(call.arguments)}${order})${filter}`;
}

export function describeList(expressions: readonly Expression[]): string {
  const shown = expressions.slice(0, LONGEST_LIST).map(describeExpression);
  const hidden = expressions.length - shown.length;
  return [...shown, ...(hidden > 0 ? [`and ${hidden} more`] : [])].join(', ');
}

function describeConstant({ type, value }: Constant): string {
  if (value === null) return 'NULL';
  const full = formatter(type)(value);
  const text = full.length > LONGEST_CONSTANT ? `${full.slice(0, LONGEST_CONSTANT)}…` : full;
  const isBare = rangeOf(type) || type.id === 'BOOLEAN' || representationOf(type) === 'float';
  return isBare ? text : `'${text.replaceAll("'", "''")}'`;
}

function isOperator(expression: Expression): boolean {
  return expression.kind === 'call' && expression.arguments.length === 2 && !/^\w/.test(expression.function.name);
}

function describeOperand(expression: Expression): string {
  const needsParentheses = expression.kind === 'comparison' || expression.kind === 'in' || isOperator(expression);
  return needsParentheses ? `(${describeExpression(expression)})` : describeCondition(expression);
}

function describeCondition(expression: Expression): string {
  const text = describeExpression(expression);
  return expression.kind === 'and' || expression.kind === 'or' ? `(${text})` : text;
}
