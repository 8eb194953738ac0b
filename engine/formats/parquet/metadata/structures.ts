// The structures of parquet.thrift, as far as Smew uses them.
import {
  binary,
  bool,
  type Described,
  double,
  enumeration,
  i16,
  i32,
  i64,
  i8,
  list,
  string,
  struct,
} from './thrift.js';

const physicalType = enumeration([
  'BOOLEAN',
  'INT32',
  'INT64',
  'INT96',
  'FLOAT',
  'DOUBLE',
  'BYTE_ARRAY',
  'FIXED_LEN_BYTE_ARRAY',
]);

const convertedType = enumeration([
  'UTF8',
  'MAP',
  'MAP_KEY_VALUE',
  'LIST',
  'ENUM',
  'DECIMAL',
  'DATE',
  'TIME_MILLIS',
  'TIME_MICROS',
  'TIMESTAMP_MILLIS',
  'TIMESTAMP_MICROS',
  'UINT_8',
  'UINT_16',
  'UINT_32',
  'UINT_64',
  'INT_8',
  'INT_16',
  'INT_32',
  'INT_64',
  'JSON',
  'BSON',
  'INTERVAL',
]);

const encoding = enumeration([
  'PLAIN',
  'GROUP_VAR_INT',
  'PLAIN_DICTIONARY',
  'RLE',
  'BIT_PACKED',
  'DELTA_BINARY_PACKED',
  'DELTA_LENGTH_BYTE_ARRAY',
  'DELTA_BYTE_ARRAY',
  'RLE_DICTIONARY',
  'BYTE_STREAM_SPLIT',
]);

const codec = enumeration(['UNCOMPRESSED', 'SNAPPY', 'GZIP', 'LZO', 'BROTLI', 'LZ4', 'ZSTD', 'LZ4_RAW']);
const empty = struct({}, {});
const timeUnit = struct({}, { MILLIS: [1, empty], MICROS: [2, empty], NANOS: [3, empty] });
const time = struct({ isAdjustedToUTC: [1, bool], unit: [2, timeUnit] }, {});

/** A union: one member is set, or none if it is newer than this description. */
const annotation = struct(
  {},
  {
    STRING: [1, empty],
    MAP: [2, empty],
    LIST: [3, empty],
    ENUM: [4, empty],
    DECIMAL: [5, struct({ scale: [1, i32], precision: [2, i32] }, {})],
    DATE: [6, empty],
    TIME: [7, time],
    TIMESTAMP: [8, time],
    INTEGER: [10, struct({ bitWidth: [1, i8], isSigned: [2, bool] }, {})],
    UNKNOWN: [11, empty],
    JSON: [12, empty],
    BSON: [13, empty],
    UUID: [14, empty],
    FLOAT16: [15, empty],
    VARIANT: [16, struct({}, { specificationVersion: [1, i8] })],
    GEOMETRY: [17, struct({}, { crs: [1, string] })],
    GEOGRAPHY: [18, struct({}, { crs: [1, string], algorithm: [2, i32] })],
  },
);

const schemaElement = struct(
  { name: [4, string] },
  {
    type: [1, physicalType],
    typeLength: [2, i32],
    repetition: [3, enumeration(['REQUIRED', 'OPTIONAL', 'REPEATED'])],
    childCount: [5, i32],
    convertedType: [6, convertedType],
    scale: [7, i32],
    precision: [8, i32],
    fieldId: [9, i32],
    annotation: [10, annotation],
  },
);

const statistics = struct(
  {},
  {
    legacyMax: [1, binary],
    legacyMin: [2, binary],
    nullCount: [3, i64],
    distinctCount: [4, i64],
    max: [5, binary],
    min: [6, binary],
    isMaxExact: [7, bool],
    isMinExact: [8, bool],
    nanCount: [9, i64],
  },
);

const boundingBox = struct(
  { xmin: [1, double], xmax: [2, double], ymin: [3, double], ymax: [4, double] },
  { zmin: [5, double], zmax: [6, double], mmin: [7, double], mmax: [8, double] },
);

const keyValue = struct({ key: [1, binary] }, { value: [2, binary] });

