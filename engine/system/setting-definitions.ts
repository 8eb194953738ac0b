import { SmewError } from '../errors/error.js';
import { checkCollation } from '../functions/text/collation.js';
import { machineMemory, machineTimeZone, temporaryFolder } from '../platform/machine.js';
import { processorCount } from '../platform/threads.js';
import { findZone, zoneNamed } from '../temporal/zone.js';
import { BIGINT, BOOLEAN, DOUBLE, type LogicalType, UBIGINT, VARCHAR } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import { formatByteSize, parseByteSize } from '../memory/byte-size.js';

export interface SettingDefinition {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly description: string;
  /** What SET casts its value to, and what `current_setting` gives. */
  readonly type: LogicalType;
  /** A plain SET changes it for this session alone, and not for all of the database's. */
  readonly local?: boolean;
  /** SET SESSION is refused. */
  readonly globalOnly?: boolean;
  initial(): Value;
  /** Checks a new value, and gives the form in which it is kept. */
  accept?(value: never, name: string): Value;
  /** Turns the kept form back into a value of `type`. */
  show?(kept: never): Value;
}

function flag(name: string, initial: boolean, description: string): SettingDefinition {
  return { name, description, type: BOOLEAN, initial: () => initial };
}

function count(name: string, initial: number, description: string): SettingDefinition {
  return { name, description, type: UBIGINT, initial: () => initial };
}

function size(name: string, initial: () => number, description: string): SettingDefinition {
  const accept = (text: string): number => (/^\s*(-|none|null)/i.test(text) ? initial() : parseByteSize(text));
  return { name, description, type: VARCHAR, globalOnly: true, initial, accept, show: formatByteSize };
}

/** The first of `choices` is the default. `spellings` gives other words for them. */
function choice(
  name: string,
  choices: readonly string[],
  description: string,
  spellings: Readonly<Record<string, string>> = {},
): SettingDefinition {
  const accept = (text: string): string => {
    const word = text.toUpperCase().replaceAll(' ', '_');
    if (Object.hasOwn(spellings, word)) return spellings[word];
    if (choices.includes(word)) return word;
    throw new SmewError('InvalidInput', `${name} cannot be "${text}". Choose from ${choices.join(', ')}`);
  };
  return { name, description, type: VARCHAR, initial: () => choices[0], accept };
}

/** A setting that would change answers, of which only the default is supported. */
function fixed(definition: SettingDefinition): SettingDefinition {
  const accept = (value: Value, name: string): Value => {
    const accepted = definition.accept ? definition.accept(value as never, name) : value;
    if (accepted === definition.initial()) return accepted;
    throw new SmewError(
      'NotImplemented',
      `Setting ${name} to anything but ${String(definition.initial())} is not supported`,
    );
  };
  return { ...definition, accept };
}

function hint(name: string, type: LogicalType, initial: Value): SettingDefinition {
  return { name, type, initial: () => initial, description: 'A tuning hint of DuckDB, which changes nothing here.' };
}

function acceptThreads(threads: number): number {
  if (threads >= 1) return Number(threads);
  throw new SmewError('InvalidInput', 'threads must be at least 1');
}

function acceptCollation(name: string): string {
  if (name !== '') checkCollation(name);
  return name.toLowerCase();
}

const resources: readonly SettingDefinition[] = [
  {
    name: 'threads',
    aliases: ['worker_threads'],
    description: 'The most threads that one query uses.',
    type: BIGINT,
    globalOnly: true,
    initial: processorCount,
    accept: acceptThreads,
  },
  {
    ...size('memory_limit', () => Math.floor(machineMemory() * 0.8), 'The most memory that the engine uses.'),
    aliases: ['max_memory'],
  },
  {
    name: 'temp_directory',
    description: 'The folder for what does not fit in memory.',
    type: VARCHAR,
    globalOnly: true,
    initial: temporaryFolder,
  },
  flag('temp_file_encryption', false, 'Encrypts temporary files even when no attached database is encrypted.'),
  {
    ...size('checkpoint_threshold', () => 16 * 2 ** 20, 'The size of the log at which a commit makes a checkpoint.'),
    aliases: ['wal_autocheckpoint'],
  },
  flag('checkpoint_on_shutdown', true, 'Makes a checkpoint when a database file is closed.'),
  {
    ...flag('enable_external_access', true, 'Allows files and the network. Once off, it stays off.'),
    globalOnly: true,
  },
  count('http_timeout', 30, 'The seconds for which a web server may stay silent.'),
  count('http_retries', 3, 'How often a request is made again after a failure that may pass.'),
  count(
    'http_retry_wait_ms',
    100,
    'The wait before the first retry of a request. Each later one is four times longer.',
  ),
  { ...flag('lock_configuration', false, 'Refuses every later change of a setting.'), globalOnly: true },
];

