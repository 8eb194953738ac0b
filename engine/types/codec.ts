// The byte form of values, in memory and in stored databases. docs/types.md states the format; it must not change.
import { ByteReader, ByteWriter, decodeText, encodeText } from './byte-stream.js';
import { deriveLayout, type Layout, layoutOf, Packing } from './layout.js';
import type { LogicalType } from './logical-type.js';
import { readType, writeType } from './type-codec.js';
import type { Int, Interval, MapEntry, TimeWithZone, UnionValue, Value, VariantValue } from './value.js';

/** Computes something from the bytes of one value. What it gives shares no memory with them. */
export type Unpack = (bytes: Uint8Array, start: number, end: number) => Value;

/** The bytes of a value that is not NULL. */
export function encodeValue(type: LogicalType, value: Value): Uint8Array {
  const writer = new ByteWriter();
  valueWriter(type, writer)(value);
  return writer.take();
}

/** Appends the bytes of values that are not NULL. */
export function valueWriter(type: LogicalType, writer: ByteWriter): (value: Value) => void {
  const layout = layoutOf(type);
  if (layout.packing === Packing.text) return (value) => writer.bytes(encodeText(value as string));
  if (layout.packing === Packing.bytes) return (value) => writer.bytes(value as Uint8Array);
  return (value) => writeValue(writer, layout, value);
}

/** The value that `encodeValue` put at `start` to `end`. It shares no memory with `bytes`. */
export function decodeValue(type: LogicalType, bytes: Uint8Array, start: number, end: number): Value {
  return valueReader(type)(bytes, start, end);
}

export function valueReader(type: LogicalType): Unpack {
  const layout = layoutOf(type);
  if (layout.packing === Packing.text) return decodeText;
  if (layout.packing === Packing.bytes) return (bytes, start, end) => new Uint8Array(bytes.subarray(start, end));
  const reader = idleReader();
  return (bytes, start, end) => readValue(reader.reset(bytes, start, end), layout);
}

/** Reads only the length of a list or a map. */
export function lengthReader(): Unpack {
  const reader = idleReader();
  return (bytes, start, end) => reader.reset(bytes, start, end).count();
}

/** Reads only one field of a struct or element of a list, counted from 0, or from a list's end if negative. */
export function partReader(type: LogicalType, index: number): Unpack {
  const layout = layoutOf(type);
  const reader = idleReader();
  if (layout.packing === Packing.struct)
    return (bytes, start, end) => readPart(reader.reset(bytes, start, end), layout, index);
  return (bytes, start, end) => {
    const length = reader.reset(bytes, start, end).count();
    const offset = index < 0 ? length + index : index;
    return offset >= 0 && offset < length ? readPart(reader, layout, offset) : null;
  };
}

const NO_BYTES = new Uint8Array(0);

function idleReader(): ByteReader {
  return new ByteReader(NO_BYTES, 0, 0);
}

function partOf(layout: Layout, index: number): Layout {
  return layout.parts[layout.packing === Packing.struct ? index : 0];
}

function writeValue(writer: ByteWriter, layout: Layout, value: Value): void {
  switch (layout.packing) {
    case Packing.integer:
      return writer.integer(value as Int);
    case Packing.text:
      return writer.text(value as string);
    case Packing.double:
      return writer.double(value as number);
    case Packing.float:
      return writer.float(value as number);
    case Packing.boolean:
      return writer.byte(Number(value));
    case Packing.bytes:
      return writer.blob(value as Uint8Array);
    case Packing.list:
      writer.count((value as Value[]).length);
      return writeParts(writer, layout, value as Value[]);
    case Packing.struct:
      return writeParts(writer, layout, value as Value[]);
    case Packing.map:
      writer.count((value as MapEntry[]).length);
      for (const entry of value as MapEntry[]) writeParts(writer, layout.parts[0], entry);
      return;
    case Packing.interval:
      writer.integer((value as Interval).months);
      writer.integer((value as Interval).days);
      return writer.integer((value as Interval).micros);
    case Packing.timeWithZone:
      writer.integer((value as TimeWithZone).micros);
      return writer.integer((value as TimeWithZone).offset);
    case Packing.union:
      writer.count((value as UnionValue).tag);
      return writeSolePart(writer, layout.parts[(value as UnionValue).tag], (value as UnionValue).value);
    case Packing.variant:
      writeType(writer, (value as VariantValue).type);
      return writeSolePart(writer, deriveLayout((value as VariantValue).type), (value as VariantValue).value);
  }
}

