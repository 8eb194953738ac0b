import { unreachable } from '../../errors/error.js';
import type { Case, Expression, Lambda, OrderItem, Slice, Star } from '../ast/index.js';
import { isWholeStar, lambdaParameters } from '../ast/index.js';
import { Precedence } from '../operators.js';
import { callPrecedence, callText } from './call.js';
import { canonicalText } from './canonical.js';
import { subqueryText } from './query.js';
import { quoteAlias, quoteName, quotePath, quoteString } from './quote.js';
import { commaList, type Style, words } from './style.js';
import { typeText } from './type-name.js';

/** An expression without its alias. */
export function expressionText(node: Expression, style: Style): string {
  return style.canonical ? canonicalText(node, style) : plainText(node, style);
}

/** The node as a person would write it, whatever the style of its children. */
export function plainText(node: Expression, style: Style): string {
  switch (node.kind) {
    case 'null':
    case 'default':
      return node.kind.toUpperCase();
    case 'boolean':
      return String(node.value);
    case 'number':
      return node.text;
    case 'string':
      return quoteString(node.value);
    case 'parameter':
      return `$${node.name}`;
    case 'hostValue':
      return style.hostValue?.(node.value) ?? '?';
    case 'column':
      return quotePath(node.path);
    case 'positional':
      return `#${node.position}`;
    case 'star':
      return starText(node, style);
    case 'call':
      return callText(node, style);
    case 'cast':
      return `${node.try ? 'TRY_CAST' : 'CAST'}(${expressionText(node.operand, style)} AS ${typeText(node.type, style)})`;
    case 'comparison':
      return `${testedText(node.left, style)} ${node.operator} ${testedText(node.right, style)}`;
    case 'and':
    case 'or': {
      const operands = node.operands.map((operand) => operandText(operand, Precedence.not, style));
      return operands.join(` ${node.kind.toUpperCase()} `);
    }
    case 'not':
      return `NOT ${operandText(node.operand, Precedence.not, style)}`;
    case 'isNull':
      return `${testedText(node.operand, style)} IS ${node.negated ? 'NOT NULL' : 'NULL'}`;
    case 'between':
      return `${testedText(node.operand, style)} BETWEEN ${testedText(node.lower, style)} AND ${testedText(node.upper, style)}`;
    case 'in':
      return `${testedText(node.operand, style)} ${node.negated ? 'NOT IN' : 'IN'} (${expressionList(node.list, style)})`;
    case 'case':
      return caseText(node, style);
    case 'subscript':
      return `${operandText(node.operand, Precedence.primary, style)}[${expressionText(node.index, style)}]`;
    case 'slice':
      return sliceText(node, style);
    case 'field':
      return `(${expressionText(node.operand, style)}).${quoteName(node.name)}`;
    case 'collate':
      return `${operandText(node.operand, Precedence.collate, style)} COLLATE ${quotePath(node.collation.split('.'))}`;
    case 'lambda':
      return lambdaText(node, style);
    case 'subquery':
      return `${node.array ? 'ARRAY' : ''}${subqueryText(node.query, style)}`;
    case 'exists':
      return `EXISTS ${subqueryText(node.query, style)}`;
    case 'any':
      return `${testedText(node.operand, style)} ${node.operator === '=' ? 'IN' : `${node.operator} ANY`} ${subqueryText(node.query, style)}`;
    default:
      return unreachable(node);
  }
}

/** An expression, in parentheses unless it binds at least as tightly as `minimum`. */
export function operandText(node: Expression, minimum: number, style: Style): string {
  const text = expressionText(node, style);
  return style.canonical || precedenceOf(node) >= minimum ? text : `(${text})`;
}

/** An operand of a comparison or of another test. Tests never stand bare inside one another. */
export function testedText(node: Expression, style: Style): string {
  return operandText(node, Precedence.symbol, style);
}

function precedenceOf(node: Expression): number {
  switch (node.kind) {
    case 'or':
    case 'and':
    case 'not':
    case 'collate':
      return Precedence[node.kind];
    case 'comparison':
    case 'isNull':
    case 'between':
    case 'in':
    case 'any':
      return Precedence.is;
    case 'lambda':
      return node.keyword ? Precedence.lowest : Precedence.arrow;
    case 'number':
      return node.text.startsWith('-') ? Precedence.sign : Precedence.primary;
    case 'call':
      return callPrecedence(node);
    default:
      return Precedence.primary;
  }
}

/** An expression where the grammar takes no operator that is a word, as after DEFAULT. */
export function restrictedText(node: Expression, style: Style): string {
  return operandText(node, node.kind === 'number' ? Precedence.sign : Precedence.primary, style);
}

export function expressionList(nodes: readonly Expression[], style: Style): string {
  return commaList(nodes, expressionText, style);
}

export function selectItemText(node: Expression, style: Style): string {
  const text = expressionText(node, style);
  return node.alias === undefined ? text : `${text} AS ${quoteAlias(node.alias)}`;
}

export function argumentText(node: Expression, style: Style): string {
  const text = expressionText(node, style);
  return node.alias ? `${quoteName(node.alias)} := ${text}` : text;
}

export function orderByText(items: readonly OrderItem[] | undefined, style: Style): string | undefined {
  if (!items?.length) return undefined;
  const [{ expression }] = items;
  const isAll =
    items.length === 1 && !style.canonical && isWholeStar(expression) && expression.columns && !expression.qualifier;
  return `ORDER BY ${isAll ? words('ALL', orderingText(items[0])) : commaList(items, orderItemText, style)}`;
}

function orderItemText(item: OrderItem, style: Style): string {
  return words(expressionText(item.expression, style), orderingText(item));
}

export function orderingText({ direction, nulls }: OrderItem): string {
  return words(direction?.toUpperCase(), nulls && `NULLS ${nulls.toUpperCase()}`);
}

function starText(star: Star, style: Style): string {
  if (star.selector) return `COLUMNS(${expressionText(star.selector, style)})`;
  const renamings = star.rename?.map(({ from, to }) => `${quotePath(from)} AS ${quoteName(to)}`);
  const text = words(
    star.qualifier?.length ? `${quotePath(star.qualifier)}.*` : '*',
    !!star.exclude?.length && `EXCLUDE (${star.exclude.map(quotePath).join(', ')})`,
    !!star.replace?.length && `REPLACE (${commaList(star.replace, selectItemText, style)})`,
    !!renamings?.length && `RENAME (${renamings.join(', ')})`,
  );
  return star.columns ? `COLUMNS(${text})` : text;
}

function caseText({ branches, otherwise }: Case, style: Style): string {
  const texts = branches.map(
    ({ when, result }) => `WHEN ${expressionText(when, style)} THEN ${expressionText(result, style)}`,
  );
  return words('CASE', texts.join(' '), otherwise && `ELSE ${expressionText(otherwise, style)}`, 'END');
}

function sliceText({ operand, begin, end, step }: Slice, style: Style): string {
  const bounds = [begin ? expressionText(begin, style) : '', end ? expressionText(end, style) : step ? '-' : ''];
  if (step) bounds.push(expressionText(step, style));
  return `${operandText(operand, Precedence.primary, style)}[${bounds.join(':')}]`;
}

function lambdaText(node: Lambda, style: Style): string {
  const parameters = node.keyword ? lambdaParameters(node) : undefined;
  if (parameters) return `lambda ${parameters.map(quoteName).join(', ')}: ${expressionText(node.body, style)}`;
  return `${operandText(node.head, Precedence.arrow, style)} -> ${operandText(node.body, Precedence.or, style)}`;
}
