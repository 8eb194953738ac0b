import type { Call, Expression, FrameBound, WindowFrame, WindowSpecification } from '../ast/index.js';
import { FACTORIAL, PATTERN_OPERATORS, Precedence, symbolPrecedence } from '../operators.js';
import { argumentText, expressionList, expressionText, operandText, orderByText, testedText } from './expression.js';
import { isCallKeyword, quoteFunctionName, quotePath } from './quote.js';
import { commaList, type Style, words } from './style.js';
import { sugarText } from './sugar.js';

const EXCLUSIONS = { currentRow: 'CURRENT ROW', group: 'GROUP', ties: 'TIES' };
const OPEN_BOUNDS = {
  unboundedPreceding: 'UNBOUNDED PRECEDING',
  currentRow: 'CURRENT ROW',
  unboundedFollowing: 'UNBOUNDED FOLLOWING',
};

export function callText(node: Call, style: Style): string {
  if (node.syntax === 'operator') return operatorText(node, style);
  const sugar = node.syntax && sugarText(node, style);
  if (sugar) return sugar;
  if (node.name === 'count_star' && node.args.length === 0 && !node.qualifier && !node.orderBy) {
    return words('count(*)', callClausesText(node, style));
  }
  const written = node.withinGroup ? node.name.replace(/^quantile_/, 'percentile_') : node.name;
  const isKeyword = isCallKeyword(written) && node.args.length > 0;
  const name = node.qualifier?.length
    ? quotePath([...node.qualifier, written])
    : isKeyword
      ? written
      : quoteFunctionName(written);
  return invocationText(name, node, style);
}

/** `name(arguments)` and the clauses in and after the parentheses. */
export function invocationText(name: string, node: Call, style: Style): string {
  const orderBy = orderByText(node.orderBy, style);
  const inside = words(
    node.distinct && 'DISTINCT',
    commaList(node.args, argumentText, style),
    !node.withinGroup && orderBy,
    node.nulls && `${node.nulls.toUpperCase()} NULLS`,
  );
  return words(`${name}(${inside})`, node.withinGroup && `WITHIN GROUP (${orderBy})`, callClausesText(node, style));
}

function callClausesText({ filter, exportState, over }: Call, style: Style): string {
  return words(
    filter && `FILTER (WHERE ${expressionText(filter, style)})`,
    exportState && 'EXPORT_STATE',
    over && `OVER (${windowText(over, style)})`,
  );
}

function windowText({ partitionBy, orderBy, frame }: WindowSpecification, style: Style): string {
  return words(
    !!partitionBy?.length && `PARTITION BY ${expressionList(partitionBy, style)}`,
    orderByText(orderBy, style),
    frame && frameText(frame, style),
  );
}

function frameText({ unit, start, end, exclude }: WindowFrame, style: Style): string {
  const boundText = (bound: FrameBound): string =>
    'distance' in bound ? `${testedText(bound.distance, style)} ${bound.kind.toUpperCase()}` : OPEN_BOUNDS[bound.kind];
  return words(
    unit.toUpperCase(),
    'BETWEEN',
    boundText(start),
    'AND',
    boundText(end),
    exclude && `EXCLUDE ${EXCLUSIONS[exclude]}`,
  );
}

export function callPrecedence({ name, syntax, args }: Call): number {
  if (syntax === 'special' && name === 'timezone') return Precedence.timeZone;
  if (syntax && PATTERN_OPERATORS.some(({ plain, escaped }) => name === plain || name === escaped))
    return Precedence.is;
  if (syntax !== 'operator') return Precedence.primary;
  if (args.length === 2) return symbolPrecedence(name);
  return name === '-' || name === '+' ? Precedence.sign : Precedence.symbol;
}

function operatorText(node: Call, style: Style): string {
  const { name, args } = node;
  if (args.length === 1) return unaryText(name, args[0], style);
  const pattern = PATTERN_OPERATORS.find(({ plain }) => plain === name);
  if (pattern) return `${testedText(args[0], style)} ${pattern.words} ${testedText(args[1], style)}`;
  const precedence = symbolPrecedence(name);
  const rightMinimum = (name === '->>' ? Precedence.symbol : precedence) + 1;
  return `${operandText(args[0], precedence, style)} ${name} ${operandText(args[1], rightMinimum, style)}`;
}

function unaryText(name: string, operand: Expression, style: Style): string {
  const text = operandText(operand, Precedence.primary, style);
  if (name === FACTORIAL) return `${text}!`;
  // Two symbols in a row would be read as one, or as a comment.
  return /^[-+*]/.test(text) ? `${name}(${text})` : name + text;
}
