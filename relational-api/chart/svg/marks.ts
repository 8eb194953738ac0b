import { COLORS, type Datum, type Figure, type Layer, POINT_AREAS } from '../figure.js';
import { bandSize, barThickness } from '../layout.js';
import { element, rounded, text } from './element.js';
import type { Scale } from './scale.js';

/** Draws a figure's layers, with the top left of the plot's area as the origin. */
export class Marks {
  constructor(
    readonly figure: Figure,
    readonly x: Scale,
    readonly y: Scale,
  ) {}

  draw(layer: Layer): string[] {
    const { data } = layer;
    switch (layer.mark) {
      case 'bar':
        return data.map((datum) => this.#bar(datum));
      case 'line':
        return bySeries(data).map((run) =>
          element('polyline', {
            points: this.#points(run, 'y'),
            fill: 'none',
            stroke: this.#color(run[0]),
            'stroke-width': 1.5,
          }),
        );
      case 'band':
        return bySeries(data).map((run) => {
          const points = `${this.#points(run, 'y')} ${this.#points(run.toReversed(), 'y2')}`;
          return element('polygon', { points, fill: this.#color(run[0]), opacity: 0.25 });
        });
      case 'point':
        return this.#circles(layer);
      case 'rule':
        return data.map(({ x, y, y2 = y }) => stroke(this.#place(x, y), this.#place(x, y2), COLORS[0], 1));
      case 'tick': {
        const half = barThickness(this.figure) / 2;
        return data.map(({ x, y }) => stroke(this.#place(x, y, -half), this.#place(x, y, half), COLORS[1], 2));
      }
      case 'label':
        return data.map((datum) => {
          const [x, y] = this.#place(datum.x, datum.y, this.#slot(datum).centre);
          return text(
            datum.label ?? '',
            this.figure.horizontal ? { x: x + 3, y: y + 4 } : { x, y: y - 3, 'text-anchor': 'middle' },
          );
        });
      case 'slice':
        return data.map((datum) => this.#slice(datum));
    }
  }

  /** `shift` is in pixels, along the axis of `x`. */
  #place(x: number | string, y: number, shift = 0): [number, number] {
    const { width, height, horizontal } = this.figure;
    const [across, up] = [this.x.share(x), this.y.share(y)];
    return horizontal ? [up * width, across * height + shift] : [across * width + shift, (1 - up) * height];
  }

  /** Where within its category a bar stands. */
  #slot({ series = '' }: Datum): { centre: number; thickness: number } {
    const names = this.figure.isGrouped ? this.figure.legend?.series : undefined;
    if (!names) return { centre: 0, thickness: barThickness(this.figure) };
    const thickness = (0.8 * bandSize(this.figure)) / names.length;
    return { centre: (names.indexOf(series) - (names.length - 1) / 2) * thickness, thickness };
  }

  #bar(datum: Datum): string {
    const { centre, thickness } = this.#slot(datum);
    const half = datum.x2 === undefined ? thickness / 2 : -0.25;
    const [left, top] = this.#place(datum.x, datum.y, centre - half);
    const [right, bottom] = this.#place(datum.x2 ?? datum.x, datum.y2 ?? 0, centre + half);
    const [x, y] = [Math.min(left, right), Math.min(top, bottom)];
    return element('rect', {
      x,
      y,
      width: Math.abs(right - left),
      height: Math.abs(bottom - top),
      fill: this.#color(datum),
    });
  }

  #circles({ data, valueTitle }: Layer): string[] {
    const most = data.reduce((greatest, { value = 1 }) => Math.max(greatest, value), 1);
    return data.map((datum) => {
      const [cx, cy] = this.#place(datum.x, datum.y);
      const grown = POINT_AREAS.least + (POINT_AREAS.most - POINT_AREAS.least) * Math.sqrt((datum.value ?? 1) / most);
      return element('circle', {
        cx,
        cy,
        r: Math.sqrt(valueTitle ? grown : POINT_AREAS.single) / 2,
        fill: this.#color(datum),
        opacity: 0.65,
      });
    });
  }

  #slice(datum: Datum): string {
    const { width, height } = this.figure;
    const { y: end, y2: start = 0, label } = datum;
    const radius = Math.min(width, height) / 2 - (label ? 30 : 0);
    const at = (share: number, distance = radius): number[] =>
      [width / 2 + distance * Math.sin(2 * Math.PI * share), height / 2 - distance * Math.cos(2 * Math.PI * share)].map(
        rounded,
      );
    // Two arcs, since one cannot be a whole circle.
    const middle = (start + end) / 2;
    const arcs = [middle, end].map((share) => `A${radius},${radius} 0 0 1 ${at(share)}`).join(' ');
    const [x, y] = at(middle, radius + 20);
    const path = element('path', {
      d: `M${width / 2},${height / 2} L${at(start)} ${arcs} Z`,
      fill: this.#color(datum),
    });
    return label ? path + text(label, { x, y: y + 4, 'text-anchor': 'middle' }) : path;
  }

  #points(run: readonly Datum[], field: 'y' | 'y2'): string {
    return run
      .map((datum) =>
        this.#place(datum.x, datum[field] ?? 0)
          .map(rounded)
          .join(),
      )
      .join(' ');
  }

  #color({ series = '' }: Datum): string {
    return COLORS[this.figure.legend?.series.indexOf(series) ?? 0];
  }
}

export function stroke(
  [x1, y1]: readonly number[],
  [x2, y2]: readonly number[],
  color: string,
  thickness: number,
): string {
  return element('line', { x1, y1, x2, y2, stroke: color, 'stroke-width': thickness });
}

function bySeries(data: readonly Datum[]): Datum[][] {
  return [...new Set(data.map(({ series }) => series))].map((name) => data.filter(({ series }) => series === name));
}
