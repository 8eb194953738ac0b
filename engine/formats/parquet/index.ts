import { ANY } from '../../functions/record.js';
import { BOOLEAN, UBIGINT, VARCHAR } from '../../types/logical-type.js';
import type { FileFormat, FileReader } from '../format.js';
import { configuredKey } from './encryption.js';
import { parquetFunctions } from './functions.js';
import { givenSchema, withSchema } from './given-schema.js';
import { ParquetSource } from './source.js';
import { parquetWriter } from './write/writer.js';

const reader: FileReader = {
  name: 'read_parquet',
  aliases: ['parquet_scan'],
  description: 'The rows of Parquet files.',
  example: "read_parquet('pets.parquet')",
  options: {
    binary_as_string: BOOLEAN,
    file_row_number: BOOLEAN,
    encryption_config: ANY,
    schema: ANY,
    can_have_nan: BOOLEAN,
    // None of these can change a result, since a file says how it was written.
    compression: VARCHAR,
    debug_use_openssl: BOOLEAN,
    explicit_cardinality: UBIGINT,
    parquet_version: VARCHAR,
  },
  copyOptions: { codec: VARCHAR },
  prepare(call) {
    const { options, session } = call;
    const schema = givenSchema(call);
    const settings = {
      binaryAsString: options.flag('binary_as_string') ?? session.setting('binary_as_string').value === true,
      showsRowNumber: options.flag('file_row_number') ?? false,
      canHaveNan: options.flag('can_have_nan') ?? true,
      readsGeoParquet: session.setting('enable_geoparquet_conversion').value === true,
      key: configuredKey(options, session),
    };
    return (file) => {
      const source = new ParquetSource(file, settings);
      return schema ? withSchema(source, schema, session.timeZone) : source;
    };
  },
};

export const parquetFormat: FileFormat = {
  name: 'parquet',
  extensions: ['parquet'],
  readers: [reader],
  writer: parquetWriter,
  functions: parquetFunctions,
};
