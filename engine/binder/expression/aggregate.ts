import type { AggregateFunction } from '../../functions/record.js';
import { comparison, constant, newColumn } from '../../plan/build.js';
import type { AggregateCall, ColumnId, Expression, SortKey } from '../../plan/expression.js';
import { childrenOf, columnsIn } from '../../plan/walk-expression.js';
import type * as ast from '../../sql/ast/index.js';
import { BIGINT, INTEGER } from '../../types/logical-type.js';
import { isIntegerType } from '../../types/representation.js';
import { binderError } from '../errors.js';
import { bindSortKey, checkSortable } from '../query/sort-key.js';
import { columnsRead, expressionKey } from '../references.js';
import { runNow } from '../run.js';
import type { Collected, Scope } from '../scope.js';

import { bindAll, bindCondition } from './bind.js';
import { argumentLabels } from './call.js';
import { collationKey, collationOf, withCollation } from './collation.js';
import { builtin, resolveFunction } from './function.js';
import { withinGroupCall } from './within-group.js';

export type AggregateParts = Omit<AggregateCall, 'column'>;

/** Under a collation these pick their value by its key. */
const BY_KEY = new Map([
  ['min', 'arg_min'],
  ['max', 'arg_max'],
]);

const MAX_GROUPING_ARGUMENTS = 63;

/** An aggregate belongs to the nearest query whose columns it reads, which may be an outer one. */
export function bindAggregate(record: AggregateFunction, node: ast.Call, scope: Scope): Expression {
  if (node.nulls) throw binderError('IGNORE NULLS and RESPECT NULLS apply to window functions only');
  const inner: Scope = { ...scope, allowed: 'scalars', clause: 'arguments of an aggregate', aliases: undefined };
  const parts = bindAggregateParts(record, node, inner);
  const read = columnsRead(expressionsOfCall(parts));
  if (scope.lambdaParameters.some(({ id }) => read.has(id))) {
    throw binderError('An aggregate cannot read the parameter of a lambda around it');
  }
  // What a subquery among the arguments reads does not move the aggregate to an outer query.
  const direct = new Set(expressionsOfCall(parts).flatMap((each) => [...columnsIn(each).keys()]));
  return collectAggregate(parts, collectorFor(direct, scope, 'aggregates'));
}

export function bindAggregateParts(record: AggregateFunction, written: ast.Call, scope: Scope): AggregateParts {
  const node = written.withinGroup ? withinGroupCall(written, scope) : written;
  const given = bindAll(node.args, scope);
  const operands = record.name === 'bitstring_agg' && given.length === 1 ? withRange(given[0], scope) : given;
  const orderBy = node.orderBy?.map((item) => bindSortKey(item, scope));
  for (const { expression } of node.orderBy ?? []) checkSortable(expression, scope);
  if (node.distinct && orderBy && !node.over) checkDistinctOrder(orderBy, operands);
  const keyed = collatedCall(record, operands, scope);
  const resolved = resolveFunction(
    keyed.record,
    keyed.operands,
    scope,
    keyed.record === record ? argumentLabels(node) : undefined,
  );
  const collation = operands.length > 0 ? collationOf(operands[0].type) : undefined;
  const { returns } = resolved.function;
  return {
    function:
      collation && returns.id === 'VARCHAR'
        ? { ...resolved.function, returns: { ...returns, collation } }
        : resolved.function,
    arguments: resolved.arguments,
    distinct: node.distinct,
    filter: node.filter && bindCondition(node.filter, scope),
    orderBy: orderBy?.length ? orderBy : undefined,
  };
}

/** A built-in aggregate over bound arguments. */
export function aggregateParts(name: string, operands: readonly Expression[], scope: Scope): AggregateParts {
  const resolved = resolveFunction(builtin(name), operands, scope);
  return { function: resolved.function, arguments: resolved.arguments };
}

export function collectAggregate(parts: AggregateParts, { aggregates }: Collected): Expression {
  const key = callKey(parts);
  let call = aggregates.get(key);
  if (!call) aggregates.set(key, (call = { ...parts, column: newColumn(parts.function.name, parts.function.returns) }));
  return call.column;
}

