import type * as Arrow from 'apache-arrow';
import { castFunction } from '../../casts/cast.js';
import { formatter } from '../../casts/format.js';
import { SmewError } from '../../errors/error.js';
import { heap } from '../../memory/allocator.js';
import { loadArrow } from '../../platform/packages.js';
import { encodeValue } from '../../types/codec.js';
import { INTEGER_RANGES, multiply } from '../../types/integer.js';
import * as types from '../../types/logical-type.js';
import type { Field, LogicalType, UnionType } from '../../types/logical-type.js';
import { representationOf } from '../../types/representation.js';
import type { Int, Interval, UnionValue, Value } from '../../types/value.js';
import { byteVectorOf, vectorOf } from '../../vector/build.js';
import { concatVectors } from '../../vector/concat.js';
import { gatherFlat } from '../../vector/gather.js';
import { valuesOf } from '../../vector/read.js';
import { consecutiveRows } from '../../vector/rows.js';
import type { Chunk, Vector } from '../../vector/vector.js';
import { objectKeys } from '../names.js';
import { type ChunkedRows, countRows } from '../rows-out.js';
import { typedColumn } from '../typed-column.js';
import { arrowFieldOf, VARIANT_PARTS } from './schema.js';

/** Small chunks are joined into record batches of about this many rows. */
const RECORD_BATCH_ROWS = 1 << 16;

/** The members of an Arrow array other than its type and length. */
type Buffers = Record<string, unknown> & { readonly nulls?: Uint8Array };

export function exportArrow({ columns, chunks }: ChunkedRows, timeZone: string | undefined): Arrow.Table {
  const schema = arrowSchemaOf(columns, timeZone);
  const groups: Chunk[][] = [[]];
  let rows = 0;
  for (const chunk of chunks) {
    if (rows >= RECORD_BATCH_ROWS) {
      groups.push([]);
      rows = 0;
    }
    groups[groups.length - 1].push(chunk);
    rows += chunk.count;
  }
  const batches = groups.map((group) => recordBatchOf(schema, { columns, chunks: group }));
  return new (loadArrow().Table)(schema, batches);
}

export function arrowSchemaOf(columns: readonly Field[], timeZone: string | undefined): Arrow.Schema {
  const names = objectKeys(columns);
  return new (loadArrow().Schema)(columns.map(({ type }, i) => arrowFieldOf({ name: names[i], type }, timeZone)));
}

/** A copy of the rows, under the schema that `arrowSchemaOf` gave for their columns. */
export function recordBatchOf(schema: Arrow.Schema, { columns, chunks }: ChunkedRows): Arrow.RecordBatch {
  const arrow = loadArrow();
  const children = columns.map(({ type }, column) => {
    const vectors = chunks.map((chunk) => ({ ...chunk.vectors[column], length: chunk.count }));
    const vector = vectors.length === 0 ? vectorOf(type, []) : concatVectors(type, vectors, heap);
    return encode(type, schema.fields[column].type, vector);
  });
  const struct = new arrow.Struct(schema.fields);
  return new arrow.RecordBatch(schema, arrow.makeData({ type: struct, length: countRows(chunks), children }));
}

function encode(type: LogicalType, target: Arrow.DataType, vector: Vector): Arrow.Data {
  const { nulls, ...buffers } = buffersOf(type, target, vector);
  const nullCount = nulls?.reduce((sum, isNull) => sum + isNull, 0) ?? 0;
  const nullBitmap = nulls && nullCount > 0 ? packBits(nulls, 0) : undefined;
  return loadArrow().makeData({ type: target, length: vector.length, nullCount, nullBitmap, ...buffers } as never);
}

function encodeValues(type: LogicalType, field: Arrow.Field, values: readonly Value[]): Arrow.Data {
  return encode(type, field.type, vectorOf(type, values));
}

function buffersOf(type: LogicalType, target: Arrow.DataType, vector: Vector): Buffers {
  switch (type.id) {
    case 'NULL':
      return {};
    case 'DECIMAL':
    case 'HUGEINT':
    case 'UHUGEINT':
      return wordBuffers(vector, type.id === 'UHUGEINT' ? 8 : 4, writeInteger);
    case 'INTERVAL':
      return wordBuffers(vector, 4, writeInterval);
    case 'BIGNUM':
    case 'TIMETZ':
      return byteBuffers(converted(vector, types.VARCHAR, formatter(type)));
    case 'VARIANT': {
      const toJson = castFunction(type, types.JSON);
      const parts = converted(vector, VARIANT_PARTS, (value) => [toJson(value), encodeValue(type, value)]);
      return buffersOf(VARIANT_PARTS, target, parts);
    }
    case 'LIST':
      return listBuffers(type.element, target, valuesOf(vector));
    case 'MAP':
      return listBuffers(types.structType([type.key, type.value].map(unnamed)), target, valuesOf(vector));
    case 'ARRAY': {
      const arrays = valuesOf(vector) as (Value[] | null)[];
      const blank = Array.from({ length: type.size }, () => null);
      const elements = arrays.flatMap((array) => array ?? blank);
      return { nulls: nullsAmong(arrays), child: encodeValues(type.element, target.children[0], elements) };
    }
    case 'STRUCT': {
      const structs = valuesOf(vector) as (Value[] | null)[];
      const fieldValues = (i: number): Value[] => structs.map((struct) => (struct ? struct[i] : null));
      const children = type.fields.map((field, i) => encodeValues(field.type, target.children[i], fieldValues(i)));
      return { nulls: nullsAmong(structs), children };
    }
    case 'UNION':
      return unionBuffers(type, target, valuesOf(vector) as (UnionValue | null)[]);
    default:
      return flatBuffers(type, target, vector);
  }
}

