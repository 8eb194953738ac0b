import { comparableInterval } from './compare.js';
import type { LogicalType } from './logical-type.js';
import { representationOf } from './representation.js';
import type { Interval, TimeWithZone, UnionValue, Value } from './value.js';
import { numberParts, partsOf, variantKind } from './variant-order.js';
import { type Variant, variantShape } from './variant.js';

export type Key = string | number | bigint | boolean | null;

/** Gives text from which the value's end can be told, so that such texts can be joined without ambiguity. */
type Spelling = (value: never) => string;

const CHARACTERS_PER_CALL = 4096;

/** Gives keys for a Map or Set that are equal exactly when the values are not distinct. */
export function keyOf(type: LogicalType): (value: Value) => Key {
  const representation = representationOf(type);
  if (representation === 'bytes') return (value) => (value === null ? null : bytesAsText(value as Uint8Array));
  if (representation === 'float') return (value) => (Number.isNaN(value) ? 'nan' : (value as Key));
  if (representation !== 'object') return (value) => value as Key;
  const spell = spellingOf(type);
  return (value) => (value === null ? null : spell(value as never));
}

function nullableSpelling(type: LogicalType): (value: Value) => string {
  const spell = spellingOf(type);
  return (value) => (value === null ? '?' : spell(value as never));
}

function spellingOf(type: LogicalType): Spelling {
  switch (type.id) {
    case 'INTERVAL':
      return (value: Interval) => {
        const { months, days, micros } = comparableInterval(value);
        return `${months},${days},${micros},`;
      };
    case 'TIMETZ':
      return (value: TimeWithZone) => `${value.micros},${value.offset},`;
    case 'LIST':
    case 'ARRAY':
      return sequenceSpelling(nullableSpelling(type.element));
    case 'STRUCT':
      return tupleSpelling(type.fields.map((field) => field.type));
    case 'MAP':
      return sequenceSpelling(tupleSpelling([type.key, type.value]));
    case 'UNION': {
      const members = type.members.map((member) => nullableSpelling(member.type));
      return ({ tag, value }: UnionValue) => `${tag},${members[tag](value)}`;
    }
    case 'VARIANT':
      return spellVariant;
  }
  switch (representationOf(type)) {
    case 'string':
      return (value: string) => `${value.length}:${value}`;
    case 'bytes':
      return (value: Uint8Array) => `${value.length}:${bytesAsText(value)}`;
    default:
      return (value: number) => `${value},`;
  }
}

function sequenceSpelling(element: Spelling): Spelling {
  return (values: readonly never[]) => {
    let text = '[';
    for (const value of values) text += element(value);
    return `${text}]`;
  };
}

function tupleSpelling(types: readonly LogicalType[]): Spelling {
  const fields = types.map(nullableSpelling);
  return (values: readonly Value[]) => {
    let text = '(';
    for (let i = 0; i < fields.length; i++) text += fields[i](values[i]);
    return text;
  };
}

function spellVariant(variant: Variant): string {
  const shape = variantShape(variant);
  const kind = variantKind(shape);
  if (shape.kind !== 'scalar') return `${kind}[${partsOf(shape).map(spellVariant).join('')}]`;
  if (kind !== 'DOUBLE') return `${kind} ${spellingOf(shape.type)(shape.value as never)}`;
  const { nearest, excess } = numberParts(shape);
  return `${nearest} ${excess},`;
}

function bytesAsText(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += CHARACTERS_PER_CALL) {
    text += String.fromCharCode(...bytes.subarray(start, start + CHARACTERS_PER_CALL));
  }
  return text;
}
