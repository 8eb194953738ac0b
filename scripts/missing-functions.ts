// Prints the names of DuckDB's scalar functions, aggregates and macros that Smew lacks, and the share that it has.
import { DuckDBInstance } from '@duckdb/node-api';
import '../engine/builtins.js';
import { builtins } from '../engine/functions/registry.js';

const REQUIRED_SHARE = 0.9;

/** Functions that serve or expose DuckDB's own machinery: its plans, logs, vectors, states and collation plumbing. */
const INTERNALS = new RegExp(
  `^(?:${[
    '__internal_.*',
    'icu_collate_.*',
    'json_(?:de)?serialize_.*',
    'combine|finalize|sum_no_overflow|constant_or_null',
    'stats|vector_type|get_block_size|write_log|parse_duckdb_log_message',
  ].join('|')})$`,
);

/** DuckDB lists these among its aggregates. In Smew they are part of the OVER syntax, and have no record. */
const WINDOW_FUNCTIONS = new Set([
  ...['row_number', 'rank', 'dense_rank', 'rank_dense', 'percent_rank', 'cume_dist', 'ntile'],
  ...['lag', 'lead', 'first_value', 'last_value', 'nth_value', 'fill'],
]);

const oracle = await (await DuckDBInstance.create()).connect();
const listing = await oracle.runAndReadAll(`
  SELECT DISTINCT function_name FROM duckdb_functions()
  WHERE function_type IN ('scalar', 'aggregate', 'macro') ORDER BY ALL`);
const names = listing
  .getRows()
  .map(([name]) => String(name))
  .filter((name) => !INTERNALS.test(name));
const missing = names.filter((name) => !builtins.find(name) && !WINDOW_FUNCTIONS.has(name));
const share = 1 - missing.length / names.length;

for (const name of missing) console.log(name);
console.log(`Smew has ${names.length - missing.length} of ${names.length} names (${(share * 100).toFixed(1)}%).`);
if (share < REQUIRED_SHARE) process.exitCode = 1;
