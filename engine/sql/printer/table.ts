import { unreachable } from '../../errors/error.js';
import type { Join, Sample, Show, TableExpression } from '../ast/index.js';
import { argumentText, expressionText } from './expression.js';
import { fitsPivotClause, pivotClauseText, pivotStatementText, unpivotClauseText } from './pivot.js';
import { queryText, subqueryText } from './query.js';
import { quoteFunctionName, quoteName, quoteNameList, quotePath } from './quote.js';
import { block, commaList, lines, type Style, words } from './style.js';

/** The tables of a FROM clause, with commas for the cross joins at the top. */
export function fromListText(table: TableExpression, style: Style): string {
  if (table.kind !== 'join' || table.type !== 'cross' || hasSuffix(table)) return tableText(table, style);
  return `${fromListText(table.left, style)}${style.canonical ? ' , ' : ', '}${tableText(table.right, style)}`;
}

export function tableText(table: TableExpression, style: Style): string {
  const source = sourceText(table, style);
  if (!hasSuffix(table)) return source;
  const isReshaped = table.kind === 'pivot' || table.kind === 'unpivot';
  const alias = table.alias ?? (table.columnAliases && 'unnamed_subquery');
  return words(
    table.kind === 'join' || (isReshaped && table.sample) ? `(${source})` : source,
    alias && `AS ${quoteName(alias)}${table.columnAliases?.length ? quoteNameList(table.columnAliases) : ''}`,
    table.sample && `TABLESAMPLE ${sampleText(table.sample)}`,
  );
}

function hasSuffix({ alias, columnAliases, sample }: TableExpression): boolean {
  return Boolean(alias ?? columnAliases ?? sample);
}

function sourceText(table: TableExpression, style: Style): string {
  switch (table.kind) {
    case 'table':
      return quotePath(table.name);
    case 'tableFunction': {
      const name =
        table.name.length === 1 && !style.canonical ? quoteFunctionName(table.name[0]) : quotePath(table.name);
      return words(`${name}(${commaList(table.args, argumentText, style)})`, table.withOrdinality && 'WITH ORDINALITY');
    }
    case 'subquery':
      return subqueryText(table.query, style);
    case 'hostTable':
      return style.hostTable?.(table.value) ?? 'js_data';
    case 'join':
      return joinText(table, style);
    case 'pivot':
      return fitsPivotClause(table)
        ? pivotClauseText(table, style)
        : block(style, (inner) => pivotStatementText(table, inner));
    case 'unpivot':
      return unpivotClauseText(table, style);
    case 'describe':
    case 'summarize':
    case 'show':
      return `(${statementFormText(table, style)})`;
    default:
      return unreachable(table);
  }
}

/** The statement that stands for `SELECT * FROM table`, for the tables that only a statement can spell. */
export function statementFormText(table: TableExpression, style: Style): string | undefined {
  switch (table.kind) {
    case 'pivot':
      return fitsPivotClause(table) ? undefined : pivotStatementText(table, style);
    case 'describe':
    case 'summarize':
      return `${table.kind.toUpperCase()} ${queryText(table.query, style)}`;
    case 'show':
      return showText(table);
    default:
      return undefined;
  }
}

function showText({ subject, from }: Show): string {
  return words(
    'SHOW',
    subject === 'allTables' ? 'ALL TABLES' : subject.toUpperCase(),
    from && `FROM ${quotePath(from)}`,
  );
}

function joinText(join: Join, style: Style): string {
  const { type, right } = join;
  const isCompound = right.kind === 'join' ? !hasSuffix(right) : right.kind === 'pivot' || right.kind === 'unpivot';
  const rightText = isCompound && !style.canonical ? `(${tableText(right, style)})` : tableText(right, style);
  const needsCondition = !join.natural && type !== 'cross' && type !== 'positional';
  return lines(
    style,
    tableText(join.left, style),
    words(
      join.natural && 'NATURAL',
      join.asof && 'ASOF',
      (type !== 'inner' || style.canonical) && type.toUpperCase(),
      'JOIN',
      rightText,
      needsCondition && joinConditionText(join, style),
    ),
  );
}

export function joinConditionText({ on, using }: Pick<Join, 'on' | 'using'>, style: Style): string {
  if (using?.length) return `USING ${quoteNameList(using)}`;
  const condition = on ? expressionText(on, style) : 'true';
  return style.canonical ? `ON (${condition})` : `ON ${condition}`;
}

export function sampleText({ size, unit, method, seed }: Sample): string {
  const amount = `${size} ${unit.toUpperCase()}`;
  if (!method && seed === undefined) return amount;
  return words(`${method ?? ''}(${amount})`, seed !== undefined && `REPEATABLE (${seed})`);
}
