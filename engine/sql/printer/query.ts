import type {
  CommonTable,
  Expression,
  GroupingItem,
  Limit,
  Query,
  Select,
  SetOperation,
  Values,
  WithClause,
} from '../ast/index.js';
import { isWholeStar } from '../ast/index.js';
import { Precedence } from '../operators.js';
import { expressionList, expressionText, operandText, orderByText, selectItemText } from './expression.js';
import { quoteName, quoteNameList } from './quote.js';
import { block, commaList, indented, lineBreak, lines, type Style, words } from './style.js';
import { fromListText, sampleText, statementFormText } from './table.js';

/** A select list longer than this gets a line for each item. */
const LIST_WIDTH = 80;

export function queryText(query: Query, style: Style): string {
  const body = lines(
    style,
    bodyText(query, style),
    orderByText(query.orderBy, style),
    query.limit && limitText(query.limit, style),
  );
  if (!query.with?.tables.length) return body;
  return withText(query.with, style) + (style.canonical ? '' : lineBreak(style)) + body;
}

export function subqueryText(query: Query, style: Style): string {
  return block(style, (inner) => queryText(query, inner));
}

export function withText({ recursive, tables }: WithClause, style: Style): string {
  return words('WITH', recursive && 'RECURSIVE', commaList(tables, commonTableText, style));
}

function commonTableText({ name, columnAliases, usingKey, materialized, query }: CommonTable, style: Style): string {
  return words(
    quoteName(name),
    columnAliases && quoteNameList(columnAliases),
    usingKey && `USING KEY (${commaList(usingKey, selectItemText, style)})`,
    'AS',
    materialized !== undefined && (materialized ? 'MATERIALIZED' : 'NOT MATERIALIZED'),
    subqueryText(query, style),
  );
}

function bodyText(query: Query, style: Style): string {
  if (query.kind === 'setOperation') return setOperationText(query, style);
  if (query.kind === 'select') return ownStatementText(query, style) ?? selectText(query, style);
  return style.canonical ? `SELECT * FROM (${valuesText(query, style)}) AS valueslist` : valuesText(query, style);
}

export function valuesText({ rows }: Values, style: Style): string {
  return listClause('VALUES', rows, (row, inner) => `(${expressionList(row, inner)})`, style);
}

/** `SELECT * FROM` a pivot or a description is what PIVOT and DESCRIBE statements parse to. */
function ownStatementText(select: Select, style: Style): string | undefined {
  const { items, from } = select;
  if (!from || from.alias || from.sample || from.kind === 'table' || items.length !== 1 || !isWholeStar(items[0]))
    return undefined;
  const hasClauses =
    select.distinct || select.where || select.groupBy || select.having || select.qualify || select.sample;
  if (hasClauses || (from.kind !== 'pivot' && hasOuterClauses(select))) return undefined;
  return selectItemText(items[0], style) === '*' ? statementFormText(from, style) : undefined;
}

function hasOuterClauses(query: Query): boolean {
  return Boolean(query.with ?? query.orderBy ?? query.limit);
}

function selectText(select: Select, style: Style): string {
  const { distinctOn, groupBy } = select;
  const distinct = distinctOn?.length
    ? `DISTINCT ON (${expressionList(distinctOn, style)})`
    : select.distinct && 'DISTINCT';
  return lines(
    style,
    listClause(words('SELECT', distinct), select.items, selectItemText, style),
    select.from && `FROM ${fromListText(select.from, style)}`,
    clauseText('WHERE', select.where, style),
    !!groupBy?.length && `GROUP BY ${groupBy === 'all' ? 'ALL' : commaList(groupBy, groupingText, style)}`,
    clauseText('HAVING', select.having, style),
    clauseText('QUALIFY', select.qualify, style),
    select.sample && `USING SAMPLE ${sampleText(select.sample)}`,
  );
}

export function clauseText(keyword: string, expression: Expression | undefined, style: Style): string | undefined {
  return expression && `${keyword} ${expressionText(expression, style)}`;
}

function listClause<T>(
  head: string,
  items: readonly T[],
  print: (item: T, style: Style) => string,
  style: Style,
): string {
  const inner = indented(style);
  const texts = items.map((item) => print(item, inner));
  const oneLine = texts.join(', ');
  if (!style.multiline || (oneLine.length <= LIST_WIDTH && !oneLine.includes('\n'))) return `${head} ${oneLine}`;
  return head + lineBreak(inner) + texts.join(`,${lineBreak(inner)}`);
}

function groupingText(item: GroupingItem, style: Style): string {
  switch (item.kind) {
    case 'groupingSet':
      return `(${expressionList(item.expressions, style)})`;
    case 'rollup':
    case 'cube':
      return `${item.kind.toUpperCase()} (${commaList(item.elements, tupleText, style)})`;
    case 'groupingSets':
      return `GROUPING SETS (${commaList(item.items, groupingText, style)})`;
    default:
      return expressionText(item, style);
  }
}

/** One expression, or several in parentheses. */
export function tupleText(members: readonly Expression[], style: Style): string {
  if (members.length === 0) return 'ROW()';
  return members.length === 1 ? expressionText(members[0], style) : `(${expressionList(members, style)})`;
}

function setOperationText({ operator, all, byName, operands }: SetOperation, style: Style): string {
  const keyword = words(operator.toUpperCase(), all && 'ALL', byName && 'BY NAME');
  const texts = operands.map((operand) => {
    const fromKind = operand.kind === 'select' ? operand.from?.kind : undefined;
    const isOpenEnded = fromKind === 'describe' || fromKind === 'summarize' || fromKind === 'show';
    const isBare = !style.canonical && operand.kind !== 'setOperation' && !hasOuterClauses(operand) && !isOpenEnded;
    return isBare ? queryText(operand, style) : subqueryText(operand, style);
  });
  return texts.join(lineBreak(style) + keyword + lineBreak(style));
}

function limitText({ count, percent, skip }: Limit, style: Style): string {
  const percentage =
    count &&
    percent &&
    (style.canonical ? `(${expressionText(count, style)}) %` : `${operandText(count, Precedence.primary, style)}%`);
  return words(
    percentage ? `LIMIT ${percentage}` : clauseText('LIMIT', count, style),
    clauseText('OFFSET', skip, style),
  );
}
