import { binOf, equalBins, survey } from '../extent.js';
import type { Drawing } from '../figure.js';
import { legendOf, seriesOf } from '../groups.js';
import type { ScatterOptions } from '../options.js';
import type { Source } from '../source.js';

const MOST_POINTS = 4000;

/** With too many rows, those in each cell of a grid become one point, at their centre. */
export function scatter(source: Source, options: ScatterOptions): Drawing {
  const [x, y] = [options.x, options.y].map((name) => source.measure(name, true));
  const { count, extents, isPresent, notes } = survey(source, [x, y]);
  const series = seriesOf(source, options.color);
  const isBinned = count > MOST_POINTS;
  const side = Math.floor(Math.sqrt(MOST_POINTS / series.labels.length));
  const cell = (): string =>
    [x, y].map((measure, index) => binOf(source, measure, equalBins(extents[index], side))).join(', ');
  const rows = source.rows<[series: number, x: number, y: number, count?: number]>(
    isBinned
      ? `SELECT ${series.index}::INTEGER, avg(${x.number}), avg(${y.number}), count(*) FROM source_rows WHERE ${isPresent} GROUP BY 1, ${cell()} ORDER BY 4 DESC, 1, 2, 3`
      : `SELECT ${series.index}::INTEGER, ${x.number}, ${y.number} FROM source_rows WHERE ${isPresent}`,
  );
  const data = rows.map(([index, across, up, value]) => ({ x: across, y: up, series: series.labels[index], value }));
  return {
    x: { title: x.title, scale: x.scale },
    y: { title: y.title, scale: y.scale },
    layers: [{ mark: 'point', data, valueTitle: isBinned ? 'rows' : undefined }],
    legend: legendOf(series),
    notes: isBinned
      ? [`${count.toLocaleString('en')} rows in a grid; a larger point has more of them`, ...notes]
      : notes,
  };
}
