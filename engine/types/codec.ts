// The byte form of values, in memory and in stored databases. docs/types.md states the format; it must not change.
import { ByteReader, ByteWriter, decodeText, encodeText } from './byte-stream.js';
import type { LogicalType } from './logical-type.js';
import { representationOf } from './representation.js';
import { readType, writeType } from './type-codec.js';
import type { Int, Interval, MapEntry, TimeWithZone, UnionValue, Value, VariantValue } from './value.js';

const sharedWriter = new ByteWriter();

/** The bytes of a value that is not NULL. */
export function encodeValue(type: LogicalType, value: Value): Uint8Array {
  const representation = representationOf(type);
  if (representation === 'string') return encodeText(value as string);
  if (representation === 'bytes') return value as Uint8Array;
  try {
    writeValue(sharedWriter, type, value);
  } catch (error) {
    sharedWriter.take();
    throw error;
  }
  return sharedWriter.take();
}

/** The value that `encodeValue` put at `start` to `end`. It shares no memory with `bytes`. */
export function decodeValue(type: LogicalType, bytes: Uint8Array, start: number, end: number): Value {
  const representation = representationOf(type);
  if (representation === 'string') return decodeText(bytes, start, end);
  if (representation === 'bytes') return bytes.slice(start, end);
  return readValue(new ByteReader(bytes, start, end), type);
}

function writeValue(writer: ByteWriter, type: LogicalType, value: Value): void {
  switch (type.id) {
    case 'BOOLEAN':
      return writer.byte(Number(value));
    case 'FLOAT':
      return writer.float(value as number);
    case 'DOUBLE':
      return writer.double(value as number);
    case 'INTERVAL':
      writer.integer((value as Interval).months);
      writer.integer((value as Interval).days);
      return writer.integer((value as Interval).micros);
    case 'TIMETZ':
      writer.integer((value as TimeWithZone).micros);
      return writer.integer((value as TimeWithZone).offset);
    case 'LIST':
    case 'ARRAY':
      writer.count((value as Value[]).length);
      return writeParts(writer, value as Value[], () => type.element);
    case 'STRUCT':
      return writeParts(writer, value as Value[], (i) => type.fields[i].type);
    case 'MAP':
      writer.count((value as MapEntry[]).length);
      for (const entry of value as MapEntry[]) writeParts(writer, entry, (i) => (i === 0 ? type.key : type.value));
      return;
    case 'UNION': {
      const member = value as UnionValue;
      writer.count(member.tag);
      return writeParts(writer, [member.value], () => type.members[member.tag].type);
    }
    case 'VARIANT': {
      const variant = value as VariantValue;
      writeType(writer, variant.type);
      return writeParts(writer, [variant.value], () => variant.type);
    }
  }
  const representation = representationOf(type);
  if (representation === 'string') writer.text(value as string);
  else if (representation === 'bytes') writer.blob(value as Uint8Array);
  else writer.integer(value as Int);
}

/** Each run of eight parts is a byte whose set bits mark the NULLs, then the other parts. */
function writeParts(writer: ByteWriter, parts: readonly Value[], typeAt: (index: number) => LogicalType): void {
  for (let first = 0; first < parts.length; first += 8) {
    const end = Math.min(first + 8, parts.length);
    let nulls = 0;
    for (let i = first; i < end; i++) if (parts[i] === null) nulls |= 1 << (i - first);
    writer.byte(nulls);
    for (let i = first; i < end; i++) if (parts[i] !== null) writeValue(writer, typeAt(i), parts[i]);
  }
}

function readValue(reader: ByteReader, type: LogicalType): Value {
  switch (type.id) {
    case 'BOOLEAN':
      return reader.byte() !== 0;
    case 'FLOAT':
      return reader.float();
    case 'DOUBLE':
      return reader.double();
    case 'INTERVAL':
      return { months: Number(reader.integer()), days: Number(reader.integer()), micros: reader.integer() };
    case 'TIMETZ':
      return { micros: Number(reader.integer()), offset: Number(reader.integer()) };
    case 'LIST':
    case 'ARRAY':
      return readParts(reader, reader.count(), () => type.element);
    case 'STRUCT':
      return readParts(reader, type.fields.length, (i) => type.fields[i].type);
    case 'MAP':
      return Array.from({ length: reader.count() }, () =>
        readParts(reader, 2, (i) => (i === 0 ? type.key : type.value)),
      );
    case 'UNION': {
      const tag = reader.count();
      return { tag, value: readParts(reader, 1, () => type.members[tag].type)[0] };
    }
    case 'VARIANT': {
      const inner = readType(reader);
      return { type: inner, value: readParts(reader, 1, () => inner)[0] };
    }
  }
  const representation = representationOf(type);
  if (representation === 'string') return reader.text();
  return representation === 'bytes' ? reader.blob() : reader.integer();
}

function readParts(reader: ByteReader, count: number, typeAt: (index: number) => LogicalType): Value[] {
  const parts: Value[] = [];
  let nulls = 0;
  for (let i = 0; i < count; i++) {
    if (i % 8 === 0) nulls = reader.byte();
    parts.push(nulls & (1 << (i % 8)) ? null : readValue(reader, typeAt(i)));
  }
  return parts;
}