type CallInputs = Pick<AggregateCall, 'arguments' | 'filter' | 'orderBy' | 'distinct'>;

export function expressionsOfCall(call: CallInputs): Expression[] {
  return [
    ...call.arguments,
    ...(call.filter ? [call.filter] : []),
    ...(call.orderBy ?? []).map((key) => key.expression),
  ];
}

/** Equal for calls that give the same value. */
export function callKey(call: CallInputs & { readonly function: { readonly name: string } | string }): string {
  const name = typeof call.function === 'string' ? call.function : call.function.name;
  const order = call.orderBy?.map((key) => `${key.descending}${key.nullsFirst}`);
  return `${name} ${call.distinct} ${call.arguments.length} ${order} ${expressionsOfCall(call).map(expressionKey)}`;
}

/** GROUPING(a, b...): a bit for each argument, set where the row's grouping set leaves that argument out. */
export function bindGroupingCall(node: ast.Call, scope: Scope): Expression {
  if (node.args.length === 0 || node.args.length > MAX_GROUPING_ARGUMENTS) {
    throw binderError(`GROUPING takes from 1 to ${MAX_GROUPING_ARGUMENTS} arguments`);
  }
  const operands = bindAll(node.args, scope);
  const { grouping } = collectorFor(columnsRead(operands), scope, 'GROUPING');
  const keys = grouping?.groups.map((group) => expressionKey(group.expression)) ?? [];
  const indexes = operands.map((operand) => keys.indexOf(expressionKey(operand)));
  if (indexes.includes(-1))
    throw binderError('Each argument of GROUPING must be listed in GROUP BY', node.args[indexes.indexOf(-1)]);
  if (!grouping?.sets) return constant(BIGINT, 0);
  const { sets, column } = grouping.sets;
  const branches = sets.map((set, i) => {
    const bits = indexes.reduce((sum, index) => sum * 2n + (set.includes(index) ? 0n : 1n), 0n);
    const result = constant(BIGINT, bits > Number.MAX_SAFE_INTEGER ? bits : Number(bits));
    return { when: comparison('=', column, constant(INTEGER, i)), result };
  });
  return { kind: 'case', type: BIGINT, branches, otherwise: constant(BIGINT, null) };
}

function collectorFor(read: ReadonlySet<ColumnId>, scope: Scope, what: string): Collected {
  let owner: Scope | undefined = scope;
  while (owner && !owner.namespace.ownsAny(read)) owner = owner.outer;
  owner ??= scope;
  if (owner.allowed === 'scalars' || !owner.collected) throw binderError(`The ${owner.clause} cannot contain ${what}`);
  return owner.collected;
}

/** The value, then the least and the greatest that it has in any row of FROM. */
function withRange(value: Expression, scope: Scope): Expression[] {
  const input = scope.collected?.rows;
  if (!input || !isIntegerType(value.type)) return [value];
  const aggregates = ['min', 'max'].map((name) => ({
    ...aggregateParts(name, [value], scope),
    column: newColumn(name, value.type),
  }));
  const [range] = runNow({ kind: 'aggregate', input, groups: [], aggregates }, scope, 'The range of bitstring_agg');
  return [value, ...range.map((bound) => constant(value.type, bound ?? 0))];
}

function checkDistinctOrder(orderBy: readonly SortKey[], operands: readonly Expression[]): void {
  const keys = new Set(operands.map(expressionKey));
  const read = columnsRead(orderBy.map((key) => key.expression));
  const follows = (each: Expression): boolean =>
    keys.has(expressionKey(each)) || (each.kind === 'column' ? !read.has(each.id) : childrenOf(each).every(follows));
  if (orderBy.every((key) => follows(key.expression))) return;
  throw binderError('A DISTINCT aggregate can only be ordered by what follows from its arguments');
}

function collatedCall(
  record: AggregateFunction,
  operands: readonly Expression[],
  scope: Scope,
): { record: AggregateFunction; operands: readonly Expression[] } {
  const keyed = operands.length === 1 && BY_KEY.get(record.name);
  const key = keyed && collationKey(operands[0], scope);
  if (!key || key === operands[0]) return { record, operands };
  return { record: builtin(keyed) as AggregateFunction, operands: [withCollation(operands[0], undefined), key] };
}
