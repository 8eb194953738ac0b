import { unreachable } from '../errors/error.js';
import type {
  Expression,
  FrameBound,
  GroupingItem,
  OrderItem,
  PivotEntry,
  Query,
  TableExpression,
  WindowSpecification,
} from './ast/index.js';

/** What to make of each kind of child. A kind that is left out stays as it is. */
export interface ChildMapper {
  readonly expression?: (expression: Expression) => Expression;
  readonly query?: (query: Query) => Query;
  readonly table?: (table: TableExpression) => TableExpression;
}

/** Called for each node before its children, which are skipped when it returns `false`. */
export interface Visitor {
  readonly expression?: (expression: Expression) => boolean | void;
  readonly query?: (query: Query) => boolean | void;
  readonly table?: (table: TableExpression) => boolean | void;
}

export type TreeNode = Expression | Query | TableExpression;

type Mapper = Required<ChildMapper>;

const QUERY_KINDS = new Set(['select', 'setOperation', 'values']);
const TABLE_KINDS = new Set([
  'table',
  'tableFunction',
  'hostTable',
  'join',
  'pivot',
  'unpivot',
  'describe',
  'summarize',
  'show',
]);

/**
 * A copy of `node` with its direct children replaced; the mapper recurses if it wants to. The children of a lambda are
 * its head and its body. A child's `alias` is part of the child, so a mapper that replaces one must carry it over.
 */
export function mapChildren(node: Expression, mapper: ChildMapper): Expression;
export function mapChildren(node: Query, mapper: ChildMapper): Query;
export function mapChildren(node: TableExpression, mapper: ChildMapper): TableExpression;
export function mapChildren(node: TreeNode, mapper: ChildMapper): TreeNode;
export function mapChildren(node: TreeNode, { expression = keep, query = keep, table = keep }: ChildMapper): TreeNode {
  const mapper = { expression, query, table };
  if (isQuery(node)) return mapQuery(node, mapper);
  return isTable(node) ? mapTable(node, mapper) : mapExpression(node, mapper);
}

/** Visits `node` and all below it. A subquery node at the root counts as an expression. */
export function visit(node: TreeNode, visitor: Visitor): void {
  // Visits wait on a stack of their own, so that a walk costs no call stack however deep the tree is.
  const pending: (() => void)[] = [];
  const found: (() => void)[] = [];
  const schedule =
    <T extends TreeNode>(enter: ((node: T) => boolean | void) | undefined) =>
    (child: T): T => {
      found.push(() => {
        if (enter?.(child) !== false) mapChildren(child, mapper);
      });
      return child;
    };
  const mapper: Mapper = {
    expression: schedule(visitor.expression),
    query: schedule(visitor.query),
    table: schedule(visitor.table),
  };
  if (isQuery(node)) mapper.query(node);
  else if (isTable(node)) mapper.table(node);
  else mapper.expression(node);
  while (found.length + pending.length > 0) {
    for (let step = found.pop(); step; step = found.pop()) pending.push(step);
    pending.pop()?.();
  }
}

/** Whether `test` holds for the expression or one inside it, without looking into subqueries. */
export function someExpression(root: Expression, test: (expression: Expression) => boolean): boolean {
  let found = false;
  visit(root, { expression: (expression) => !(found ||= test(expression)), query: () => false });
  return found;
}

function keep<T>(node: T): T {
  return node;
}

function isQuery(node: TreeNode): node is Query {
  return QUERY_KINDS.has(node.kind);
}

/** A subquery has the same child in FROM as in an expression, so it need not be told apart. */
function isTable(node: TreeNode): node is Exclude<TableExpression, { kind: 'subquery' }> {
  return TABLE_KINDS.has(node.kind);
}

function mapExpression(node: Expression, mapper: Mapper): Expression {
  const map = mapper.expression;
  switch (node.kind) {
    case 'null':
    case 'boolean':
    case 'number':
    case 'string':
    case 'parameter':
    case 'hostValue':
    case 'column':
    case 'positional':
    case 'default':
      return node;
    case 'star':
      return {
        ...node,
        replace: node.replace && mapAll(node.replace, map),
        selector: node.selector && map(node.selector),
      };
    case 'call':
      return {
        ...node,
        args: mapAll(node.args, map),
        orderBy: mapOrder(node.orderBy, mapper),
        filter: node.filter && map(node.filter),
        over: node.over && mapWindow(node.over, mapper),
      };
    case 'cast':
    case 'not':
    case 'isNull':
    case 'field':
    case 'collate':
      return { ...node, operand: map(node.operand) };
    case 'comparison':
      return { ...node, left: map(node.left), right: map(node.right) };
    case 'and':
    case 'or':
      return { ...node, operands: mapAll(node.operands, map) };
    case 'between':
      return { ...node, operand: map(node.operand), lower: map(node.lower), upper: map(node.upper) };
    case 'in':
      return { ...node, operand: map(node.operand), list: mapAll(node.list, map) };
    case 'case': {
      const branches = node.branches.map(({ when, result }) => ({ when: map(when), result: map(result) }));
      return { ...node, branches, otherwise: node.otherwise && map(node.otherwise) };
    }
    case 'subscript':
      return { ...node, operand: map(node.operand), index: map(node.index) };
    case 'slice': {
      const { operand, begin, end, step } = node;
      return {
        ...node,
        operand: map(operand),
        begin: begin && map(begin),
        end: end && map(end),
        step: step && map(step),
      };
    }
    case 'lambda':
      return { ...node, head: map(node.head), body: map(node.body) };
    case 'subquery':
    case 'exists':
      return { ...node, query: mapper.query(node.query) };
    case 'any':
      return { ...node, operand: map(node.operand), query: mapper.query(node.query) };
    default:
      return unreachable(node);
  }
}