const NULL_ORDERS = ['NULLS_LAST', 'NULLS_FIRST', 'NULLS_FIRST_ON_ASC_LAST_ON_DESC', 'NULLS_LAST_ON_ASC_FIRST_ON_DESC'];

const dialect: readonly SettingDefinition[] = [
  {
    name: 'TimeZone',
    description: 'The zone in which TIMESTAMPTZ values are read, shown and taken apart.',
    type: VARCHAR,
    local: true,
    initial: () => findZone(machineTimeZone())?.name ?? 'UTC',
    accept: (name: string) => zoneNamed(name).name,
  },
  {
    ...fixed({
      name: 'Calendar',
      description: 'The calendar of TIMESTAMPTZ.',
      type: VARCHAR,
      initial: () => 'gregorian',
    }),
    local: true,
  },
  {
    name: 'schema',
    description: 'The schema that new objects go to.',
    type: VARCHAR,
    local: true,
    initial: () => 'main',
  },
  {
    name: 'search_path',
    description: 'The schemas in which a plain name is looked for, separated by commas.',
    type: VARCHAR,
    local: true,
    initial: () => '',
  },
  choice('default_order', ['ASCENDING', 'DESCENDING'], 'The direction of an ORDER BY that gives none.', {
    ASC: 'ASCENDING',
    DESC: 'DESCENDING',
  }),
  {
    ...choice('default_null_order', NULL_ORDERS, 'Where an ORDER BY that does not say puts NULLs.', {
      FIRST: NULL_ORDERS[1],
      LAST: NULL_ORDERS[0],
      NULL_FIRST: NULL_ORDERS[1],
      NULL_LAST: NULL_ORDERS[0],
      SQLITE: NULL_ORDERS[2],
      MYSQL: NULL_ORDERS[2],
      POSTGRES: NULL_ORDERS[3],
    }),
    aliases: ['null_order'],
  },
  {
    name: 'default_collation',
    description: 'The collation of text that has none of its own.',
    type: VARCHAR,
    initial: () => '',
    accept: acceptCollation,
  },
  choice(
    'lambda_syntax',
    ['DEFAULT', 'ENABLE_SINGLE_ARROW', 'DISABLE_SINGLE_ARROW'],
    'Whether `x -> x + 1` is a lambda with a warning, a lambda, or an error.',
  ),
  choice(
    'deprecated_using_key_syntax',
    ['DEFAULT', 'UNION_AS_UNION_ALL'],
    'Whether UNION under USING KEY comes with a warning.',
  ),
  flag(
    'disable_timestamptz_casts',
    false,
    'Refuses casts between TIMESTAMP and TIMESTAMPTZ, which depend on the zone.',
  ),
  flag('integer_division', false, 'Makes `/` on integers drop the fraction.'),
  flag('order_by_non_integer_literal', false, "Allows a constant such as 'a' in ORDER BY."),
  flag('preserve_identifier_case', true, 'Keeps the case of names that are not quoted.'),
  count('pivot_limit', 100_000, 'The most columns that a PIVOT may make.'),
  count('max_expression_depth', 1000, 'How deeply expressions may nest.'),
  flag('enable_view_dependencies', false, 'Keeps what a new view reads from being dropped without CASCADE.'),
  flag('enable_macro_dependencies', false, 'Keeps what a new macro uses from being dropped without CASCADE.'),
  flag('immediate_transaction_mode', false, 'Makes BEGIN take its snapshots at once, and not at first use.'),
  flag('enable_geoparquet_conversion', true, 'Reads the columns that GeoParquet metadata names as GEOMETRY.'),
  flag('binary_as_string', false, 'Reads the binary columns of Parquet files as text.'),
  flag('scalar_subquery_error_on_multiple_rows', true, 'Fails a scalar subquery that gives several rows.'),
  flag('ieee_floating_point_ops', true, 'Lets floating-point division by zero give infinity or NaN.'),
  flag('old_implicit_casting', false, 'Lets any value be cast to VARCHAR implicitly.'),
];