const columnMetadata = struct(
  {
    type: [1, physicalType],
    encodings: [2, list(encoding)],
    path: [3, list(string)],
    codec: [4, codec],
    valueCount: [5, i64],
    uncompressedSize: [6, i64],
    compressedSize: [7, i64],
    dataPageOffset: [9, i64],
  },
  {
    keyValues: [8, list(keyValue)],
    indexPageOffset: [10, i64],
    dictionaryPageOffset: [11, i64],
    statistics: [12, statistics],
    bloomFilterOffset: [14, i64],
    bloomFilterLength: [15, i32],
    geospatial: [17, struct({}, { box: [1, boundingBox], types: [2, list(i32)] })],
  },
);

const columnEncryption = struct({}, { withFooterKey: [1, empty], withColumnKey: [2, empty] });

const columnChunk = struct(
  {},
  { filePath: [1, string], fileOffset: [2, i64], metadata: [3, columnMetadata], encryption: [8, columnEncryption] },
);

const rowGroup = struct(
  { columns: [1, list(columnChunk)], byteSize: [2, i64], rowCount: [3, i64] },
  { fileOffset: [5, i64], compressedSize: [6, i64], ordinal: [7, i16] },
);

const aesParameters = struct({}, { aadPrefix: [1, binary], aadFileUnique: [2, binary], supplyAadPrefix: [3, bool] });
const encryptionAlgorithm = struct({}, { AES_GCM_V1: [1, aesParameters], AES_GCM_CTR_V1: [2, aesParameters] });

export const fileEncryption = struct({ algorithm: [1, encryptionAlgorithm] }, {});

export const fileMetadata = struct(
  { version: [1, i32], schema: [2, list(schemaElement)], rowCount: [3, i64], rowGroups: [4, list(rowGroup)] },
  {
    keyValues: [5, list(keyValue)],
    createdBy: [6, string],
    columnOrders: [7, list(struct({}, { TYPE_ORDER: [1, empty], IEEE_754_TOTAL_ORDER: [2, empty] }))],
    encryptionAlgorithm: [8, encryptionAlgorithm],
    footerSigningKey: [9, binary],
  },
);

const dataPage = struct(
  {
    valueCount: [1, i32],
    encoding: [2, encoding],
    definitionEncoding: [3, encoding],
    repetitionEncoding: [4, encoding],
  },
  {},
);

const dataPageV2 = struct(
  {
    valueCount: [1, i32],
    nullCount: [2, i32],
    rowCount: [3, i32],
    encoding: [4, encoding],
    definitionLength: [5, i32],
    repetitionLength: [6, i32],
  },
  { isCompressed: [7, bool] },
);

export const pageHeader = struct(
  {
    type: [1, enumeration(['DATA_PAGE', 'INDEX_PAGE', 'DICTIONARY_PAGE', 'DATA_PAGE_V2'])],
    uncompressedSize: [2, i32],
    compressedSize: [3, i32],
  },
  {
    crc: [4, i32],
    data: [5, dataPage],
    dictionary: [7, struct({ valueCount: [1, i32], encoding: [2, encoding] }, {})],
    dataV2: [8, dataPageV2],
  },
);

export const bloomFilterHeader = struct(
  {
    byteCount: [1, i32],
    algorithm: [2, struct({}, { BLOCK: [1, empty] })],
    hash: [3, struct({}, { XXHASH: [1, empty] })],
    compression: [4, struct({}, { UNCOMPRESSED: [1, empty] })],
  },
  {},
);

export type PhysicalType = Described<typeof physicalType>;
export type ConvertedType = Described<typeof convertedType>;
export type Encoding = Described<typeof encoding>;
export type Codec = Described<typeof codec>;
export type Annotation = Described<typeof annotation>;
export type SchemaElement = Described<typeof schemaElement>;
export type Statistics = Described<typeof statistics>;
export type KeyValue = Described<typeof keyValue>;
export type ColumnMetadata = Described<typeof columnMetadata>;
export type ColumnChunk = Described<typeof columnChunk>;
export type RowGroup = Described<typeof rowGroup>;
export type FileMetadata = Described<typeof fileMetadata>;
export type PageHeader = Described<typeof pageHeader>;