/** Unlike `Array.map`, passes the item alone. */
function mapAll<T>(items: readonly T[], map: (item: T) => T): T[] {
  return items.map((item) => map(item));
}

function mapOrder(items: readonly OrderItem[] | undefined, mapper: Mapper): OrderItem[] | undefined {
  return items?.map((item) => ({ ...item, expression: mapper.expression(item.expression) }));
}

function mapWindow({ partitionBy, orderBy, frame }: WindowSpecification, mapper: Mapper): WindowSpecification {
  const mapBound = (bound: FrameBound): FrameBound =>
    'distance' in bound ? { ...bound, distance: mapper.expression(bound.distance) } : bound;
  return {
    partitionBy: partitionBy && mapAll(partitionBy, mapper.expression),
    orderBy: mapOrder(orderBy, mapper),
    frame: frame && { ...frame, start: mapBound(frame.start), end: mapBound(frame.end) },
  };
}

function mapQuery(node: Query, mapper: Mapper): Query {
  const map = mapper.expression;
  const tables = node.with?.tables.map((table) => ({
    ...table,
    query: mapper.query(table.query),
    usingKey: table.usingKey && mapAll(table.usingKey, map),
  }));
  const { limit } = node;
  return {
    ...mapQueryBody(node, mapper),
    with: tables && { ...node.with, tables },
    orderBy: mapOrder(node.orderBy, mapper),
    limit: limit && { ...limit, count: limit.count && map(limit.count), skip: limit.skip && map(limit.skip) },
  };
}

function mapQueryBody(node: Query, mapper: Mapper): Query {
  const map = mapper.expression;
  if (node.kind === 'values') return { ...node, rows: node.rows.map((row) => mapAll(row, map)) };
  if (node.kind === 'setOperation') return { ...node, operands: mapAll(node.operands, mapper.query) };
  return {
    ...node,
    distinctOn: node.distinctOn && mapAll(node.distinctOn, map),
    items: mapAll(node.items, map),
    from: node.from && mapper.table(node.from),
    where: node.where && map(node.where),
    groupBy: node.groupBy === 'all' ? 'all' : node.groupBy?.map((item) => mapGrouping(item, mapper)),
    having: node.having && map(node.having),
    qualify: node.qualify && map(node.qualify),
  };
}

function mapGrouping(item: GroupingItem, mapper: Mapper): GroupingItem {
  switch (item.kind) {
    case 'groupingSet':
      return { ...item, expressions: mapAll(item.expressions, mapper.expression) };
    case 'rollup':
    case 'cube':
      return { ...item, elements: item.elements.map((element) => mapAll(element, mapper.expression)) };
    case 'groupingSets':
      return { ...item, items: item.items.map((inner) => mapGrouping(inner, mapper)) };
    default:
      return mapper.expression(item);
  }
}

function mapTable(node: Exclude<TableExpression, { kind: 'subquery' }>, mapper: Mapper): TableExpression {
  const map = mapper.expression;
  const mapEntry = (entry: PivotEntry): PivotEntry => ({ ...entry, values: mapAll(entry.values, map) });
  switch (node.kind) {
    case 'table':
    case 'hostTable':
    case 'show':
      return node;
    case 'tableFunction':
      return { ...node, args: mapAll(node.args, map) };
    case 'describe':
    case 'summarize':
      return { ...node, query: mapper.query(node.query) };
    case 'join':
      return { ...node, left: mapper.table(node.left), right: mapper.table(node.right), on: node.on && map(node.on) };
    case 'pivot':
      return {
        ...node,
        source: mapper.table(node.source),
        on: node.on.map((column) => ({
          ...column,
          expressions: mapAll(column.expressions, map),
          entries: column.entries?.map(mapEntry),
          query: column.query && mapper.query(column.query),
        })),
        aggregates: mapAll(node.aggregates, map),
      };
    case 'unpivot':
      return { ...node, source: mapper.table(node.source), entries: node.entries.map(mapEntry) };
    default:
      return unreachable(node);
  }
}
