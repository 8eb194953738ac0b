import { constant, newColumn } from '../../plan/build.js';
import type { Column } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type * as ast from '../../sql/ast/index.js';
import { VARCHAR, type LogicalType } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import { isNumericType } from '../../types/traits.js';
import type { TableColumn } from '../context.js';
import { withoutNullType } from '../expression/coerce.js';
import { canInterpolate } from '../expression/frame.js';
import { bindRelation } from '../query/bind.js';
import { bindSelectFrom } from '../query/select.js';
import type { Relation, Scope } from '../scope.js';
import { aliased, callNode, castNode, listNode, numberNode, pin, textNode } from '../syntax.js';
import { tableOf } from './bind.js';

const DESCRIBE_COLUMNS = ['column_name', 'column_type', 'null', 'key', 'default', 'extra'];

const declarations = new WeakMap<Column, TableColumn>();

/** Lets DESCRIBE report the constraints and default of a table's column that a query passes on unchanged. */
export function rememberDeclaration(column: Column, declared: TableColumn): void {
  if (declared.notNull || declared.key || declared.defaultText) declarations.set(column, declared);
}

export function bindDescribe(query: ast.Query, scope: Scope): Relation {
  const { plan, names } = bindRelation(query, scope);
  const rows = outputOf(plan).map((column, i) => {
    const { notNull, key, defaultText } = declarations.get(column) ?? {};
    const cells = [names[i], typeText(column.type), notNull ? 'NO' : 'YES', key, defaultText, undefined];
    return cells.map((cell) => constant(VARCHAR, cell ?? null));
  });
  const columns = DESCRIBE_COLUMNS.map((name) => newColumn(name, VARCHAR));
  return { plan: { kind: 'values', columns, rows }, names: DESCRIBE_COLUMNS };
}

/** One pass computes each statistic as a list with an element for each column, and UNNEST lays those out as rows. */
export function bindSummarize(query: ast.Query, scope: Scope): Relation {
  const source = bindRelation(query, scope);
  const summaries = outputOf(source.plan).map((column, i) => summaryOf(source.names[i], column));
  const items = Object.keys(summaries[0]).map((statistic) =>
    aliased(callNode('unnest', listNode(summaries.map((summary) => summary[statistic]))), statistic),
  );
  return bindSelectFrom({ kind: 'select', items }, tableOf(source, {}, { alias: 'summarized' }), scope);
}

function summaryOf(name: string, column: Column): Record<string, ast.Expression> {
  const { type } = column;
  const value = pin(name, column);
  const text = (applies: boolean, aggregate: string, ...rest: ast.Expression[]): ast.Expression =>
    castNode(applies ? callNode(aggregate, value, ...rest) : { kind: 'null' }, 'VARCHAR');
  const quantile = (fraction: number): ast.Expression =>
    text(canInterpolate(type), 'approx_quantile', numberNode(fraction));
  const count = callNode('count_star');
  const share = callNode('/', callNode('-', count, callNode('count', value)), callNode('nullif', count, numberNode(0)));
  const percentage: ast.TypeName = { kind: 'named', name: 'DECIMAL', modifiers: [numberNode(9), numberNode(2)] };
  return {
    column_name: textNode(name),
    column_type: textNode(typeText(type)),
    min: text(true, 'min'),
    max: text(true, 'max'),
    approx_unique: callNode('approx_count_distinct', value),
    avg: text(canInterpolate(type), 'avg'),
    std: text(isNumericType(type), 'stddev'),
    q25: quantile(0.25),
    q50: quantile(0.5),
    q75: quantile(0.75),
    count,
    null_percentage: { kind: 'cast', operand: callNode('*', share, numberNode(100)), type: percentage },
  };
}

function typeText(type: LogicalType): string {
  return typeToString(withoutNullType(type));
}
