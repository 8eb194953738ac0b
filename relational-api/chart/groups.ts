import { COLORS, type Legend } from './figure.js';
import { labelOf, type PlotColumn, type Source } from './source.js';

/** The values of a column that a chart tells apart. */
export interface Groups {
  readonly title: string;
  readonly labels: readonly string[];
  /** SQL for a row's place among the labels, from 0; NULL for a row that is left out. */
  readonly index: string;
  readonly notes: readonly string[];
}

export interface GroupOptions {
  readonly most: number;
  /** An aggregate by which the greatest are kept, and put first where the values have no order of their own. */
  readonly weight?: string;
  /** Whether the values that do not fit become one group, or are left out. */
  readonly rest: 'merge' | 'drop';
}

export const ONE_GROUP: Groups = { title: '', labels: [''], index: '0', notes: [] };

export function groupsOf(
  source: Source,
  column: PlotColumn,
  { most, weight = 'count(*)', rest }: GroupOptions,
): Groups {
  const found = source.rows<[text: string | null, place: number, total: number]>(`
    SELECT key::VARCHAR, row_number() OVER (ORDER BY key), total
    FROM (
      SELECT ${column.value} AS key, ${weight} AS weight, count(*) OVER () AS total
      FROM source_rows GROUP BY ${column.value} ORDER BY 2 DESC, 1 LIMIT ${most}
    )
    ORDER BY weight DESC, key`);
  const total = found[0]?.[2] ?? 0;
  const isMerged = total > most && rest === 'merge';
  const kept = isMerged ? found.slice(0, -1) : found;
  if (column.isOrdered) kept.sort((a, b) => a[1] - b[1]);
  const texts = kept.map(([text]) => text);
  const cases = texts.map((text, index) => {
    const test = text === null ? 'IS NULL' : `= cast_to_type(${source.constant(text)}, ${column.value})`;
    return `WHEN ${column.value} ${test} THEN ${index}`;
  });
  const others = `(${(total - kept.length).toLocaleString('en')} others)`;
  return {
    title: column.title,
    labels: distinctLabels(isMerged ? [...texts, others] : texts),
    index: cases.length === 0 ? '0' : `(CASE ${cases.join(' ')} ELSE ${isMerged ? kept.length : 'NULL'} END)`,
    notes:
      total > most && !isMerged ? [`the top ${most} of ${total.toLocaleString('en')} values of ${column.title}`] : [],
  };
}

/** A series for each colour. */
export function seriesOf(source: Source, color: string | undefined): Groups {
  return color === undefined
    ? ONE_GROUP
    : groupsOf(source, source.column(color), { most: COLORS.length, rest: 'merge' });
}

export function legendOf(series: Groups): Legend | undefined {
  return series === ONE_GROUP ? undefined : { title: series.title, series: series.labels };
}

/** Two long values may be alike once they are clipped. */
function distinctLabels(texts: readonly (string | null)[]): string[] {
  const labels = texts.map(labelOf);
  return labels.map((label, index) => (labels.indexOf(label) < index ? `${label} (${index + 1})` : label));
}
