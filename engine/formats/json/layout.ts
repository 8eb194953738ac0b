import { uniqueNames } from '../../binder/index.js';
import * as types from '../../types/logical-type.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Reading } from '../text/reading.js';
import { Shape } from './shape.js';

/** How JSON becomes values of a type. It is plain data. Only `declared` converts; the others take what they name. */
export type Layout = { readonly type: LogicalType } & (
  | { readonly kind: 'null' | 'boolean' | 'any' | 'declared' | 'verbatim' }
  | { readonly kind: 'number' | 'string'; readonly reading: Reading }
  | { readonly kind: 'list' | 'map'; readonly element: Layout }
  | { readonly kind: 'struct'; readonly members: readonly Member[] }
);

export interface Member {
  readonly key: string;
  readonly name: string;
  readonly layout: Layout;
}

export interface LayoutRules {
  /** An object is a MAP if its keys appear, on average, in less than this share of the objects. */
  readonly leastAppearance: number;
  /** Or if it has so many keys, with values that are alike. At Infinity, nothing is a MAP. */
  readonly mapKeys: number;
  onAmbiguity(chosen: string, other: string): void;
}

const SAFE_WHOLE_DIGITS = 16;
const WIDEST = 38;

export function layoutOf(shape: Shape, rules: LayoutRules, isTop = false): Layout {
  switch (shape.kind) {
    case 'null':
      return { kind: 'null', type: types.JSON };
    case 'boolean':
      return { kind: 'boolean', type: types.BOOLEAN };
    case 'number':
      return scalar('number', numberReading(shape));
    case 'string':
      return scalar('string', stringReading(shape, rules));
    case 'array': {
      const element = layoutOf(shape.element ?? new Shape(), rules);
      return { kind: 'list', type: types.listType(element.type), element };
    }
    case 'object':
      return objectLayout(shape, rules, isTop);
    default:
      return { kind: 'any', type: types.JSON };
  }
}

function scalar(kind: 'number' | 'string', reading: Reading | undefined): Layout {
  return reading ? { kind, type: reading.type, reading } : { kind: 'any', type: types.JSON };
}

/** Nothing if no type holds all of the numbers exactly. */
function numberReading({ numbers }: Shape): Reading | undefined {
  const { hasReals, fitsBigint, fitsDouble, isPlain, whole, scale } = numbers;
  const detected = (type: LogicalType): Reading => ({ type, isDetected: true });
  if (!hasReals && whole <= WIDEST) return detected(fitsBigint ? types.BIGINT : types.HUGEINT);
  if (fitsDouble) return detected(types.DOUBLE);
  const fitsDecimal = isPlain && Math.max(whole, SAFE_WHOLE_DIGITS) + scale <= WIDEST;
  return fitsDecimal ? detected(types.decimalType(WIDEST, scale)) : undefined;
}

function stringReading({ strings = [] }: Shape, rules: LayoutRules): Reading {
  const [chosen, other] = strings.map(({ reading }) => reading);
  if (chosen?.formats && other?.formats && chosen.type.id === other.type.id) {
    rules.onAmbiguity(chosen.formats[0], other.formats[0]);
  }
  return chosen ?? { type: types.VARCHAR };
}

function objectLayout(shape: Shape, rules: LayoutRules, isTop: boolean): Layout {
  const entries = [...shape.members];
  if (entries.length === 0 && !shape.element && rules.mapKeys === Infinity) return { kind: 'any', type: types.JSON };
  const values = shape.element ?? mapValues(shape, rules, isTop);
  if (values) {
    const element = layoutOf(values, rules);
    return { kind: 'map', type: types.mapType(types.VARCHAR, element.type), element };
  }
  const names = uniqueNames(entries.map(([key], i) => key || `C${i}`));
  const members = entries.map(([key, member], i) => ({ key, name: names[i], layout: layoutOf(member, rules) }));
  const type = types.structType(members.map(({ name, layout }) => ({ name, type: layout.type })));
  return { kind: 'struct', type, members };
}

/** The shape of all the values, if the keys look like data. A few rare keys do not cost a table its columns. */
function mapValues({ members, present }: Shape, rules: LayoutRules, isTop: boolean): Shape | undefined {
  const shapes = [...members.values()];
  const appearance = shapes.reduce((sum, { count }) => sum + count, 0) / shapes.length / present;
  const isWide = shapes.length >= rules.mapKeys;
  const isSparse = appearance < rules.leastAppearance && rules.mapKeys < Infinity && (isWide || !isTop);
  if (shapes.length > 0 && !isWide && !isSparse) return undefined;
  const merged = shapes.reduce((all, shape) => all.absorb(shape), new Shape());
  return isSparse || shapes.length === 0 || areAlike(shapes, merged) ? merged : undefined;
}

const LEAST_LIKENESS = 0.8;

function areAlike(shapes: readonly Shape[], merged: Shape): boolean {
  if (merged.kind === 'mixed') return shapes.every(({ kind }) => kind === 'mixed' || kind === 'null');
  const objects = shapes.filter(({ kind }) => kind === 'object');
  const keys = objects.reduce((sum, { members }) => sum + members.size, 0);
  return keys >= LEAST_LIKENESS * objects.length * merged.members.size;
}
