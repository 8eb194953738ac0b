import type * as ast from '../../sql/ast/index.js';
import type { InsertTarget } from '../context.js';
import type { Relation, Scope } from '../scope.js';
import { bindWith } from './common-tables.js';
import { finishRelation } from './order.js';
import { bindSelect } from './select.js';
import { bindSetOperation } from './set-operation.js';
import { bindValues } from './values.js';

/**
 * Binds a query inside `scope`. A chain of queries that each start from the one before, as the verbs of a relation
 * make, is bound from the inside out in a loop, so that its length does not depend on the stack.
 */
export function bindRelation(query: ast.Query, scope: Scope, targets?: readonly InsertTarget[]): Relation {
  const { boundAhead } = scope.statement;
  const ready = boundAhead.get(query);
  if (ready && boundAhead.delete(query)) return ready;

  const chain: ast.Query[] = [];
  for (let link = firstInput(query); link; link = firstInput(link)) chain.push(link);
  for (const link of chain.reverse()) boundAhead.set(link, bindLink(link, scope));
  return bindLink(query, scope, targets);
}

function bindLink(query: ast.Query, scope: Scope, targets?: readonly InsertTarget[]): Relation {
  if (!query.with) return bindBody(query, scope, targets);
  return bindWith(query.with, scope, (inner) => bindRelation({ ...query, with: undefined }, inner, targets));
}

function bindBody(query: ast.Query, scope: Scope, targets?: readonly InsertTarget[]): Relation {
  switch (query.kind) {
    case 'select':
      return bindSelect(query, scope);
    case 'setOperation':
      return finishRelation(bindSetOperation(query, scope), query, scope);
    case 'values':
      return finishRelation(bindValues(query, scope, targets), query, scope);
  }
}

/** The query that is bound first when this one is, provided that it sees the same names. */
function firstInput(query: ast.Query): ast.Query | undefined {
  if (query.with || query.kind === 'values') return undefined;
  if (query.kind === 'setOperation') return query.operands[0];
  let table = query.from;
  while (table?.kind === 'join') table = table.left;
  return table?.kind === 'subquery' ? table.query : undefined;
}
