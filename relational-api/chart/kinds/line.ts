import { binOf, equalBins, survey } from '../extent.js';
import type { Datum, Drawing, Layer } from '../figure.js';
import { legendOf, seriesOf } from '../groups.js';
import type { LineOptions } from '../options.js';
import type { Source } from '../source.js';
import { aggregateOf } from './aggregate.js';

/** Up to about this many points are drawn as they are. */
const MOST_POINTS = 5000;
const BINS = 500;

export function line(source: Source, options: LineOptions): Drawing {
  const { aggregate = 'avg' } = options;
  const x = source.measure(options.x, true);
  const y = source.measure(options.y, false);
  const { sql, title } = aggregateOf(source, options.y, aggregate);
  const { count, extents, isPresent, notes } = survey(source, [x, y]);
  const series = seriesOf(source, options.color);
  const distinctPlaces = (): number =>
    source.rows<[number]>(`SELECT approx_count_distinct(${x.value}) FROM source_rows`)[0][0];
  const isBinned = count > MOST_POINTS && distinctPlaces() > Math.max(BINS, MOST_POINTS / series.labels.length);
  const place = isBinned ? binOf(source, x, equalBins(extents[0], BINS)) : x.number;
  const rows = source.rows<
    [series: number, place: number, x: number, y: number, low: number, high: number, count: number]
  >(`
    SELECT ${series.index}::INTEGER, ${place}, min(${x.number}) / 2 + max(${x.number}) / 2, ${sql}, min(${y.number}), max(${y.number}), count(*)
    FROM source_rows WHERE ${isPresent} GROUP BY 1, 2 ORDER BY 1, 2`);

  const points = rows.map(([index, , at, value]): Datum => ({ x: at, y: value, series: series.labels[index] }));
  const ranges = rows.map(([index, , at, , low, high]): Datum => ({
    x: at,
    y: high,
    y2: low,
    series: series.labels[index],
  }));
  // The band keeps a spike in sight, which a bin's mean would flatten.
  const hasBand = isBinned && (aggregate === 'avg' || aggregate === 'median');
  const lone = points.filter((point, index) =>
    [points[index - 1], points[index + 1]].every((other) => other?.series !== point.series),
  );
  const layers: Layer[] = [
    { mark: 'band', data: hasBand ? ranges : [] },
    { mark: 'line', data: points },
    { mark: 'point', data: lone },
  ];
  const isAsGiven = aggregate !== 'count' && rows.every((row) => row[6] === 1);
  return {
    x: { title: x.title, scale: x.scale },
    y: { title: isAsGiven ? y.title : title, scale: 'number' },
    layers: layers.filter(({ mark, data }) => mark === 'line' || data.length > 0),
    legend: legendOf(series),
    notes: isBinned
      ? [`${count.toLocaleString('en')} rows in ${BINS} bins${hasBand ? ', with the range of each' : ''}`, ...notes]
      : notes,
  };
}
