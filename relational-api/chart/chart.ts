import type { Figure } from './figure.js';
import { svgOf } from './svg/draw.js';
import { vegaLiteOf } from './vega-lite.js';

/** What `Relation.plot` gives. It holds the points that it draws, and a notebook shows it. */
export class Chart {
  readonly #figure: Figure;

  /** @internal */
  constructor(figure: Figure) {
    this.#figure = figure;
  }

  /** A Vega-Lite 5 specification, with its data. */
  toVegaLite(): Record<string, unknown> {
    return vegaLiteOf(this.#figure);
  }

  /** An SVG document that stands alone. */
  toSVG(): string {
    return svgOf(this.#figure);
  }

  /** One line that says what the chart shows. */
  toString(): string {
    const { kind, title, x, y, notes } = this.#figure;
    const subject = title ?? (x.title === '' ? y.title : `${y.title} by ${x.title}`);
    return `Chart (${kind}): ${[subject, ...notes].join('; ')}`;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}
