import type * as ast from '../../engine/sql/ast/index.js';
import { Source } from '../../relational-api/chart/source.js';
import { STEP, Step } from '../../relational-api/query/step.js';
import type { Relation } from '../../relational-api/relation/relation.js';

/** The bars of a small histogram. */
export type Distribution = readonly { readonly label: string; readonly count: number }[];

const BINS = 12;

/** For each column of a query, how numbers and times spread, or else how common its commonest values are. Two passes. */
export function distributionsOf(summary: Relation, query: ast.Query): Distribution[] {
  const { session, sql } = summary[STEP];
  const source = new Source(summary.runner, new Step(session, () => query, { sql }));
  const columns = source.columns.map(({ name }) => source.column(name));
  const surveys = columns.map(({ number, text }) =>
    number ? `[min(${number}), max(${number})]` : `approx_top_k(${text}, ${BINS})`,
  );
  const [found] = source.rows<(unknown[] | null)[]>(`SELECT ${surveys.join(', ')} FROM source_rows`);

  const counts = columns.map(({ number, text }, index) => {
    if (!number)
      return `histogram(CASE WHEN list_contains(${source.constant(found[index] ?? [])}::VARCHAR[], ${text}) THEN ${text} END)`;
    const [low, high] = (found[index] as (number | null)[]).map((value) => value ?? 0);
    const share = `(${number} / 2 - ${source.constant(low / 2)}) / ${source.constant(high / 2 - low / 2 || 1)}`;
    return `histogram(CASE WHEN ${number} IS NOT NULL THEN least(floor(${share} * ${BINS}), ${BINS - 1}) END)`;
  });
  const [histograms] = source.rows<(Map<unknown, number> | null)[]>(`SELECT ${counts.join(', ')} FROM source_rows`);

  return histograms.map((histogram, index) => {
    const { number, scale } = columns[index];
    if (!histogram) return [];
    if (!number)
      return Array.from(histogram, ([label, count]) => ({ label: String(label), count })).sort(
        (a, b) => b.count - a.count,
      );
    const [low, high] = found[index] as number[];
    const edge = (bin: number): string => {
      const value = low + (high / BINS - low / BINS) * bin;
      return scale === 'time' ? (new Date(value).toJSON() ?? '').slice(0, 19) : String(Number(value.toPrecision(4)));
    };
    return Array.from({ length: low === high ? 1 : BINS }, (_, bin) => ({
      label: `${edge(bin)} to ${edge(bin + 1)}`,
      count: histogram.get(bin) ?? 0,
    }));
  });
}
