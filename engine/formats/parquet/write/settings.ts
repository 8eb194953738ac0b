import { formatter } from '../../../casts/format.js';
import { parseByteSize } from '../../../memory/byte-size.js';
import { encodeText } from '../../../types/byte-stream.js';
import type { LogicalType } from '../../../types/logical-type.js';
import type { Value } from '../../../types/value.js';
import type { WriteCall } from '../../format.js';
import { indexOfName } from '../../multi-file/columns.js';
import { anyOptions, optionError, type Options, type OptionTypes } from '../../options.js';
import type { COMPRESSORS } from '../codecs/codecs.js';
import { configuredKey } from '../encryption.js';
import type { KeyValue } from '../metadata/structures.js';
import { type FieldIds, fieldIdsOf } from './field-ids.js';

export const WRITE_OPTIONS: OptionTypes = anyOptions(
  `compression codec compression_level row_group_size chunk_size row_group_size_bytes row_groups_per_file field_ids
   kv_metadata dictionary_size_limit string_dictionary_page_size_limit dictionary_compression_ratio_threshold
   write_bloom_filter bloom_filter_false_positive_ratio parquet_version geoparquet_version shredding encryption_config
   debug_use_openssl`,
);

export interface WriteSettings {
  readonly codec: keyof typeof COMPRESSORS;
  readonly level: number | undefined;
  readonly rowGroupRows: number;
  readonly rowGroupBytes: number;
  readonly rowGroupsPerFile: number;
  /** By default a fifth of a column chunk's values. */
  readonly dictionaryEntries: number | undefined;
  readonly dictionaryBytes: number;
  /** Absent when no Bloom filters are written. */
  readonly falsePositiveRatio: number | undefined;
  readonly version: 1 | 2;
  readonly geoParquet: 'v1' | 'v2' | 'both' | 'none';
  readonly fieldIds: FieldIds | undefined;
  readonly keyValues: readonly KeyValue[];
  readonly shredding: ReadonlyMap<string, LogicalType>;
  readonly key: Uint8Array | undefined;
}

const CODECS = {
  uncompressed: 'UNCOMPRESSED',
  none: 'UNCOMPRESSED',
  snappy: 'SNAPPY',
  gzip: 'GZIP',
  zstd: 'ZSTD',
  brotli: 'BROTLI',
  lz4: 'LZ4_RAW',
  lz4_raw: 'LZ4_RAW',
} as const;

/** A row group is held in memory until it is written. */
const LARGEST_ROW_GROUP = 512 << 20;

export function writeSettings(call: WriteCall): WriteSettings {
  const { options, columns, session } = call;
  const codec =
    CODECS[options.choice(Object.keys(CODECS) as (keyof typeof CODECS)[], 'compression', 'codec') ?? 'snappy'];
  if (options.has('compression_level') && codec !== 'ZSTD') throw optionError('COMPRESSION_LEVEL applies only to zstd');
  const size = options.value('row_group_size_bytes')?.value;
  const rowGroupBytes =
    typeof size === 'string' ? parseByteSize(size) : within(options, 1, Infinity, 'row_group_size_bytes');
  const ratio = options.number('bloom_filter_false_positive_ratio') ?? 0.01;
  if (!(ratio > 0 && ratio < 1)) throw optionError('BLOOM_FILTER_FALSE_POSITIVE_RATIO must lie between 0 and 1');
  const fieldIds = options.value('field_ids');
  const key = configuredKey(options, session);
  return {
    codec,
    level: within(options, -131_072, 22, 'compression_level'),
    rowGroupRows: within(options, 1, Infinity, 'row_group_size', 'chunk_size') ?? 122_880,
    rowGroupBytes: Math.min(rowGroupBytes ?? Infinity, LARGEST_ROW_GROUP),
    rowGroupsPerFile: within(options, 1, Infinity, 'row_groups_per_file') ?? Infinity,
    dictionaryEntries: within(options, 0, Infinity, 'dictionary_size_limit'),
    dictionaryBytes: within(options, 1, 2 ** 30, 'string_dictionary_page_size_limit') ?? 2 ** 27,
    falsePositiveRatio: key || options.flag('write_bloom_filter') === false ? undefined : ratio,
    version: options.choice(['v1', 'v2'], 'parquet_version') === 'v2' ? 2 : 1,
    geoParquet: options.choice(['v1', 'v2', 'both', 'none'] as const, 'geoparquet_version') ?? 'v1',
    fieldIds: fieldIds && fieldIdsOf(fieldIds, columns),
    keyValues: keyValuesOf(call),
    shredding: shreddingOf(call),
    key,
  };
}

function within(options: Options, least: number, most: number, ...names: string[]): number | undefined {
  const value = options.integer(...names);
  if (value === undefined || (value >= least && value <= most)) return value;
  throw optionError(
    `${names[0].toUpperCase()} must be at least ${least}${most < Infinity ? ` and at most ${most}` : ''}`,
  );
}

function keyValuesOf({ options, session }: WriteCall): KeyValue[] {
  const given = options.value('kv_metadata');
  if (!given) return [];
  if (given.type.id !== 'STRUCT') throw optionError("KV_METADATA takes a struct, such as {source: 'survey'}");
  return given.type.fields.map(({ name, type }, i) => {
    const value = (given.value as readonly Value[])[i];
    const text = (): string => (value === null ? 'NULL' : formatter(type, session.timeZone)(value));
    return { key: encodeText(name), value: value instanceof Uint8Array ? value : encodeText(text()) };
  });
}

function shreddingOf({ options, columns, session }: WriteCall): Map<string, LogicalType> {
  if (String(options.value('shredding')?.value).toLowerCase() === 'auto') return new Map();
  return new Map(
    options.entries('shredding')?.map(([name, type]) => {
      const column = columns[indexOfName(columns, name)];
      if (column?.type.id !== 'VARIANT') throw optionError(`SHREDDING names "${name}", which is not a VARIANT column`);
      return [column.name, session.resolveType(type)];
    }),
  );
}
