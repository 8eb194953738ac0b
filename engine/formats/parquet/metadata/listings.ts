// The rows of the functions that show a file's footer, in the columns and the words that DuckDB has for them.
import { formatBlob } from '../../../casts/binary.js';
import { formatter } from '../../../casts/format.js';
import { decodeText } from '../../../types/byte-stream.js';
import { DIMENSIONS } from '../../../types/geometry.js';
import {
  BIGINT,
  BLOB,
  BOOLEAN,
  DOUBLE,
  type Field,
  listType,
  type LogicalType,
  mapType,
  structType,
  UBIGINT,
  VARCHAR,
} from '../../../types/logical-type.js';
import { typeToString } from '../../../types/name.js';
import type { Value } from '../../../types/value.js';
import type { InputFile } from '../../io/input.js';
import { SHAPE_NAMES } from '../geoparquet.js';
import { statisticValue } from './bounds.js';
import type { Footer } from './footer.js';
import type { LeafShape } from './schema.js';
import type { Annotation, ColumnChunk, ColumnMetadata, KeyValue, RowGroup, SchemaElement } from './structures.js';

export interface DescribedFile extends Footer {
  readonly file: InputFile;
  readonly leaves: readonly LeafShape[];
  readonly timeZone: string;
}

export interface Listing {
  readonly columns: readonly Field[];
  rows(file: DescribedFile): Value[][];
}

type Columns<Item> = Readonly<Record<string, readonly [LogicalType, (item: Item) => Value | undefined]>>;

function listing<Item>(itemsOf: (file: DescribedFile) => readonly Item[], columns: Columns<Item>): Listing {
  const getters = Object.values(columns).map(([, get]) => get);
  return {
    columns: [
      { name: 'file_name', type: VARCHAR },
      ...Object.entries(columns).map(([name, [type]]) => ({ name, type })),
    ],
    rows: (described) =>
      itemsOf(described).map((item) => [described.file.name, ...getters.map((get) => get(item) ?? null)]),
  };
}

export const fileListing = listing((file) => [file], {
  created_by: [VARCHAR, ({ metadata }) => metadata.createdBy],
  num_rows: [BIGINT, ({ metadata }) => metadata.rowCount],
  num_row_groups: [BIGINT, ({ metadata }) => metadata.rowGroups.length],
  format_version: [BIGINT, ({ metadata }) => metadata.version],
  encryption_algorithm: [VARCHAR, ({ metadata }) => Object.keys(metadata.encryptionAlgorithm ?? {})[0]],
  footer_signing_key_metadata: [
    VARCHAR,
    ({ metadata: { footerSigningKey: key } }) => key && decodeText(key, 0, key.length),
  ],
  file_size_bytes: [UBIGINT, ({ file }) => file.size],
  footer_size: [UBIGINT, ({ byteLength }) => byteLength],
  column_orders: [
    listType(VARCHAR),
    ({ metadata }) =>
      metadata.columnOrders?.map(
        (order) => `ColumnOrder(TYPE_ORDER=${order.TYPE_ORDER ? 'TypeDefinedOrder()' : '<null>'})`,
      ),
  ],
});

const NO_BYTES = new Uint8Array(0);

export const keyValueListing = listing<KeyValue>(({ metadata }) => metadata.keyValues ?? [], {
  key: [BLOB, ({ key }) => key],
  value: [BLOB, ({ value }) => value ?? NO_BYTES],
});

const PLAIN_ANNOTATIONS = {
  STRING: 'String',
  MAP: 'Map',
  LIST: 'List',
  ENUM: 'Enum',
  DATE: 'Date',
  UNKNOWN: 'Null',
  JSON: 'Json',
  BSON: 'Bson',
  UUID: 'UUID',
  FLOAT16: 'Float16',
};

function describeAnnotation(annotation: Annotation): string | undefined {
  const { DECIMAL, TIME, TIMESTAMP, INTEGER, VARIANT, GEOMETRY, GEOGRAPHY } = annotation;
  const clock = TIME ?? TIMESTAMP;
  if (clock) {
    const { MILLIS, MICROS, NANOS } = clock.unit;
    const unit = `MILLIS=${MILLIS ? 'MilliSeconds()' : '<null>'}, MICROS=${MICROS ? 'MicroSeconds()' : '<null>'}, NANOS=${NANOS ? 'NanoSeconds()' : '<null>'}`;
    return `${TIME ? 'Time' : 'Timestamp'}Type(isAdjustedToUTC=${Number(clock.isAdjustedToUTC)}, unit=TimeUnit(${unit}))`;
  }
  if (DECIMAL) return `DecimalType(scale=${DECIMAL.scale}, precision=${DECIMAL.precision})`;
  if (INTEGER) return `IntType(bitWidth=${INTEGER.bitWidth}, isSigned=${Number(INTEGER.isSigned)})`;
  if (VARIANT) return `VariantType(specification_version=${VARIANT.specificationVersion ?? '<null>'})`;
  if (GEOMETRY) return `GeometryType(crs=${GEOMETRY.crs ?? '<null>'})`;
  if (GEOGRAPHY) return `GeographyType(crs=${GEOGRAPHY.crs ?? '<null>'}, algorithm=${GEOGRAPHY.algorithm ?? '<null>'})`;
  const name = PLAIN_ANNOTATIONS[Object.keys(annotation)[0] as keyof typeof PLAIN_ANNOTATIONS];
  return name && `${name}Type()`;
}

