import { SmewError } from '../../engine/errors/error.js';
import { openArrow } from '../../engine/host/arrow/source.js';
import { isDanfoFrame } from '../../engine/host/danfo.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { hasOnly, selectsAll } from '../../relational-api/query/compose.js';
import { numberNode, selectAll } from '../../relational-api/query/nodes.js';
import { STEP } from '../../relational-api/query/step.js';
import type { Relation } from '../../relational-api/relation/relation.js';
import { Result } from '../../relational-api/result/result.js';
import type { Settings } from '../cells/settings.js';
import type { Bundle } from '../protocol/message.js';
import { distributionsOf } from './distributions.js';
import { previewOf, rowLimit, type Preview } from './preview.js';
import { htmlTable } from './table-html.js';
import { textTable } from './table-text.js';

export interface RelationPreview {
  readonly bundle: Bundle;
  /** The rows that were fetched: one more than is shown, where there are more. */
  readonly fetched: Result;
  readonly isWhole: boolean;
}

/** Runs a relation for the rows that a table shows. */
export function previewRelation(relation: Relation, settings: Settings): RelationPreview {
  const { composed, query, sql } = relation[STEP];
  const source = wholeSourceOf(query);
  // These have a row for each column, and are asked for to see them all.
  const limit =
    source?.kind === 'summarize' || source?.kind === 'describe' ? rowLimit(0) : rowLimit(settings.displaylimit);
  const limited = { ...selectAll({ kind: 'subquery', query: composed }), limit: { count: numberNode(limit + 1) } };
  const fetched: Result = relation.runner.run({ kind: 'query', query: limited }, sql);
  const isWhole = fetched.rowCount <= limit;
  const preview = {
    ...previewOf(fetched, limit, settings),
    rowCount: isWhole ? fetched.rowCount : knownRowCount(relation, wholeSourceOf(composed)),
    distributions: source?.kind === 'summarize' ? distributionsOf(relation, source.query) : undefined,
  };
  return { bundle: tableBundle(preview), fetched, isWhole };
}

export function resultBundle(result: Result, settings: Settings): Bundle {
  const [key, value] = result.columns;
  if (key?.name === 'explain_key' && value?.name === 'explain_value' && result.rowCount === 1) {
    const lines = String(result.value(0, 1)).split('\n');
    return { 'text/plain': lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n') };
  }
  return tableBundle(previewOf(result, rowLimit(settings.displaylimit), settings));
}

function tableBundle(preview: Preview): Bundle {
  return { 'text/html': htmlTable(preview), 'text/plain': textTable(preview) };
}

/** What a query reads, if it is `SELECT * FROM` that and no more. */
function wholeSourceOf(query: ast.Query): ast.TableExpression | undefined {
  return query.kind === 'select' && selectsAll(query) && hasOnly(query, 'from') && !query.from?.sample
    ? query.from
    : undefined;
}

/** The count of rows, where having it costs next to nothing: for a stored table, and for data in memory. */
function knownRowCount(relation: Relation, source: ast.TableExpression | undefined): number | undefined {
  if (source?.kind === 'hostTable') {
    const data = source.value as object;
    if (data instanceof Result) return data.rowCount;
    return Array.isArray(data) || isDanfoFrame(data) || openArrow(data, '') ? relation.count() : undefined;
  }
  if (source?.kind !== 'table') return undefined;
  try {
    relation.runner.session.tableColumns(source.name);
  } catch (error) {
    if (error instanceof SmewError) return undefined;
    throw error;
  }
  return relation.count();
}