const testing: readonly SettingDefinition[] = [
  flag('debug_disable_optimizer', false, 'For tests: runs plans as they were bound.'),
  flag('debug_eager_optimizer', false, 'For tests: rewrites plans as for large tables, whatever the cost.'),
  flag('debug_tiny_batches', false, 'For tests: uses batches and morsels of a few rows.'),
  flag('debug_constant_hash', false, 'For tests: gives every key the same hash.'),
  flag('debug_force_spilling', false, 'For tests: makes every operator that can use temporary files do so.'),
  flag('debug_reparse', false, 'For tests: prints each query and parses it again before running it.'),
];

const hints: readonly SettingDefinition[] = [
  hint('preserve_insertion_order', BOOLEAN, true),
  flag(
    'enable_progress_bar',
    false,
    'Shows the progress of long statements in the terminal client, which turns it on.',
  ),
  hint('enable_object_cache', BOOLEAN, false),
  hint('parquet_metadata_cache', BOOLEAN, false),
  hint('prefer_range_joins', BOOLEAN, false),
  hint('autoinstall_known_extensions', BOOLEAN, true),
  hint('autoload_known_extensions', BOOLEAN, true),
  hint('disabled_optimizers', VARCHAR, ''),
  hint('force_compression', VARCHAR, 'auto'),
  hint('index_scan_percentage', DOUBLE, 0.001),
  hint('index_scan_max_count', UBIGINT, 2048),
  hint('asof_loop_join_threshold', UBIGINT, 64),
  hint('catalog_error_max_schemas', UBIGINT, 100),
  hint('default_block_size', UBIGINT, 262_144),
  hint('dynamic_or_filter_threshold', UBIGINT, 50),
  hint('late_materialization_max_rows', UBIGINT, 50),
  hint('merge_join_threshold', UBIGINT, 1000),
  hint('nested_loop_join_threshold', UBIGINT, 5),
  hint('ordered_aggregate_threshold', UBIGINT, 262_144),
  hint('partitioned_write_flush_threshold', UBIGINT, 524_288),
  hint('partitioned_write_max_open_files', UBIGINT, 100),
  hint('perfect_ht_threshold', UBIGINT, 12),
  hint('pivot_filter_threshold', UBIGINT, 20),
  hint('geometry_minimum_shredding_size', BIGINT, 30_000),
  hint('variant_minimum_shredding_size', BIGINT, 30_000),
  hint('auto_checkpoint_skip_wal_threshold', UBIGINT, 100_000),
  hint('disable_parquet_prefetching', BOOLEAN, false),
  hint('disabled_compression_methods', VARCHAR, ''),
  hint('enable_caching_operators', BOOLEAN, true),
  hint('enable_external_file_cache', BOOLEAN, true),
  hint('enable_fsst_vectors', BOOLEAN, false),
  hint('enable_http_metadata_cache', BOOLEAN, false),
  hint('experimental_metadata_reuse', BOOLEAN, true),
  hint('external_threads', UBIGINT, 1),
  hint('max_vacuum_tasks', UBIGINT, 100),
  hint('pin_threads', VARCHAR, 'auto'),
  hint('prefetch_all_parquet_files', BOOLEAN, false),
  hint('scheduler_process_partial', BOOLEAN, false),
  hint('storage_block_prefetch', VARCHAR, 'REMOTE_ONLY'),
  hint('streaming_buffer_size', VARCHAR, '976.5 KiB'),
  hint('vacuum_rebuild_indexes', UBIGINT, 0),
  hint('validate_external_file_cache', VARCHAR, 'VALIDATE_ALL'),
  hint('wal_autocheckpoint_entries', UBIGINT, 0),
  hint('write_buffer_row_group_count', UBIGINT, 5),
  hint('write_buffer_row_group_memory_limit', VARCHAR, ''),
  hint('zstd_min_string_length', UBIGINT, 4096),
];

export const SETTING_DEFINITIONS: readonly SettingDefinition[] = [...resources, ...dialect, ...testing, ...hints];
