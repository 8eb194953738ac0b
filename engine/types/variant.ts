import { listType, type LogicalType, structType, VARCHAR, VARIANT } from './logical-type.js';
import { entryType } from './traits.js';
import type { UnionValue, Value, VariantValue } from './value.js';

/** A VARIANT, or the NULL that may stand anywhere in one. */
export type Variant = VariantValue | null;

/** The outermost level of a VARIANT, whichever way its maker chose to type it. */
export type VariantShape =
  | { readonly kind: 'null' }
  | { readonly kind: 'scalar'; readonly type: LogicalType; readonly value: Value }
  | { readonly kind: 'array'; readonly elements: readonly Variant[] }
  | { readonly kind: 'object'; readonly keys: readonly string[]; readonly values: readonly Variant[] };

/** Wraps a value as a VARIANT. A VARIANT stays itself, and a UNION becomes its member. */
export function variantOf(type: LogicalType, value: Value): Variant {
  if (value === null) return null;
  if (type.id === 'VARIANT') return value as VariantValue;
  if (type.id === 'ENUM') return { type: VARCHAR, value: type.labels[value as number] };
  if (type.id !== 'UNION') return { type, value };
  const member = value as UnionValue;
  return variantOf(type.members[member.tag].type, member.value);
}

export function variantArray(elements: readonly Variant[]): VariantValue {
  return { type: listType(VARIANT), value: elements };
}

export function variantObject(keys: readonly string[], values: readonly Variant[]): VariantValue {
  return { type: structType(keys.map((name) => ({ name, type: VARIANT }))), value: values };
}

export function variantShape(variant: Variant): VariantShape {
  if (variant === null || variant.value === null) return { kind: 'null' };
  const { type, value } = variant;
  switch (type.id) {
    case 'VARIANT':
    case 'UNION':
    case 'ENUM':
      return variantShape(variantOf(type, value));
    case 'LIST':
    case 'ARRAY':
      return { kind: 'array', elements: (value as Value[]).map((element) => variantOf(type.element, element)) };
    case 'MAP':
      return variantShape({ type: listType(entryType(type)), value });
    case 'STRUCT':
      return {
        kind: 'object',
        keys: type.fields.map((field) => field.name),
        values: type.fields.map((field, i) => variantOf(field.type, (value as Value[])[i])),
      };
    default:
      return { kind: 'scalar', type, value };
  }
}

/** The value of an object's field, or NULL if it is no object or has no such field. */
export function variantMember(shape: VariantShape, key: string): Variant {
  return shape.kind === 'object' ? (shape.values[shape.keys.indexOf(key)] ?? null) : null;
}
