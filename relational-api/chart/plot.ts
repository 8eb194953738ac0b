import { escapeControls } from '../../engine/host/text-width.js';
import type { Step } from '../query/step.js';
import type { Runner } from '../runner.js';
import { Chart } from './chart.js';
import type { Drawing } from './figure.js';
import { bar } from './kinds/bar.js';
import { box } from './kinds/box.js';
import { histogram } from './kinds/histogram.js';
import { line } from './kinds/line.js';
import { pie } from './kinds/pie.js';
import { scatter } from './kinds/scatter.js';
import { checkPlotOptions, type PlotOptions } from './options.js';
import { Source } from './source.js';

const KINDS = { bar, line, scatter, histogram, box, pie };

const WIDTH = 520;
const HEIGHT = 260;
/** The least room, in pixels, for one category's label. */
const CATEGORY_SIZE = 15;

export function plot(runner: Runner, step: Step, options: PlotOptions): Chart {
  checkPlotOptions(options);
  const { kind, title } = options;
  const drawing: Drawing = KINDS[kind](new Source(runner, step), options as never);
  const needed = CATEGORY_SIZE * (drawing.x.categories?.length ?? 0);
  const {
    width = kind === 'pie' ? HEIGHT : Math.max(WIDTH, drawing.horizontal ? 0 : needed),
    height = drawing.horizontal ? Math.max(needed, Math.min(HEIGHT, 3 * needed)) : HEIGHT,
  } = options;
  const layers = drawing.layers.filter((layer, index) => index === 0 || layer.data.length > 0);
  return new Chart({
    ...drawing,
    layers,
    kind,
    title: title === undefined ? undefined : escapeControls(String(title)),
    width,
    height,
  });
}
