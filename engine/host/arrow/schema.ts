import type * as Arrow from 'apache-arrow';
import { notImplemented } from '../../errors/error.js';
import { loadArrow } from '../../platform/packages.js';
import * as types from '../../types/logical-type.js';
import type { Field, LogicalType } from '../../types/logical-type.js';
import { TEXT_TYPES } from './decode-scalar.js';
import { METADATA, NULL_MEMBER } from './layout.js';

/** Arrow's type ids are bytes with a sign, and one of them goes to NULL. */
const MOST_MEMBERS = 127;

/** A VARIANT travels as JSON for other readers, beside the exact form that Smew reads back. */
export const VARIANT_PARTS = types.structType([
  { name: 'json', type: types.VARCHAR },
  { name: 'encoded', type: types.BLOB },
]);

/** The Arrow field for a column, with metadata wherever Arrow's type alone would not bring the SQL type back. */
export function arrowFieldOf({ name, type }: Field, timeZone = 'UTC', nullable = true): Arrow.Field {
  return new (loadArrow().Field)(name, arrowTypeOf(type, timeZone), nullable, new Map(metadataOf(type)));
}

function metadataOf(type: LogicalType): [string, string][] {
  if (type.id === 'ENUM') return [[METADATA.labels, JSON.stringify(type.labels)]];
  if (type.id === 'JSON') return [[METADATA.extension, 'arrow.json']];
  if (type.id === 'GEOMETRY') {
    const extension: [string, string] = [METADATA.extension, 'geoarrow.wkb'];
    return type.crs === undefined ? [extension] : [extension, [METADATA.crs, type.crs]];
  }
  const marked = [...TEXT_TYPES, types.HUGEINT, types.UHUGEINT, types.VARIANT];
  return marked.some(({ id }) => id === type.id) ? [[METADATA.type, type.id]] : [];
}

function arrowTypeOf(type: LogicalType, timeZone: string): Arrow.DataType {
  const arrow = loadArrow();
  const child = (name: string, of: LogicalType, nullable = true): Arrow.Field =>
    arrowFieldOf({ name, type: of }, timeZone, nullable);
  switch (type.id) {
    case 'DECIMAL':
      return new arrow.Decimal(type.scale, type.width, 128);
    case 'HUGEINT':
      return new arrow.Decimal(0, 38, 128);
    case 'UHUGEINT':
      return new arrow.Decimal(0, 39, 256);
    case 'TIMESTAMPTZ':
      return new arrow.TimestampMicrosecond(timeZone);
    case 'ENUM':
      return new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32(), undefined, true);
    case 'LIST':
      return new arrow.List(child('item', type.element));
    case 'ARRAY':
      return new arrow.FixedSizeList(type.size, child('item', type.element));
    case 'STRUCT':
      return new arrow.Struct(type.fields.map((field) => child(field.name, field.type)));
    case 'VARIANT':
      return arrowTypeOf(VARIANT_PARTS, timeZone);
    case 'MAP': {
      const entry = new arrow.Struct([child('key', type.key, false), child('value', type.value)]);
      return new arrow.Map_(new arrow.Field('entries', entry as never, false));
    }
    case 'UNION': {
      if (type.members.length > MOST_MEMBERS) throw notImplemented(`A UNION of over ${MOST_MEMBERS} members in Arrow`);
      const none = new arrow.Field('null', new arrow.Null(), true, new Map([[METADATA.type, NULL_MEMBER]]));
      const members = [...type.members.map((member) => child(member.name, member.type)), none];
      return new arrow.SparseUnion([...members.keys()], members);
    }
    default:
      return new arrow[PLAIN_TYPES[type.id]]();
  }
}

const PLAIN_TYPES = {
  NULL: 'Null',
  BOOLEAN: 'Bool',
  TINYINT: 'Int8',
  SMALLINT: 'Int16',
  INTEGER: 'Int32',
  BIGINT: 'Int64',
  UTINYINT: 'Uint8',
  USMALLINT: 'Uint16',
  UINTEGER: 'Uint32',
  UBIGINT: 'Uint64',
  FLOAT: 'Float32',
  DOUBLE: 'Float64',
  DATE: 'DateDay',
  TIME: 'TimeMicrosecond',
  TIME_NS: 'TimeNanosecond',
  TIMESTAMP_S: 'TimestampSecond',
  TIMESTAMP_MS: 'TimestampMillisecond',
  TIMESTAMP: 'TimestampMicrosecond',
  TIMESTAMP_NS: 'TimestampNanosecond',
  INTERVAL: 'IntervalMonthDayNano',
  VARCHAR: 'Utf8',
  JSON: 'Utf8',
  BIGNUM: 'Utf8',
  UUID: 'Utf8',
  BIT: 'Utf8',
  TIMETZ: 'Utf8',
  BLOB: 'Binary',
  GEOMETRY: 'Binary',
} as const;
