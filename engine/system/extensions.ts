/** The extensions of DuckDB whose features are built in, so that INSTALL and LOAD of them have nothing to do. */
export const BUILT_IN_EXTENSIONS: ReadonlyMap<string, string> = new Map([
  ['core_functions', 'The common functions.'],
  ['excel', 'Reads and writes xlsx workbooks.'],
  ['httpfs', 'Reads files over HTTP and HTTPS.'],
  ['icu', 'Time zones and collations.'],
  ['json', 'The JSON type, its functions and its files.'],
  ['parquet', 'Reads and writes Parquet files.'],
]);
