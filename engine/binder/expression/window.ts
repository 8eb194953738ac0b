import type { AggregateFunction } from '../../functions/record.js';
import { newColumn } from '../../plan/build.js';
import type { Expression, WindowCall, WindowFunctionName } from '../../plan/expression.js';
import { columnsIn } from '../../plan/walk-expression.js';
import type * as ast from '../../sql/ast/index.js';
import { BIGINT, DOUBLE, type LogicalType } from '../../types/logical-type.js';
import { binderError } from '../errors.js';
import { bindSortKey } from '../query/sort-key.js';
import { expressionKey, sortKeysKey } from '../references.js';
import type { Scope } from '../scope.js';
import { bindAggregateParts, callKey, expressionsOfCall } from './aggregate.js';
import { bindAll } from './bind.js';
import { castTo } from './coerce.js';
import { collationKey } from './collation.js';
import { bindFrame, canInterpolate } from './frame.js';

interface WindowSignature {
  readonly name: WindowFunctionName;
  /** `value` has any type, the same wherever it recurs. */
  readonly parameters: readonly ('value' | 'count')[];
  readonly required: number;
  /** By default the type of the value. */
  readonly returns?: LogicalType;
}

const SIGNATURES: readonly WindowSignature[] = [
  { name: 'row_number', parameters: [], required: 0, returns: BIGINT },
  { name: 'rank', parameters: [], required: 0, returns: BIGINT },
  { name: 'dense_rank', parameters: [], required: 0, returns: BIGINT },
  { name: 'percent_rank', parameters: [], required: 0, returns: DOUBLE },
  { name: 'cume_dist', parameters: [], required: 0, returns: DOUBLE },
  { name: 'ntile', parameters: ['count'], required: 1, returns: BIGINT },
  { name: 'lag', parameters: ['value', 'count', 'value'], required: 1 },
  { name: 'lead', parameters: ['value', 'count', 'value'], required: 1 },
  { name: 'first_value', parameters: ['value'], required: 1 },
  { name: 'last_value', parameters: ['value'], required: 1 },
  { name: 'nth_value', parameters: ['value', 'count'], required: 2 },
  { name: 'fill', parameters: ['value'], required: 1 },
];

const SYNONYMS = new Map([
  ['rank_dense', 'dense_rank'],
  ['first', 'first_value'],
  ['last', 'last_value'],
]);

/** The functions that exist only over a window. */
export const WINDOW_FUNCTION_NAMES: readonly string[] = [...SIGNATURES.map(({ name }) => name), 'rank_dense'];

type WindowParts = Omit<WindowCall, 'column' | 'frame'>;

export function isWindowOnly(name: string): boolean {
  return WINDOW_FUNCTION_NAMES.includes(name);
}

export function bindWindow(
  node: ast.Call,
  over: ast.WindowSpecification,
  aggregate: AggregateFunction | undefined,
  scope: Scope,
): Expression {
  const { collected, allowed } = scope;
  if (!collected || allowed === 'scalars' || allowed === 'aggregates') {
    throw binderError(`The ${scope.clause} cannot contain window functions`);
  }
  const inner: Scope = {
    ...scope,
    allowed: 'aggregates',
    clause: 'arguments of a window function',
    lambdaParameters: [],
  };
  const name = node.name.toLowerCase();
  const signature = SIGNATURES.find((each) => each.name === (SYNONYMS.get(name) ?? name));
  const { parts, type } = signature
    ? bindNavigation(signature, node, inner)
    : bindOverAggregate(aggregate, node, inner);
  const partitionBy = bindAll(over.partitionBy, inner).map((each) => collationKey(each, scope));
  const { frame, orderBy } = bindFrame(over.frame, over.orderBy?.map((item) => bindSortKey(item, inner)) ?? [], inner);
  if (signature && parts.orderBy && frame.exclude && !signature.name.endsWith('_value')) {
    throw binderError(`${name} with an ORDER BY among its arguments takes no EXCLUDE`);
  }
  if (signature?.name === 'fill') checkFill(parts, parts.orderBy ?? orderBy);

  const inputs = [...expressionsOfCall(parts), ...partitionBy, ...orderBy.map((key) => key.expression)];
  const read = new Set(inputs.flatMap((each) => [...columnsIn(each).keys()]));
  for (let outer = scope.outer; outer; outer = outer.outer) {
    if (outer.namespace.ownsAny(read)) throw binderError('A window function cannot read the columns of an outer query');
  }

  const bounds = [frame.start, frame.end].map(({ kind, offset }) => kind + (offset ? expressionKey(offset) : ''));
  const shape = [frame.unit, frame.exclude, bounds, parts.ignoreNulls];
  const key = [callKey(parts), partitionBy.map(expressionKey), sortKeysKey(orderBy), shape].join(';');
  let window = collected.windows.get(key);
  if (!window) {
    window = { partitionBy, orderBy, call: { ...parts, frame, column: newColumn(name, type) } };
    collected.windows.set(key, window);
  }
  return window.call.column;
}

function bindOverAggregate(
  record: AggregateFunction | undefined,
  node: ast.Call,
  scope: Scope,
): { parts: WindowParts; type: LogicalType } {
  if (!record || node.nulls) throw binderError(`"${node.name}" takes neither IGNORE NULLS nor RESPECT NULLS`);
  const parts = bindAggregateParts(record, node, scope);
  return { parts, type: parts.function.returns };
}

function bindNavigation(
  signature: WindowSignature,
  node: ast.Call,
  scope: Scope,
): { parts: WindowParts; type: LogicalType } {
  const { name, parameters, required } = signature;
  if (node.args.length < required || node.args.length > parameters.length) {
    const count = required === parameters.length ? required : `${required} to ${parameters.length}`;
    throw binderError(`${name} takes ${count} argument${count === 1 ? '' : 's'}, not ${node.args.length}`);
  }
  if (node.distinct || node.filter) throw binderError(`${name} is not an aggregate, so it takes no DISTINCT or FILTER`);
  if (node.orderBy?.length && name === 'dense_rank')
    throw binderError('dense_rank takes no ORDER BY among its arguments');
  const operands = bindAll(node.args, scope);
  const type = signature.returns ?? operands[0].type;
  const parts = {
    function: name,
    arguments: operands.map((operand, i) => castTo(operand, parameters[i] === 'count' ? BIGINT : type, scope)),
    ignoreNulls: node.nulls === 'ignore',
    orderBy: node.orderBy?.length ? node.orderBy.map((item) => bindSortKey(item, scope)) : undefined,
  };
  return { parts, type };
}

function checkFill(parts: WindowParts, order: readonly { readonly expression: Expression }[]): void {
  if (order.length !== 1) throw binderError('fill needs exactly one ORDER BY expression');
  if (canInterpolate(parts.arguments[0].type) && canInterpolate(order[0].expression.type)) return;
  throw binderError('The argument of fill and its ORDER BY expression must be numbers, dates or times');
}
