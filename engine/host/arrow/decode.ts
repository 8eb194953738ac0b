import { heap } from '../../memory/allocator.js';
import { decodeValue } from '../../types/codec.js';
import * as types from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import { valuesOf } from '../../vector/read.js';
import { dictionaryVector, type FlatVector } from '../../vector/vector.js';
import { withDistinctNames } from '../names.js';
import { damaged, type Decoder, offsetsOf, valueDecoder } from './buffers.js';
import { mapped, scalarDecoder } from './decode-scalar.js';
import { ARROW_TYPE, type ArrowData, type ArrowField, type ArrowVector, METADATA, NULL_MEMBER } from './layout.js';

export function decoderOf(field: ArrowField): Decoder {
  const { type, metadata } = field;
  switch (type.typeId) {
    case ARROW_TYPE.dictionary:
      return dictionaryDecoder(field);
    case ARROW_TYPE.list:
    case ARROW_TYPE.largeList: {
      const element = decoderOf(type.children[0]);
      return listDecoder(types.listType(element.type), element);
    }
    case ARROW_TYPE.fixedSizeList:
      return arrayDecoder(decoderOf(type.children[0]), type.listSize);
    case ARROW_TYPE.map: {
      const parts = type.children[0].type.children;
      const [key, value] = parts.map((part) => decoderOf(part).type);
      return listDecoder(types.mapType(key, value), structDecoder(parts));
    }
    case ARROW_TYPE.struct: {
      const struct = structDecoder(type.children);
      return metadata?.get(METADATA.type) === 'VARIANT' ? mapped(types.VARIANT, struct, decodeVariant) : struct;
    }
    case ARROW_TYPE.union:
      return unionDecoder(field);
    default:
      return scalarDecoder(field);
  }
}

function readValues(decoder: Decoder, data: ArrowData, start: number, count: number): Value[] {
  if (start < 0 || start + count > data.length) throw damaged('a nested value lies beyond its child array');
  return valuesOf(decoder.read(data, start, count));
}

function listDecoder(type: types.LogicalType, element: Decoder): Decoder {
  return valueDecoder(type, (data, start, count) => {
    const [child] = data.children;
    const offsets = offsetsOf(data, start, count, child.length);
    const first = offsets[0];
    const elements = readValues(element, child, first, offsets[count] - first);
    return (position) => elements.slice(offsets[position] - first, offsets[position + 1] - first);
  });
}

function arrayDecoder(element: Decoder, size: number): Decoder {
  return valueDecoder(types.arrayType(element.type, size), (data, start, count) => {
    const elements = readValues(element, data.children[0], start * size, count * size);
    return (position) => elements.slice(position * size, (position + 1) * size);
  });
}

function structDecoder(children: readonly ArrowField[]): Decoder {
  const decoders = children.map(decoderOf);
  const fields = children.map(({ name }, i) => ({ name: name ?? '', type: decoders[i].type }));
  const isUnnamed = fields.every((field) => field.name === '');
  return valueDecoder(types.structType(isUnnamed ? fields : withDistinctNames(fields)), (data, start, count) => {
    const columns = decoders.map((decoder, i) => readValues(decoder, data.children[i], start, count));
    return (position) => columns.map((values) => values[position]);
  });
}

function decodeVariant([, encoded]: readonly Value[]): Value {
  try {
    return decodeValue(types.VARIANT, encoded as Uint8Array, 0, (encoded as Uint8Array).length);
  } catch {
    throw damaged('a VARIANT cannot be decoded');
  }
}

function unionDecoder({ type }: ArrowField): Decoder {
  const children = type.children.filter((child) => child.metadata?.get(METADATA.type) !== NULL_MEMBER);
  const decoders = children.map(decoderOf);
  const members = children.map(({ name }, i) => ({ name: name ?? '', type: decoders[i].type }));
  const typeIds = Array.from(type.typeIds);
  return valueDecoder(types.unionType(members), (data, start) => (position) => {
    const row = start + position;
    const tag = typeIds.indexOf(data.typeIds[row]);
    if (tag < 0) throw damaged('a union has a value of none of its types');
    if (tag >= members.length) return null;
    // A dense union has offsets into its children; a sparse one's children are as long as it is.
    const at = data.valueOffsets?.length ? Number(data.valueOffsets[row]) : row;
    return { tag, value: readValues(decoders[tag], data.children[tag], at, 1)[0] };
  });
}

function dictionaryDecoder(field: ArrowField): Decoder {
  const indexes = scalarDecoder({ name: field.name, type: field.type.indices });
  const values = asEnum(field, decoderOf({ ...field, type: field.type.dictionary }));
  const decoded = new WeakMap<object, FlatVector>();
  /** The dictionary's values, and then NULL. */
  const entriesOf = (dictionary: ArrowVector | undefined): FlatVector => {
    const known = dictionary && decoded.get(dictionary);
    if (known) return known;
    const all = (dictionary?.data ?? []).flatMap((data) => readValues(values, data, 0, data.length));
    const entries = vectorOf(values.type, [...all, null], heap);
    if (dictionary) decoded.set(dictionary, entries);
    return entries;
  };
  return {
    type: values.type,
    read(data, start, count) {
      const entries = entriesOf(data.dictionary);
      const nullCode = entries.length - 1;
      const vector = indexes.read(data, start, count);
      if (vector.encoding !== 'numbers') throw damaged('an index lies beyond its dictionary');
      const codes = Int32Array.from(vector.values);
      for (let i = 0; i < count; i++) {
        if (vector.nulls?.[i]) codes[i] = nullCode;
        else if (codes[i] < 0 || codes[i] >= nullCode) throw damaged('an index lies beyond its dictionary');
      }
      return dictionaryVector(count, codes, entries);
    },
  };
}

function asEnum({ metadata }: ArrowField, text: Decoder): Decoder {
  const json = metadata?.get(METADATA.labels);
  if (json === undefined) return text;
  const labels = parseLabels(json);
  const positions = new Map(labels.map((label, position) => [label, position]));
  return mapped(types.enumType(labels), text, (label: string) => {
    const position = positions.get(label);
    if (position === undefined) throw damaged('an ENUM has a value that is none of its labels');
    return position;
  });
}

function parseLabels(json: string): string[] {
  try {
    return (JSON.parse(json) as unknown[]).map(String);
  } catch {
    throw damaged("an ENUM's labels cannot be read");
  }
}
