import { survey } from '../extent.js';
import type { Drawing } from '../figure.js';
import { groupsOf, ONE_GROUP } from '../groups.js';
import type { BoxOptions } from '../options.js';
import type { Source } from '../source.js';

const MOST_BOXES = 40;
/** Of the outliers on each side of a box, this many of the farthest are drawn. */
const MOST_OUTLIERS = 25;
/** Exact quartiles keep every value in memory. */
const MOST_EXACT_ROWS = 10_000_000;

/** Tukey's boxes: a whisker reaches the last value within one and a half times the box's length. */
export function box(source: Source, options: BoxOptions): Drawing {
  const y = source.measure(options.y, true);
  const { count, isPresent, notes } = survey(source, [y]);
  const groups =
    options.x === undefined
      ? ONE_GROUP
      : groupsOf(source, source.column(options.x), { most: MOST_BOXES, rest: 'drop' });
  const values = `(SELECT ${groups.index}::INTEGER AS box, ${y.number} AS y FROM source_rows WHERE ${isPresent}) WHERE box IS NOT NULL`;
  const isExact = count <= MOST_EXACT_ROWS;
  const quartiles = source.rows<[box: number, quartiles: number[]]>(
    `SELECT box, ${isExact ? 'quantile_cont' : 'approx_quantile'}(y, [0.25, 0.5, 0.75]) FROM ${values} GROUP BY 1 ORDER BY 1`,
  );
  const fence = (of: (lower: number, upper: number) => number): string =>
    `(CASE box ${quartiles.map(([index, [lower, , upper]]) => `WHEN ${index} THEN ${source.constant(of(lower, upper))}`).join(' ')} END)`;
  const low = fence((lower, upper) => lower - 1.5 * (upper - lower));
  const high = fence((lower, upper) => upper + 1.5 * (upper - lower));
  type Reach = [
    box: number,
    least: number,
    most: number,
    outliers: number,
    below: number[] | null,
    above: number[] | null,
  ];
  const reaches =
    quartiles.length === 0
      ? []
      : source.rows<Reach>(`
    SELECT box, min(y) FILTER (y >= ${low}), max(y) FILTER (y <= ${high}), count(*) FILTER (y < ${low} OR y > ${high}),
      min(y, ${MOST_OUTLIERS}) FILTER (y < ${low}), max(y, ${MOST_OUTLIERS}) FILTER (y > ${high})
    FROM ${values} GROUP BY 1 ORDER BY 1`);

  const categories = groups === ONE_GROUP ? [y.title] : groups.labels;
  const outliers = reaches.flatMap(([index, , , , below, above]) =>
    [...(below ?? []), ...(above ?? [])].map((value) => ({ x: categories[index], y: value })),
  );
  const allOutliers = reaches.reduce((sum, reach) => sum + reach[3], 0);
  return {
    x: { title: groups.title, scale: 'category', categories },
    y: { title: y.title, scale: y.scale },
    layers: [
      { mark: 'rule', data: reaches.map(([index, least, most]) => ({ x: categories[index], y: most, y2: least })) },
      {
        mark: 'bar',
        data: quartiles.map(([index, [lower, median, upper]]) => ({
          x: categories[index],
          y: upper,
          y2: lower,
          value: median,
        })),
        valueTitle: 'median',
      },
      { mark: 'tick', data: quartiles.map(([index, [, median]]) => ({ x: categories[index], y: median })) },
      { mark: 'point', data: outliers },
    ],
    horizontal: options.horizontal,
    notes: [
      ...groups.notes,
      ...(isExact ? [] : ['approximate quartiles']),
      ...(allOutliers > outliers.length
        ? [`the farthest ${outliers.length} of ${allOutliers.toLocaleString('en')} outliers`]
        : []),
      ...notes,
    ],
  };
}