function flatBuffers(type: LogicalType, target: Arrow.DataType, vector: Vector): Buffers {
  if (['string', 'bytes'].includes(representationOf(type))) return byteBuffers(vector);
  const { values, nulls } = typedColumn({ name: '', type }, [vector]);
  if (type.id === 'BOOLEAN') return { nulls, data: packBits(values as Uint8Array, 1) };
  if (type.id !== 'ENUM') return { nulls, data: values };
  return { nulls, data: new Int32Array(values.buffer), dictionary: labelsOf(type, target as Arrow.Dictionary) };
}

const dictionaries = new WeakMap<Arrow.Dictionary, Arrow.Vector>();

/** One vector for all the batches of a schema, since an IPC file may hold only one dictionary for a field. */
function labelsOf({ labels }: types.EnumType, target: Arrow.Dictionary): Arrow.Vector {
  const known = dictionaries.get(target);
  if (known) return known;
  const vector = new (loadArrow().Vector)([encode(types.VARCHAR, target.dictionary, vectorOf(types.VARCHAR, labels))]);
  dictionaries.set(target, vector);
  return vector;
}

function unnamed(type: LogicalType): Field {
  return { name: '', type };
}

function converted(vector: Vector, type: LogicalType, convert: (value: never) => Value): Vector {
  return vectorOf(
    type,
    valuesOf(vector).map((value) => (value === null ? null : convert(value as never))),
  );
}

function nullsAmong(values: readonly Value[]): Uint8Array {
  return Uint8Array.from(values, (value) => (value === null ? 1 : 0));
}

/** A bit for each byte, set where the byte is `setWhen`. */
function packBits(bytes: Uint8Array, setWhen: 0 | 1): Uint8Array {
  const bitmap = new Uint8Array(Math.ceil(bytes.length / 64) * 8);
  for (let i = 0; i < bytes.length; i++) if (bytes[i] === setWhen) bitmap[i >> 3] |= 1 << (i & 7);
  return bitmap;
}

function byteBuffers(vector: Vector): Buffers {
  const flat = gatherFlat(vector, consecutiveRows(0, vector.length), vector.length, heap);
  const packed = flat.encoding === 'bytes' ? flat : byteVectorOf(vector.type, valuesOf(flat), flat.length, heap);
  return { nulls: packed.nulls, valueOffsets: packed.offsets, data: packed.bytes };
}

/** Values of `size` 32-bit words each. */
function wordBuffers(vector: Vector, size: number, write: (value: never, words: Int32Array) => void): Buffers {
  const values = valuesOf(vector);
  const data = new Int32Array(values.length * size);
  const words = new Int32Array(size);
  values.forEach((value, row) => {
    if (value === null) return;
    write(value as never, words);
    for (let word = 0; word < size; word++) data[row * size + word] = words[word];
  });
  return { nulls: nullsAmong(values), data };
}

function writeInteger(value: Int, words: Int32Array): void {
  let rest = value;
  for (let word = 0; word < words.length; word++) {
    words[word] = typeof rest === 'number' ? rest : Number(BigInt.asIntN(32, rest));
    rest = typeof rest === 'number' ? Math.floor(rest / 2 ** 32) : rest >> 32n;
  }
}

function writeInterval({ months, days, micros }: Interval, words: Int32Array): void {
  const nanos = multiply(micros, 1000);
  if (nanos > INTEGER_RANGES.BIGINT.max || nanos < INTEGER_RANGES.BIGINT.min) {
    throw new SmewError(
      'Conversion',
      `Arrow's intervals cannot hold ${micros} microseconds; cast the column to VARCHAR`,
    );
  }
  words[0] = months;
  words[1] = days;
  writeInteger(nanos, words.subarray(2));
}

function listBuffers(element: LogicalType, target: Arrow.DataType, lists: readonly Value[]): Buffers {
  const valueOffsets = new Int32Array(lists.length + 1);
  const elements: Value[] = [];
  lists.forEach((list, row) => {
    for (const value of (list ?? []) as readonly Value[]) elements.push(value);
    valueOffsets[row + 1] = elements.length;
  });
  return { nulls: nullsAmong(lists), valueOffsets, child: encodeValues(element, target.children[0], elements) };
}

function unionBuffers({ members }: UnionType, target: Arrow.DataType, unions: readonly (UnionValue | null)[]): Buffers {
  const children = [...members.map((member) => member.type), types.NULL].map((type, tag) => {
    const values = unions.map((union) => (union?.tag === tag ? union.value : null));
    return encodeValues(type, target.children[tag], values);
  });
  return { typeIds: Int8Array.from(unions, (union) => union?.tag ?? members.length), children };
}
