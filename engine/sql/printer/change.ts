import { unreachable } from '../../errors/error.js';
import type { Assignment, Delete, Insert, Merge, MergeAction, MergeClause, OnConflict, Update } from '../ast/index.js';
import { expressionList, expressionText, selectItemText } from './expression.js';
import { clauseText, queryText, withText } from './query.js';
import { quoteName, quoteNameList } from './quote.js';
import { commaList, lines, type Piece, type Style, words } from './style.js';
import { fromListText, joinConditionText, tableText } from './table.js';

const MERGE_CASES = {
  matched: 'MATCHED',
  notMatchedByTarget: 'NOT MATCHED',
  notMatchedBySource: 'NOT MATCHED BY SOURCE',
};

export function changeText(change: Insert | Update | Delete | Merge, style: Style): string {
  return lines(
    style,
    change.with && withText(change.with, style),
    lines(style, ...clauses(change, tableText(change.table, style), style)),
    change.returning && `RETURNING ${commaList(change.returning, selectItemText, style)}`,
  );
}

function clauses(change: Insert | Update | Delete | Merge, table: string, style: Style): Piece[] {
  switch (change.kind) {
    case 'insert': {
      const { columns, source, onConflict } = change;
      const verb = onConflict?.action === 'replace' ? 'INSERT OR REPLACE' : 'INSERT';
      return [
        words(verb, 'INTO', table, change.byName && 'BY NAME', columns && quoteNameList(columns)),
        source ? queryText(source, style) : 'DEFAULT VALUES',
        onConflict && onConflict.action !== 'replace' && onConflictText(onConflict, style),
      ];
    }
    case 'update':
      return [
        `UPDATE ${table}`,
        setText(change.assignments, style),
        change.from && `FROM ${fromListText(change.from, style)}`,
        clauseText('WHERE', change.where, style),
      ];
    case 'delete':
      return [
        `DELETE FROM ${table}`,
        change.using && `USING ${fromListText(change.using, style)}`,
        clauseText('WHERE', change.where, style),
      ];
    case 'merge':
      return [
        `MERGE INTO ${table}`,
        `USING ${tableText(change.source, style)} ${joinConditionText(change, style)}`,
        ...change.clauses.map((clause) => mergeClauseText(clause, style)),
      ];
    default:
      return unreachable(change);
  }
}

function onConflictText({ columns, targetWhere, assignments, where }: OnConflict, style: Style): string {
  return words(
    'ON CONFLICT',
    columns && quoteNameList(columns),
    clauseText('WHERE', targetWhere, style),
    assignments ? `DO UPDATE ${setText(assignments, style)}` : 'DO NOTHING',
    clauseText('WHERE', where, style),
  );
}

function setText(assignments: readonly Assignment[], style: Style): string {
  return `SET ${assignments.map(({ column, value }) => `${quoteName(column)} = ${expressionText(value, style)}`).join(', ')}`;
}

function mergeClauseText({ when, condition, action }: MergeClause, style: Style): string {
  return words('WHEN', MERGE_CASES[when], clauseText('AND', condition, style), 'THEN', mergeActionText(action, style));
}

function mergeActionText(action: MergeAction, style: Style): string {
  switch (action.kind) {
    case 'update':
      return words('UPDATE', action.byName && 'BY NAME', action.assignments && setText(action.assignments, style));
    case 'insert':
      return words(
        'INSERT',
        action.byName && 'BY NAME',
        action.defaultValues && 'DEFAULT VALUES',
        action.columns && quoteNameList(action.columns),
        action.values && `VALUES (${expressionList(action.values, style)})`,
      );
    case 'delete':
      return 'DELETE';
    case 'nothing':
      return 'DO NOTHING';
    case 'error':
      return clauseText('ERROR', action.message, style) ?? 'ERROR';
    default:
      return unreachable(action);
  }
}
