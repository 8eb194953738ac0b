import { SmewError } from '../../engine/errors/error.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { checkOptions } from '../options.js';
import { valueNode } from '../query/nodes.js';
import { keyNode, listOf, orderItems } from './keys.js';

/** How far before (negative) and after (positive) the current row a frame starts and ends. Infinity is unbounded. */
export type Frame = readonly [start: number, end: number];

/** The OVER clause. `Key` is a column's name or an expression, and `Order` may also be an ordering. */
export interface Window<Key, Order> {
  readonly partitionBy?: Key | readonly Key[];
  readonly orderBy?: Order | readonly Order[];
  readonly rows?: Frame;
  readonly range?: Frame;
  readonly groups?: Frame;
  readonly exclude?: 'currentRow' | 'group' | 'ties';
}

const UNITS = ['rows', 'range', 'groups'] as const;
const RULES = {
  partitionBy: true,
  orderBy: true,
  rows: true,
  range: true,
  groups: true,
  exclude: ['currentRow', 'group', 'ties'],
} as const;

/** @internal */
export function windowNode(window: Window<unknown, unknown>): ast.WindowSpecification {
  checkOptions('over', window, RULES);
  const units = UNITS.filter((unit) => window[unit] !== undefined);
  if (units.length > 1) throw new SmewError('InvalidInput', `A window has one frame, not ${units.join(' and ')}`);
  const [unit = 'range'] = units;
  const [start, end] = window[unit] ?? [-Infinity, 0];
  const { exclude } = window;
  return {
    partitionBy: window.partitionBy === undefined ? undefined : listOf(window.partitionBy).map(keyNode),
    orderBy: window.orderBy === undefined ? undefined : listOf(window.orderBy).flatMap(orderItems),
    frame: units.length > 0 || exclude ? { unit, start: bound(start), end: bound(end), exclude } : undefined,
  };
}

function bound(offset: number): ast.FrameBound {
  if (typeof offset !== 'number' || Number.isNaN(offset)) {
    throw new SmewError('InvalidInput', 'A frame is two numbers, such as [-2, 0] or [-Infinity, Infinity]');
  }
  if (offset === 0) return { kind: 'currentRow' };
  if (!Number.isFinite(offset)) return { kind: offset < 0 ? 'unboundedPreceding' : 'unboundedFollowing' };
  return { kind: offset < 0 ? 'preceding' : 'following', distance: valueNode(Math.abs(offset)) };
}
