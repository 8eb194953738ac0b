import type { Documentation } from '../functions/record.js';
import type { FunctionNamespace } from '../functions/registry.js';

/** Something written as a call that the parser or the binder handles itself, and that so has no function record. */
export interface SpecialForm extends Documentation {
  readonly kind: 'specialForm';
  readonly namespace: FunctionNamespace;
  /** What follows the name. */
  readonly form: string;
}

function forms(
  namespace: FunctionNamespace,
  rows: readonly (readonly [call: string, description: string, example: string])[],
): SpecialForm[] {
  return rows.map(([call, description, example]) => {
    const start = call.indexOf('(');
    return {
      kind: 'specialForm',
      namespace,
      name: call.slice(0, start),
      form: call.slice(start),
      description,
      example,
    };
  });
}

/** The examples may use `x` and `y`, as an aggregate's do. */
export const SPECIAL_FORMS: readonly SpecialForm[] = [
  ...forms('expression', [
    ['row_number() OVER (...)', "The row's number in its partition, from 1.", 'row_number() OVER (ORDER BY x)'],
    ['rank() OVER (...)', "The number of the row's first peer, so that ties leave gaps.", 'rank() OVER (ORDER BY x)'],
    [
      'dense_rank() OVER (...)',
      "The number of the row's group of peers, without gaps.",
      'dense_rank() OVER (ORDER BY x)',
    ],
    ['rank_dense() OVER (...)', 'Another name for dense_rank.', 'rank_dense() OVER (ORDER BY x)'],
    ['percent_rank() OVER (...)', "The row's rank, scaled to run from 0 to 1.", 'percent_rank() OVER (ORDER BY x)'],
    [
      'cume_dist() OVER (...)',
      "The share of the partition's rows up to the row's last peer.",
      'cume_dist() OVER (ORDER BY x)',
    ],
    [
      'ntile(buckets) OVER (...)',
      "Cuts the partition into buckets of nearly one size, and gives the row's, from 1.",
      'ntile(2) OVER (ORDER BY x)',
    ],
    [
      'lag(value[, offset[, default]]) OVER (...)',
      'The value so many rows earlier in the partition.',
      'lag(y) OVER (ORDER BY x)',
    ],
    [
      'lead(value[, offset[, default]]) OVER (...)',
      'The value so many rows later in the partition.',
      'lead(y, 2, 0) OVER (ORDER BY x)',
    ],
    ['first_value(value) OVER (...)', 'The value in the first row of the frame.', 'first_value(y) OVER (ORDER BY x)'],
    ['last_value(value) OVER (...)', 'The value in the last row of the frame.', 'last_value(y) OVER (ORDER BY x)'],
    ['nth_value(value, n) OVER (...)', 'The value in row n of the frame, from 1.', 'nth_value(y, 2) OVER (ORDER BY x)'],
    [
      'fill(value) OVER (ORDER BY ...)',
      'The value, or for NULL one on the line through its neighbours.',
      'fill(nullif(y, 20)) OVER (ORDER BY x)',
    ],
    ['coalesce(value, ...)', 'The first value that is not NULL.', 'coalesce(NULL, x)'],
    ['ifnull(value, other)', 'The value, or the other if it is NULL.', 'ifnull(NULL, x)'],
    ['if(condition, then, otherwise)', 'Chooses between two values.', "if(x > 1, 'many', 'one')"],
    ['cast(value AS type)', 'Converts a value, or fails.', "cast('42' AS INTEGER)"],
    ['try_cast(value AS type)', 'Converts a value, or gives NULL.', "try_cast('many' AS INTEGER)"],
    ['try(expression)', 'The value of an expression, or NULL where it fails.', 'try(ln(x - 1))'],
    ['extract(part FROM value)', 'A part of a date, a time or an interval.', "extract(year FROM DATE '2024-03-01')"],
    ['columns(pattern)', 'Repeats the expression around it for each column that matches.', "max(columns('x|y'))"],
    [
      'grouping(key, ...)',
      'A bit for each key, set where the grouping set leaves that key out.',
      '(SELECT max(g) FROM (SELECT grouping(k) g FROM range(2) t(k) GROUP BY ROLLUP (k)))',
    ],
  ]),
  ...forms('table', [
    ['query(sql)', 'The rows of a query that is given as text.', "query('SELECT 42')"],
    [
      'query_table(name)',
      'The rows of a table, or of a list of tables, named in text.',
      "query_table('duckdb_databases')",
    ],
  ]),
];
