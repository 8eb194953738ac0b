import { type Datum, type Drawing, type Layer, numberText } from '../figure.js';
import { groupsOf, legendOf, seriesOf } from '../groups.js';
import type { BarOptions } from '../options.js';
import type { Source } from '../source.js';
import { aggregateOf } from './aggregate.js';

const MOST_BARS = 60;

export function bar(source: Source, options: BarOptions): Drawing {
  const { aggregate = options.y === undefined ? 'count' : 'sum', horizontal } = options;
  const { sql, title } = aggregateOf(source, options.y, aggregate);
  const categories = groupsOf(source, source.column(options.x), { most: MOST_BARS, weight: sql, rest: 'drop' });
  const series = seriesOf(source, options.color);
  const rows = source
    .rows<[category: number | null, series: number, value: number | null, count: number]>(
      `SELECT ${categories.index}, ${series.index}::INTEGER, ${sql}, count(*) FROM source_rows GROUP BY 1, 2 ORDER BY 1, 2`,
    )
    .flatMap(([category, index, value, count]) =>
      category !== null && value !== null && Number.isFinite(value) ? { category, index, value, count } : [],
    );

  // Only sums and counts add up to anything when they are stacked.
  const isGrouped = options.color !== undefined && aggregate !== 'sum' && aggregate !== 'count';
  const ends = categories.labels.map(() => ({ above: 0, below: 0 }));
  const bars = rows.map(({ category, index, value }): Datum => {
    const side = value < 0 ? 'below' : 'above';
    const base = isGrouped ? 0 : ends[category][side];
    ends[category][side] += value;
    return { x: categories.labels[category], y: base + value, y2: base, series: series.labels[index], value };
  });
  const labels = isGrouped
    ? bars.map(({ x, y, series: name }) => ({ x, y: Math.max(y, 0), series: name, label: numberText(y) }))
    : ends.map(({ above, below }, index) => ({
        x: categories.labels[index],
        y: above,
        label: numberText(above + below),
      }));
  const isAsGiven = options.y !== undefined && aggregate !== 'count' && rows.every(({ count }) => count === 1);
  const valueTitle = isAsGiven ? source.column(options.y ?? '').title : title;
  const layers: Layer[] = [{ mark: 'bar', data: bars, valueTitle }];
  return {
    x: { title: categories.title, scale: 'category', categories: categories.labels },
    y: { title: valueTitle, scale: 'number', includesZero: true },
    layers: options.labels ? [...layers, { mark: 'label', data: labels }] : layers,
    legend: legendOf(series),
    horizontal,
    isGrouped,
    notes: categories.notes,
  };
}
