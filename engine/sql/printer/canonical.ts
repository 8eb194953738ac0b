import type { Call, Case, Comparison, Expression, Not, WindowSpecification } from '../ast/index.js';
import { FACTORIAL, OPPOSITE_COMPARISON } from '../operators.js';
import { invocationText } from './call.js';
import { canonicalNumber } from './canonical-number.js';
import { expressionList, expressionText, orderByText, plainText } from './expression.js';
import { subqueryText } from './query.js';
import { quoteName, quotePath } from './quote.js';
import type { Style } from './style.js';
import { intervalCount } from './sugar.js';

const KEYWORD_CALLS = new Set(['coalesce', 'grouping', 'try', 'unpack']);
const SORT_DIRECTIONS = { asc: 'ASCENDING', desc: 'DESCENDING' };

/** An expression as DuckDB spells it, oddities included, since that spelling names a column without an alias. */
export function canonicalText(node: Expression, style: Style): string {
  switch (node.kind) {
    case 'boolean':
      return `CAST('${node.value ? 't' : 'f'}' AS BOOLEAN)`;
    case 'number':
      return canonicalNumber(node.text);
    case 'call':
      return callText(node, style);
    case 'comparison':
      return comparisonText(node, style);
    case 'not':
      return negationText(node, style);
    case 'and':
    case 'or':
    case 'isNull':
    case 'between':
    case 'in':
    case 'lambda':
      return `(${plainText(node, style)})`;
    case 'case':
      return caseText(node, style);
    case 'collate':
      return `${expressionText(node.operand, style)} COLLATE ${quoteName(node.collation)}`;
    case 'exists':
      return `EXISTS${subqueryText(node.query, style)}`;
    case 'any':
      return `(${expressionText(node.operand, style)} ${node.operator.replace('<>', '!=')} ANY${subqueryText(node.query, style)})`;
    case 'star':
      if (node.selector?.kind !== 'lambda') return plainText(node, style);
      return `COLUMNS(list_filter(*, ${expressionText(node.selector, style)}))`;
    default:
      return plainText(node, style);
  }
}

function comparisonText({ operator, left, right }: Comparison, style: Style): string {
  const isTruthTest = operator.startsWith('IS') && left.kind === 'cast' && right.kind === 'boolean';
  const rightText = isTruthTest ? String(right.value) : expressionText(right, style);
  return `(${expressionText(left, style)} ${operator.replace('<>', '!=')} ${rightText})`;
}

/** NOT is folded into a comparison or an IN list. */
function negationText({ operand }: Not, style: Style): string {
  if (operand.kind === 'comparison')
    return comparisonText({ ...operand, operator: OPPOSITE_COMPARISON[operand.operator] }, style);
  if (operand.kind === 'in' && !operand.negated) return expressionText({ ...operand, negated: true }, style);
  return `(NOT ${expressionText(operand, style)})`;
}

function caseText({ branches, otherwise }: Case, style: Style): string {
  const texts = branches.map(
    ({ when, result }) => ` WHEN (${expressionText(when, style)}) THEN (${expressionText(result, style)})`,
  );
  return `CASE ${texts.join('')} ELSE ${otherwise ? expressionText(otherwise, style) : 'NULL'} END`;
}

function callText(node: Call, style: Style): string {
  const name = node.name.toLowerCase();
  switch (node.syntax) {
    case 'operator':
      return operatorText(node, style);
    case 'array':
      return `(ARRAY[${expressionList(node.args, style)}])`;
    case 'interval':
      return intervalText(node, style);
    case 'special':
      return invocationText(`main.${quoteName(name)}`, node, style);
  }
  if (node.over) return windowCallText(node, node.over, style);
  if (KEYWORD_CALLS.has(name) && !node.qualifier) return `${name.toUpperCase()}(${expressionList(node.args, style)})`;
  const path = quotePath([...(node.qualifier ?? []), name]);
  if (node.orderBy && node.args.length === 0) return `${path}() WITHIN GROUP ( ${orderByText(node.orderBy, style)})`;
  return sortedListText(node, style) ?? invocationText(path, { ...node, withinGroup: false }, style);
}

function operatorText({ name, args }: Call, style: Style): string {
  const first = expressionText(args[0], style);
  if (args.length === 2) return `(${first} ${name} ${expressionText(args[1], style)})`;
  return name === FACTORIAL ? `((${first})!)` : `${name}(${first})`;
}

/** The DOUBLE in an interval's cast is the one that has no quotes. */
function intervalText(node: Call, style: Style): string {
  const count = intervalCount(node);
  const [argument] = node.args;
  if (!count || argument.kind !== 'cast' || argument.type.kind !== 'named')
    return invocationText(node.name, node, style);
  const exact = `CAST(${expressionText(count, style)} AS DOUBLE)`;
  return `${node.name}(${argument.type.name === 'DOUBLE' ? exact : `CAST(trunc(${exact}) AS ${argument.type.name})`})`;
}

/** `list(x ORDER BY x)` is named as a sort of `list(x)`. */
function sortedListText(node: Call, style: Style): string | undefined {
  if (node.name.toLowerCase() !== 'list' || node.args.length !== 1 || node.orderBy?.length !== 1) return undefined;
  const [{ expression, direction, nulls }] = node.orderBy;
  if (expressionText(expression, {}) !== expressionText(node.args[0], {})) return undefined;
  const order = direction ? SORT_DIRECTIONS[direction] : 'ORDER_DEFAULT';
  const nullOrder = nulls ? `NULLS_${nulls.toUpperCase()}` : 'ORDER_DEFAULT';
  return `list_sort(${invocationText('list', { ...node, orderBy: undefined }, style)}, '${order}', '${nullOrder}')`;
}

function windowCallText(node: Call, over: WindowSpecification, style: Style): string {
  const name = node.name === 'count_star' ? 'count' : node.name.toLowerCase();
  let { frame } = over;
  if (frame?.start.kind === 'unboundedPreceding') {
    if (frame.end.kind === 'unboundedFollowing') frame = { ...frame, unit: 'rows' };
    else if (frame.unit === 'range' && frame.end.kind === 'currentRow' && !frame.exclude) frame = undefined;
  }
  const nulls = node.nulls === 'ignore' ? 'ignore' : undefined;
  const text = invocationText('', { ...node, nulls, withinGroup: false, over: { ...over, frame } }, style);
  return (
    [...(node.qualifier ?? []), name].join('.') + (node.args.length === 0 && node.orderBy ? `( ${text.slice(1)}` : text)
  );
}
