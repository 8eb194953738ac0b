import type { FunctionRecord } from '../record.js';

const PARAMETERS = "(source, col_name, bin_count := 10, technique := 'auto')";

/** The condition under which each bin is one common value, and not a range. */
function binsAreValues(value: string): string {
  const measurable = ['BIGINT', 'DOUBLE', 'TIMESTAMP'].map((type) => `can_cast_implicitly(${value}, NULL::${type})`);
  return `(technique = 'sample' OR technique = 'auto' AND NOT (${measurable.join(' OR ')}))`;
}

const COUNTS = `
  WITH chosen AS (
    SELECT CASE
      WHEN ${binsAreValues('min(col_name)')} THEN approx_top_k(col_name, bin_count)
      WHEN technique = 'equi-height' THEN quantile_disc(col_name, [i / bin_count FOR i IN generate_series(1, bin_count)])
      WHEN technique IN ('auto', 'equi-width', 'equi-width-nice')
        THEN equi_width_bins(min(col_name), max(col_name), bin_count, technique <> 'equi-width')
      ELSE error('The technique is auto, sample, equi-height, equi-width or equi-width-nice, not ' || technique)
    END AS __bounds
    FROM query_table(source::VARCHAR)
  ), counted AS (
    SELECT CASE
      WHEN ${binsAreValues('min(col_name)')} THEN histogram_exact(col_name, __bounds)
      ELSE histogram(col_name, __bounds)
    END AS counts
    FROM query_table(source::VARCHAR), chosen
  )
  SELECT unnest(map_keys(counts)) AS bin, unnest(map_values(counts)) AS count FROM counted`;

const CHART = `
  SELECT
    CASE
      WHEN is_histogram_other_bin(bin) THEN '(other values)'
      WHEN ${binsAreValues('bin')} THEN bin::VARCHAR
      ELSE concat(lag(bin::VARCHAR) OVER () || ' < ', 'x <= ', bin::VARCHAR)
    END AS bin,
    count,
    bar(count, 0, max(count) OVER ()) AS bar
  FROM histogram_values(source, col_name, bin_count := bin_count, technique := technique)`;

export const histogramTables: readonly FunctionRecord[] = [
  {
    kind: 'tableMacro',
    name: 'histogram_values',
    description: "A row for each bin of a table's column, with its upper bound or value, and its count.",
    example: 'histogram_values(duckdb_types, type_oid, bin_count := 3)',
    definition: `${PARAMETERS} AS TABLE ${COUNTS}`,
  },
  {
    kind: 'tableMacro',
    name: 'histogram',
    description: "A bar chart of a table's column, with a row for each bin.",
    example: 'histogram(duckdb_types, type_oid, bin_count := 3)',
    definition: `${PARAMETERS} AS TABLE ${CHART}`,
  },
];
