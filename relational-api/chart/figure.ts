// A chart after the engine has reduced its data, in terms that both Vega-Lite and our SVG can draw.

export type Scale = 'number' | 'time' | 'category';

export interface Axis {
  readonly title: string;
  /** A time is a count of milliseconds, shown in UTC. */
  readonly scale: Scale;
  /** A category axis's values, in order. */
  readonly categories?: readonly string[];
  readonly includesZero?: boolean;
}

/** `x` is the category, where there is one, even in a chart that lies flat. */
export interface Datum {
  readonly x: number | string;
  readonly y: number;
  /** The far ends of a bar, a rule or a band. */
  readonly x2?: number;
  readonly y2?: number;
  readonly series?: string;
  /** What a bar or a slice stands for, or how many rows a point does. */
  readonly value?: number;
  readonly label?: string;
}

export interface Layer {
  /** `band` fills from `y` to `y2` along a line, and `tick` is a stroke across a category. */
  readonly mark: 'bar' | 'line' | 'band' | 'point' | 'rule' | 'tick' | 'label' | 'slice';
  readonly data: readonly Datum[];
  /** What `value` is called. */
  readonly valueTitle?: string;
}

export interface Legend {
  readonly title: string;
  readonly series: readonly string[];
}

/** What each kind of chart makes. */
export interface Drawing {
  readonly x: Axis;
  readonly y: Axis;
  readonly layers: readonly Layer[];
  readonly legend?: Legend;
  readonly horizontal?: boolean;
  /** Whether a category's bars stand side by side, one for each series. */
  readonly isGrouped?: boolean;
  /** How the chart departs from the data: what was binned, merged or left out. */
  readonly notes: readonly string[];
}

export interface Figure extends Drawing {
  readonly kind: string;
  readonly title: string | undefined;
  readonly width: number;
  readonly height: number;
}

export const COLORS = [
  '#4c78a8',
  '#f58518',
  '#54a24b',
  '#e45756',
  '#72b7b2',
  '#b279a2',
  '#eeca3b',
  '#ff9da6',
  '#9d755d',
  '#9a9a9a',
];

/** A grey that shows on light and on dark. */
export const NEUTRAL = '#888888';

/** The room that a point's area takes, in square pixels, from one row to the most. */
export const POINT_AREAS = { single: 28, least: 4, most: 90 };

export function numberText(value: number): string {
  if (value !== 0 && (Math.abs(value) >= 1e15 || Math.abs(value) < 1e-4)) return value.toExponential(2);
  return value.toLocaleString(
    'en',
    Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 },
  );
}
