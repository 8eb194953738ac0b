import type { Merge, MergeAction, MergeClause, WithClause } from '../ast/index.js';
import { parseAssignments, parseColumnOrder, parseReturning, parseTarget } from './change.js';
import { parseExpression } from './expression.js';
import { parseOptionalNameList } from './names.js';
import type { Parser } from './parser.js';
import { startsExpression } from './primary.js';
import { parseJoinCondition, parseTableExpression } from './table.js';

export function parseMerge(parser: Parser, offset: number, withClause?: WithClause): Merge {
  parser.expect('into');
  const table = parseTarget(parser, true);
  parser.expect('using');
  const source = parseTableExpression(parser);
  const condition = parseJoinCondition(parser);
  const clauses: MergeClause[] = [];
  const settled = new Set<MergeClause['when']>();
  do {
    const clause = parseClause(parser);
    if (!clause.condition && settled.has(clause.when)) {
      parser.reject('an earlier WHEN clause without a condition already takes these rows', clause.offset);
    }
    if (!clause.condition) settled.add(clause.when);
    clauses.push(clause);
  } while (parser.is('when'));
  // As in DuckDB, a clause without a condition is the last resort wherever it is written.
  clauses.sort((first, second) => Number(!first.condition) - Number(!second.condition));
  return {
    kind: 'merge',
    with: withClause,
    table,
    source,
    ...condition,
    clauses,
    returning: parseReturning(parser),
    offset,
  };
}

function parseClause(parser: Parser): MergeClause {
  const offset = parser.offset;
  parser.expect('when');
  const when = parseWhen(parser);
  const condition = parser.accept('and') ? parseExpression(parser) : undefined;
  parser.expect('then');
  const action = parseAction(parser);
  if (when === 'notMatchedByTarget' && (action.kind === 'update' || action.kind === 'delete')) {
    parser.reject(
      `WHEN NOT MATCHED has no target row to ${action.kind}; did you mean WHEN NOT MATCHED BY SOURCE?`,
      offset,
    );
  }
  return { when, condition, action, offset };
}

function parseWhen(parser: Parser): MergeClause['when'] {
  const negated = parser.accept('not');
  parser.expect('matched');
  if (!negated) return 'matched';
  return parser.accept('by') && parser.expectOneOf('source', 'target') === 'source'
    ? 'notMatchedBySource'
    : 'notMatchedByTarget';
}

function parseAction(parser: Parser): MergeAction {
  switch (parser.expectOneOf('update', 'insert', 'delete', 'do', 'error')) {
    case 'update':
      if (!parser.accept('set')) return { kind: 'update', byName: parseColumnOrder(parser) };
      return { kind: 'update', assignments: parser.accept('*') ? undefined : parseAssignments(parser) };
    case 'insert':
      return parseInsertAction(parser);
    case 'delete':
      return { kind: 'delete' };
    case 'do':
      parser.expect('nothing');
      return { kind: 'nothing' };
    case 'error':
      return { kind: 'error', message: startsExpression(parser.token) ? parseExpression(parser) : undefined };
  }
}

function parseInsertAction(parser: Parser): MergeAction {
  if (parser.acceptPhrase('default', 'values')) return { kind: 'insert', defaultValues: true };
  const columns = parseOptionalNameList(parser);
  if (columns || parser.is('values')) {
    parser.expect('values');
    return { kind: 'insert', columns, values: parser.parenthesizedList(parseExpression) };
  }
  const byName = parseColumnOrder(parser);
  parser.accept('*');
  return { kind: 'insert', byName };
}
