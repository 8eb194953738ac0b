import { SmewError } from '../errors/error.js';
import type { ByteReader, ByteWriter } from './byte-stream.js';
import type { Field, LogicalType, TypeId } from './logical-type.js';

/** A type's position here is its stored code, so new types go at the end. */
const STORED_TYPES: readonly TypeId[] = [
  ...(['NULL', 'BOOLEAN', 'TINYINT', 'SMALLINT', 'INTEGER', 'BIGINT', 'HUGEINT', 'UTINYINT', 'USMALLINT'] as const),
  ...(['UINTEGER', 'UBIGINT', 'UHUGEINT', 'BIGNUM', 'FLOAT', 'DOUBLE', 'DECIMAL', 'VARCHAR', 'JSON', 'BLOB'] as const),
  ...(['BIT', 'UUID', 'DATE', 'TIME', 'TIME_NS', 'TIMETZ', 'TIMESTAMP_S', 'TIMESTAMP_MS', 'TIMESTAMP'] as const),
  ...(['TIMESTAMP_NS', 'TIMESTAMPTZ', 'INTERVAL', 'ENUM', 'GEOMETRY', 'LIST', 'ARRAY', 'STRUCT', 'MAP'] as const),
  ...(['UNION', 'VARIANT'] as const),
];

/** Writes the type that a VARIANT carries. Aliases and collations are not kept. */
export function writeType(writer: ByteWriter, type: LogicalType): void {
  writer.byte(STORED_TYPES.indexOf(type.id));
  switch (type.id) {
    case 'DECIMAL':
      return writer.bytes([type.width, type.scale]);
    case 'ENUM':
      writer.count(type.labels.length);
      return type.labels.forEach((label) => writer.text(label));
    case 'GEOMETRY':
      return writer.text(type.crs ?? '');
    case 'LIST':
      return writeType(writer, type.element);
    case 'ARRAY':
      writer.count(type.size);
      return writeType(writer, type.element);
    case 'STRUCT':
      return writeFields(writer, type.fields);
    case 'UNION':
      return writeFields(writer, type.members);
    case 'MAP':
      writeType(writer, type.key);
      return writeType(writer, type.value);
  }
}

function writeFields(writer: ByteWriter, fields: readonly Field[]): void {
  writer.count(fields.length);
  for (const field of fields) {
    writer.text(field.name);
    writeType(writer, field.type);
  }
}

export function readType(reader: ByteReader): LogicalType {
  const id = STORED_TYPES.at(reader.byte());
  switch (id) {
    case undefined:
      throw new SmewError('IO', 'A stored VARIANT has an unknown type: the data is damaged or from a later release');
    case 'DECIMAL':
      return { id, width: reader.byte(), scale: reader.byte() };
    case 'ENUM':
      return { id, labels: Array.from({ length: reader.count() }, () => reader.text()) };
    case 'GEOMETRY': {
      const crs = reader.text();
      return crs === '' ? { id } : { id, crs };
    }
    case 'LIST':
      return { id, element: readType(reader) };
    case 'ARRAY':
      return { id, size: reader.count(), element: readType(reader) };
    case 'STRUCT':
      return { id, fields: readFields(reader) };
    case 'UNION':
      return { id, members: readFields(reader) };
    case 'MAP':
      return { id, key: readType(reader), value: readType(reader) };
    default:
      return { id } as LogicalType;
  }
}

function readFields(reader: ByteReader): Field[] {
  return Array.from({ length: reader.count() }, () => ({ name: reader.text(), type: readType(reader) }));
}
