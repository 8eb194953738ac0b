import { SmewError } from '../../../engine/errors/error.js';
import { binOf, type Bins, equalBins, type Extent, roundStep, roundTimeStep, survey } from '../extent.js';
import type { Datum, Drawing } from '../figure.js';
import { legendOf, seriesOf } from '../groups.js';
import type { HistogramOptions } from '../options.js';
import type { Measure, Source } from '../source.js';
import { bar } from './bar.js';

const ROUGH_BINS = 45;
const MOST_BINS = 1000;

export function histogram(source: Source, options: HistogramOptions): Drawing {
  const hasBins = options.bins !== undefined || options.binWidth !== undefined;
  if (source.column(options.x).scale === 'category' && !hasBins) return bar(source, { ...options, kind: 'bar' });
  const x = source.measure(options.x, true);
  const { extents, isPresent, notes } = survey(source, [x]);
  const bins = binsFor(extents[0], x, options);
  const series = seriesOf(source, options.color);
  const rows = source.rows<[bin: number, series: number, count: number]>(
    `SELECT ${binOf(source, x, bins)}, ${series.index}::INTEGER, count(*) FROM source_rows WHERE ${isPresent} GROUP BY 1, 2 ORDER BY 1, 2`,
  );
  const edge = (bin: number): number => Number((bins.start + bin * bins.width).toPrecision(15));
  const heights = new Float64Array(bins.count);
  const data = rows.map(([bin, index, value]): Datum => ({
    x: edge(bin),
    x2: edge(bin + 1),
    y2: heights[bin],
    y: (heights[bin] += value),
    series: series.labels[index],
    value,
  }));
  return {
    x: { title: x.title, scale: x.scale },
    y: { title: 'count', scale: 'number', includesZero: true },
    layers: [{ mark: 'bar', data, valueTitle: 'count' }],
    legend: legendOf(series),
    notes,
  };
}

function binsFor(extent: Extent, x: Measure, { bins, binWidth }: HistogramOptions): Bins {
  if (bins !== undefined && binWidth !== undefined)
    throw new SmewError('InvalidInput', 'A histogram takes bins or binWidth, not both');
  if (bins !== undefined && !(Number.isInteger(bins) && bins <= MOST_BINS)) {
    throw new SmewError('InvalidInput', `A histogram has a whole number of bins, at most ${MOST_BINS}, not ${bins}`);
  }
  const { low, high } = extent;
  if (bins !== undefined || (low === high && binWidth === undefined)) return equalBins(extent, bins ?? 1);
  const rough = high / ROUGH_BINS - low / ROUGH_BINS;
  const width =
    binWidth ?? (x.scale === 'time' ? roundTimeStep(rough) : roundStep(x.isWhole ? Math.max(rough, 1) : rough));
  const start = Math.floor(low / width + 1e-9) * width;
  const count = Math.floor((high - start) / width + 1e-9) + 1;
  if (count <= MOST_BINS) return { start, width, count };
  throw new SmewError('InvalidInput', `A bin width of ${width} makes ${count} bins, and the most is ${MOST_BINS}`);
}
