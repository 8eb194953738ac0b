// Thrift's compact protocol, driven by a description of each structure, which also gives its TypeScript type.
// Every query reads the footer, over which hyparquet takes three times as long: 6.4 ms against 2.1 for 784 chunks.
import { ByteWriter, decodeText } from '../../../types/byte-stream.js';
import type { Int } from '../../../types/value.js';
import { Damage } from '../../damage.js';

const TRUE = 1;
const FALSE = 2;
const I8 = 3;
const I16 = 4;
const I32 = 5;
const I64 = 6;
const DOUBLE = 7;
const BINARY = 8;
const LIST = 9;
const SET = 10;
const MAP = 11;
const STRUCT = 12;
const UUID = 13;

const DEEPEST_UNKNOWN_FIELD = 64;

export class ThriftReader {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
    readonly end = bytes.length,
  ) {}

  byte(): number {
    return this.bytes[this.advance(1)];
  }

  varint(): number {
    let value = 0;
    for (let weight = 1; weight < 2 ** 70; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    throw new Damage('a number in it is too long');
  }

  /** Exact up to 2^52, which is beyond any true size or count. */
  zigzag(): number {
    const folded = this.varint();
    return folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
  }

  /** Passes over some bytes, and gives where they start. */
  advance(length: number): number {
    const start = this.at;
    if (length > this.end - start) throw new Damage('it ends early');
    this.at += length;
    return start;
  }

  listHeader(): [wire: number, length: number] {
    const header = this.byte();
    return [header & 15, header >> 4 === 15 ? this.varint() : header >> 4];
  }

  skip(wire: number, depth = 0): void {
    if (depth > DEEPEST_UNKNOWN_FIELD) throw new Damage('it is nested too deeply');
    const skipElement = (element: number): void => this.skip(element <= FALSE ? I8 : element, depth + 1);
    if (wire === TRUE || wire === FALSE) return;
    if (wire === I8 || wire === DOUBLE || wire === UUID) this.advance(wire === I8 ? 1 : wire === DOUBLE ? 8 : 16);
    else if (wire === I16 || wire === I32 || wire === I64) this.varint();
    else if (wire === BINARY) this.advance(this.varint());
    else if (wire === LIST || wire === SET) {
      const [element, length] = this.listHeader();
      for (let i = 0; i < length; i++) skipElement(element);
    } else if (wire === MAP) {
      const length = this.varint();
      const wires = length > 0 ? this.byte() : 0;
      for (let i = 0; i < 2 * length; i++) skipElement(i % 2 === 0 ? wires >> 4 : wires & 15);
    } else if (wire === STRUCT) {
      for (let header; (header = this.byte()) !== 0; this.skip(header & 15, depth + 1)) if (header < 16) this.varint();
    } else throw new Damage('it has a field of no known kind');
  }
}

export interface ThriftType<T> {
  readonly wire: number;
  read(reader: ThriftReader, wire: number): T;
  write(writer: ByteWriter, value: T): void;
}

export type Described<Type> = Type extends ThriftType<infer T> ? T : never;

function integer(wire: number): ThriftType<number> {
  return { wire, read: (reader) => reader.zigzag(), write: (writer, value: Int) => writer.integer(value) };
}

export const i16 = integer(I16);
export const i32 = integer(I32);
export const i64 = integer(I64);

export const i8: ThriftType<number> = {
  wire: I8,
  read: (reader) => (reader.byte() << 24) >> 24,
  write: (writer, value) => writer.byte(value),
};

/** A field's header carries the value. */
export const bool: ThriftType<boolean> = { wire: TRUE, read: (_, wire) => wire === TRUE, write: () => {} };

export const double: ThriftType<number> = {
  wire: DOUBLE,
  read: (reader) => new DataView(reader.bytes.buffer).getFloat64(reader.bytes.byteOffset + reader.advance(8), true),
  write: (writer, value) => writer.double(value),
};

export const binary: ThriftType<Uint8Array> = {
  wire: BINARY,
  read: (reader) => reader.bytes.subarray(reader.advance(reader.varint()), reader.at),
  write: (writer, value) => writer.blob(value),
};

export const string: ThriftType<string> = {
  wire: BINARY,
  read: (reader) => decodeText(reader.bytes, reader.advance(reader.varint()), reader.at),
  write: (writer, value) => writer.text(value),
};

/** Codes count from 0. One that has no name reads as 'UNKNOWN'. */
export function enumeration<const Name extends string>(names: readonly Name[]): ThriftType<Name | 'UNKNOWN'> {
  return {
    wire: I32,
    read: (reader) => names[reader.zigzag()] ?? 'UNKNOWN',
    write: (writer, name) => writer.integer(names.indexOf(name as Name)),
  };
}

export function list<T>(element: ThriftType<T>): ThriftType<readonly T[]> {
  return {
    wire: LIST,
    read(reader) {
      const [wire, length] = reader.listHeader();
      const values: T[] = [];
      while (values.length < length) values.push(element.read(reader, wire));
      return values;
    },
    write(writer, values) {
      writer.byte((Math.min(values.length, 15) << 4) | element.wire);
      if (values.length >= 15) writer.count(values.length);
      for (const value of values) element.write(writer, value);
    },
  };
}

type Fields = Readonly<Record<string, readonly [id: number, type: ThriftType<unknown>]>>;
type ValuesOf<Of extends Fields> = { readonly [Name in keyof Of]: Described<Of[Name][1]> };

/** Fields that are not described, or that come as another kind, are passed over. */
export function struct<Needed extends Fields, Optional extends Fields>(
  needed: Needed,
  optional: Optional,
): ThriftType<ValuesOf<Needed> & Partial<ValuesOf<Optional>>> {
  const neededNames = Object.keys(needed);
  const fields = Object.entries({ ...needed, ...optional } as Fields)
    .map(([name, [id, type]]) => ({ name, id, type }))
    .sort((a, b) => a.id - b.id);
  const byId: ((typeof fields)[number] | undefined)[] = [];
  for (const field of fields) byId[field.id] = field;
  return {
    wire: STRUCT,
    read(reader) {
      const value: Record<string, unknown> = {};
      for (let id = 0, header; (header = reader.byte()) !== 0;) {
        id = header < 16 ? reader.zigzag() : id + (header >> 4);
        const wire = header & 15;
        const field = byId[id];
        if (field?.type.wire === (wire === FALSE ? TRUE : wire)) value[field.name] = field.type.read(reader, wire);
        else reader.skip(wire);
      }
      for (const name of neededNames) if (value[name] === undefined) throw new Damage(`it lacks the field ${name}`);
      return value as ValuesOf<Needed> & ValuesOf<Optional>;
    },
    write(writer, value) {
      let last = 0;
      for (const { name, id, type } of fields) {
        const member: unknown = value[name];
        if (member === undefined) continue;
        const wire = member === false ? FALSE : type.wire;
        writer.byte(id - last > 15 ? wire : ((id - last) << 4) | wire);
        if (id - last > 15) writer.integer(id);
        type.write(writer, member);
        last = id;
      }
      writer.byte(0);
    },
  };
}

export function encodeThrift<T>(type: ThriftType<T>, value: T): Uint8Array {
  const writer = new ByteWriter();
  type.write(writer, value);
  return writer.take();
}

export function decodeThrift<T>(type: ThriftType<T>, reader: ThriftReader): T {
  return type.read(reader, type.wire);
}