interface ElementItem extends SchemaElement {
  readonly index: number;
  readonly leaf?: LeafShape;
}

function elementsOf({ metadata, leaves }: DescribedFile): ElementItem[] {
  const byElement = new Map(leaves.map((leaf) => [leaf.element, leaf]));
  return metadata.schema.map((element, index) => ({ ...element, index, leaf: byElement.get(element) }));
}

export const schemaListing = listing(elementsOf, {
  name: [VARCHAR, (element) => element.name],
  type: [VARCHAR, (element) => element.type],
  type_length: [VARCHAR, (element) => element.typeLength?.toString()],
  repetition_type: [VARCHAR, (element) => element.repetition],
  num_children: [BIGINT, (element) => element.childCount],
  converted_type: [VARCHAR, (element) => element.convertedType],
  scale: [BIGINT, (element) => element.scale],
  precision: [BIGINT, (element) => element.precision],
  field_id: [BIGINT, (element) => element.fieldId],
  logical_type: [VARCHAR, ({ annotation }) => annotation && describeAnnotation(annotation)],
  duckdb_type: [VARCHAR, ({ leaf }) => leaf && typeToString(leaf.type)],
  column_id: [BIGINT, (element) => element.index],
});

interface ChunkItem extends ColumnChunk, Partial<ColumnMetadata> {
  readonly group: RowGroup;
  readonly groupIndex: number;
  readonly leaf: LeafShape;
  readonly timeZone: string;
}

function chunksOf({ metadata, leaves, timeZone }: DescribedFile): ChunkItem[] {
  return metadata.rowGroups.flatMap((group, groupIndex) =>
    group.columns
      .slice(0, leaves.length)
      .map((chunk, i) => ({ ...chunk, ...chunk.metadata, group, groupIndex, leaf: leaves[i], timeZone })),
  );
}

function bound(name: 'min' | 'max' | 'legacyMin' | 'legacyMax'): Columns<ChunkItem>[string] {
  return [
    VARCHAR,
    ({ statistics, leaf, timeZone }) => {
      const bytes = statistics?.[name];
      if (!bytes || (bytes.length === 0 && name.startsWith('legacy'))) return null;
      const value = statisticValue(leaf, bytes);
      if (value === null || (typeof value === 'number' && !Number.isFinite(value))) return null;
      return value === undefined ? formatBlob(bytes) : formatter(leaf.type, timeZone)(value);
    },
  ];
}

const BOX_SIDES = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax', 'mmin', 'mmax'] as const;

function shapeName(code: number): string {
  return [SHAPE_NAMES[(code % 1000) - 1] ?? 'unknown', DIMENSIONS[Math.floor(code / 1000)]]
    .filter(Boolean)
    .join('_')
    .toLowerCase();
}

export const chunkListing = listing(chunksOf, {
  row_group_id: [BIGINT, (chunk) => chunk.groupIndex],
  row_group_num_rows: [BIGINT, ({ group }) => group.rowCount],
  row_group_num_columns: [BIGINT, ({ group }) => group.columns.length],
  row_group_bytes: [BIGINT, ({ group }) => group.byteSize],
  column_id: [BIGINT, ({ leaf }) => leaf.index],
  file_offset: [BIGINT, (chunk) => chunk.fileOffset],
  num_values: [BIGINT, (chunk) => chunk.valueCount],
  path_in_schema: [VARCHAR, (chunk) => chunk.path?.join(', ')],
  type: [VARCHAR, (chunk) => chunk.type],
  stats_min: bound('legacyMin'),
  stats_max: bound('legacyMax'),
  stats_null_count: [BIGINT, (chunk) => chunk.statistics?.nullCount],
  stats_distinct_count: [BIGINT, (chunk) => chunk.statistics?.distinctCount],
  stats_min_value: bound('min'),
  stats_max_value: bound('max'),
  compression: [VARCHAR, (chunk) => chunk.codec],
  encodings: [VARCHAR, (chunk) => chunk.encodings?.join(', ')],
  index_page_offset: [BIGINT, (chunk) => chunk.indexPageOffset],
  dictionary_page_offset: [BIGINT, (chunk) => chunk.dictionaryPageOffset],
  data_page_offset: [BIGINT, (chunk) => chunk.dataPageOffset],
  total_compressed_size: [BIGINT, (chunk) => chunk.compressedSize],
  total_uncompressed_size: [BIGINT, (chunk) => chunk.uncompressedSize],
  key_value_metadata: [
    mapType(BLOB, BLOB),
    ({ keyValues = [] }) => keyValues.map(({ key, value }) => [key, value ?? NO_BYTES]),
  ],
  bloom_filter_offset: [BIGINT, (chunk) => chunk.bloomFilterOffset],
  bloom_filter_length: [BIGINT, (chunk) => chunk.bloomFilterLength],
  min_is_exact: [BOOLEAN, (chunk) => chunk.statistics?.isMinExact],
  max_is_exact: [BOOLEAN, (chunk) => chunk.statistics?.isMaxExact],
  row_group_compressed_bytes: [BIGINT, ({ group }) => group.compressedSize],
  geo_bbox: [
    structType(BOX_SIDES.map((name) => ({ name, type: DOUBLE }))),
    ({ geospatial: { box } = {} }) => box && BOX_SIDES.map((side) => box[side] ?? null),
  ],
  geo_types: [listType(VARCHAR), ({ geospatial }) => geospatial?.types?.map(shapeName)],
});