/** Each run of eight parts is a byte whose set bits mark the NULLs, then the other parts. */
function writeParts(writer: ByteWriter, layout: Layout, parts: readonly Value[]): void {
  for (let first = 0; first < parts.length; first += 8) {
    const end = Math.min(first + 8, parts.length);
    let nulls = 0;
    for (let i = first; i < end; i++) if (parts[i] === null) nulls |= 1 << (i - first);
    writer.byte(nulls);
    for (let i = first; i < end; i++) if (parts[i] !== null) writeValue(writer, partOf(layout, i), parts[i]);
  }
}

function writeSolePart(writer: ByteWriter, layout: Layout, value: Value): void {
  writer.byte(value === null ? 1 : 0);
  if (value !== null) writeValue(writer, layout, value);
}

function readValue(reader: ByteReader, layout: Layout): Value {
  switch (layout.packing) {
    case Packing.integer:
      return reader.integer();
    case Packing.text:
      return reader.text();
    case Packing.double:
      return reader.double();
    case Packing.float:
      return reader.float();
    case Packing.boolean:
      return reader.byte() !== 0;
    case Packing.bytes:
      return reader.blob();
    case Packing.list:
      return readParts(reader, layout, reader.count());
    case Packing.struct:
      return readParts(reader, layout, layout.parts.length);
    case Packing.map: {
      const entries: Value[] = [];
      for (let left = reader.count(); left > 0; left--) entries.push(readParts(reader, layout.parts[0], 2));
      return entries;
    }
    case Packing.interval:
      return { months: Number(reader.integer()), days: Number(reader.integer()), micros: reader.integer() };
    case Packing.timeWithZone:
      return { micros: Number(reader.integer()), offset: Number(reader.integer()) };
    case Packing.union: {
      const tag = reader.count();
      return { tag, value: readSolePart(reader, layout.parts[tag]) };
    }
    case Packing.variant: {
      const type = readType(reader);
      return { type, value: readSolePart(reader, deriveLayout(type)) };
    }
  }
}

function readParts(reader: ByteReader, layout: Layout, count: number): Value[] {
  // A damaged count must fail on its missing bytes, and not on a huge allocation.
  // oxlint-disable-next-line no-new-array
  const parts = new Array<Value>(Math.min(count, 1 << 16));
  for (let i = 0, nulls = 0; i < count; i++, nulls >>= 1) {
    if ((i & 7) === 0) nulls = reader.byte();
    const part = partOf(layout, i);
    if (nulls & 1) parts[i] = null;
    else parts[i] = part.packing === Packing.integer ? reader.integer() : readValue(reader, part);
  }
  return parts;
}

function readSolePart(reader: ByteReader, layout: Layout): Value {
  return reader.byte() & 1 ? null : readValue(reader, layout);
}

function readPart(reader: ByteReader, layout: Layout, index: number): Value {
  for (let i = 0, nulls = 0; ; i++, nulls >>= 1) {
    if ((i & 7) === 0) nulls = reader.byte();
    const part = partOf(layout, i);
    if (i === index) return nulls & 1 ? null : readValue(reader, part);
    if (nulls & 1) continue;
    if (part.packing === Packing.text || part.packing === Packing.bytes) reader.skip(reader.count());
    else readValue(reader, part);
  }
}
