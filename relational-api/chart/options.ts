import { SmewError } from '../../engine/errors/error.js';
import { checkOptions, FLAG, type OptionRules } from '../options.js';

/** How the values of `y` that share a place in a chart become one. */
export type PlotAggregate = 'sum' | 'avg' | 'min' | 'max' | 'median' | 'count';

export interface PlotLayout {
  readonly title?: string;
  /** Of the plot's area, in pixels. */
  readonly width?: number;
  readonly height?: number;
}

/** A bar for each value of `x`: its count of rows, or the sum of `y`. */
export interface BarOptions<Name extends string = string> extends PlotLayout {
  readonly kind: 'bar';
  readonly x: Name;
  readonly y?: Name;
  readonly aggregate?: PlotAggregate;
  /** Splits each bar by this column's values. */
  readonly color?: Name;
  readonly horizontal?: boolean;
  /** Writes each bar's value beside it. */
  readonly labels?: boolean;
}

/** The mean of `y` at each `x`, which is a number or a time. */
export interface LineOptions<Name extends string = string> extends PlotLayout {
  readonly kind: 'line';
  readonly x: Name;
  readonly y: Name;
  readonly aggregate?: PlotAggregate;
  readonly color?: Name;
}

export interface ScatterOptions<Name extends string = string> extends PlotLayout {
  readonly kind: 'scatter';
  readonly x: Name;
  readonly y: Name;
  readonly color?: Name;
}

export interface HistogramOptions<Name extends string = string> extends PlotLayout {
  readonly kind: 'histogram';
  readonly x: Name;
  /** So many equal bins from the least value to the greatest. By default there are about 30, with round edges. */
  readonly bins?: number;
  /** For times, in milliseconds. */
  readonly binWidth?: number;
  readonly color?: Name;
}

/** The quartiles of `y`, for each value of `x` if that is given. */
export interface BoxOptions<Name extends string = string> extends PlotLayout {
  readonly kind: 'box';
  readonly x?: Name;
  readonly y: Name;
  readonly horizontal?: boolean;
}

/** A slice for each value of `x`: its count of rows, or the sum of `y`. */
export interface PieOptions<Name extends string = string> extends PlotLayout {
  readonly kind: 'pie';
  readonly x: Name;
  readonly y?: Name;
  /** Writes each slice's share beside it. */
  readonly labels?: boolean;
}

export type PlotOptions<Name extends string = string> =
  | BarOptions<Name>
  | LineOptions<Name>
  | ScatterOptions<Name>
  | HistogramOptions<Name>
  | BoxOptions<Name>
  | PieOptions<Name>;

const AGGREGATES: readonly PlotAggregate[] = ['sum', 'avg', 'min', 'max', 'median', 'count'];

const KINDS: Record<PlotOptions['kind'], { readonly needs: readonly string[]; readonly rules: OptionRules }> = {
  bar: { needs: ['x'], rules: { y: true, aggregate: AGGREGATES, color: true, horizontal: FLAG, labels: FLAG } },
  line: { needs: ['x', 'y'], rules: { y: true, aggregate: AGGREGATES, color: true } },
  scatter: { needs: ['x', 'y'], rules: { y: true, color: true } },
  histogram: { needs: ['x'], rules: { bins: true, binWidth: true, color: true } },
  box: { needs: ['y'], rules: { y: true, horizontal: FLAG } },
  pie: { needs: ['x'], rules: { y: true, labels: FLAG } },
};

/** @internal */
export function checkPlotOptions(options: PlotOptions): void {
  const kind = (options as Partial<PlotOptions> | undefined)?.kind;
  if (kind === undefined || !Object.hasOwn(KINDS, kind)) {
    throw new SmewError('InvalidInput', `plot needs a "kind": one of ${Object.keys(KINDS).join(', ')}`);
  }
  const { needs, rules } = KINDS[kind];
  checkOptions(`A ${kind} plot`, options, { kind: true, x: true, ...rules, title: true, width: true, height: true });
  const given: Record<string, unknown> = { ...options };
  const missing = needs.find((name) => given[name] === undefined);
  if (missing) throw new SmewError('InvalidInput', `A ${kind} plot needs a column's name as "${missing}"`);
  for (const name of ['width', 'height', 'bins', 'binWidth']) {
    const value = given[name];
    if (value === undefined || (typeof value === 'number' && value > 0 && value < Infinity)) continue;
    throw new SmewError('InvalidInput', `The option "${name}" of plot is a number above 0, not ${String(value)}`);
  }
}
