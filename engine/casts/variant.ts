import { SmewError } from '../errors/error.js';
import { listType, type LogicalType, type MapType, type StructType, VARCHAR, VARIANT } from '../types/logical-type.js';
import { areUnnamed, childTypes, entryType, isNestedType, mapChildTypes } from '../types/traits.js';
import type { MapEntry, Value } from '../types/value.js';
import { type Variant, variantMember, variantOf, type VariantShape, variantShape } from '../types/variant.js';
import type { Cast, CastContext, Conversion } from './conversion.js';
import { mapChecker } from './nested.js';

/** Unlike other nested casts, one from VARIANT fails as a whole when a part does not convert. */
type Reader = (variant: Variant) => Value | undefined;
type ShapeReader = (shape: VariantShape) => Value | undefined;

export function variantConversion(from: LogicalType, to: LogicalType, context: CastContext): Conversion | undefined {
  if (from.id === 'VARIANT') return variantReader(to, context);
  if (to.id !== 'VARIANT') return undefined;
  if (hasUnnamedStruct(from)) {
    throw new SmewError('Conversion', 'Cannot cast an unnamed STRUCT to VARIANT: give its fields names');
  }
  const parsed = withoutJson(from);
  const parse = context.part(from, parsed);
  const held = asArraysAndObjects(parsed);
  return (value: Value) => variantOf(held, parse(value));
}

/** JSON within a value is opened up, as it is when cast on its own. */
function withoutJson(type: LogicalType): LogicalType {
  return type.id === 'JSON' ? VARIANT : mapChildTypes(type, withoutJson);
}

/** A VARIANT knows no ARRAY or MAP. Their values already have the form of the LIST that stands in for them. */
function asArraysAndObjects(type: LogicalType): LogicalType {
  const inner = mapChildTypes(type, asArraysAndObjects);
  if (inner.id === 'ARRAY') return listType(inner.element);
  return inner.id === 'MAP' ? listType(entryType(inner)) : inner;
}

function hasUnnamedStruct(type: LogicalType): boolean {
  return (type.id === 'STRUCT' && areUnnamed(type.fields)) || childTypes(type).some(hasUnnamedStruct);
}

function variantReader(to: LogicalType, context: CastContext): Reader {
  if (to.id === 'VARIANT') return (variant) => variant;
  if (to.id === 'UNION') return (variant) => (variant === null ? null : undefined);
  const readShape = shapeReader(to, context);
  // Most columns hold few types, and values of one type usually share the object that describes it.
  const casts = new WeakMap<LogicalType, Cast>();
  return (variant) => {
    if (variant === null || variant.value === null) return null;
    if (isNestedType(variant.type) && isNestedType(to)) return readShape(variantShape(variant));
    let cast = casts.get(variant.type);
    if (!cast) {
      cast = context.attempt(variant.type, to);
      casts.set(variant.type, cast);
    }
    return cast(variant.value) ?? undefined;
  };
}

function shapeReader(to: LogicalType, context: CastContext): ShapeReader {
  switch (to.id) {
    case 'LIST':
    case 'ARRAY': {
      const read = variantReader(to.element, context);
      return (shape) => {
        if (shape.kind !== 'array' || (to.id === 'ARRAY' && shape.elements.length !== to.size)) return undefined;
        return complete(shape.elements.map(read));
      };
    }
    case 'STRUCT':
      return structReader(to, context);
    case 'MAP':
      return mapReader(to, context);
    default:
      return () => undefined;
  }
}

/** As between structs: names match without regard to case, at least one must, and the other fields are NULL. */
function structReader({ fields }: StructType, context: CastContext): ShapeReader {
  const names = fields.map((field) => field.name.toLowerCase());
  const readers = fields.map((field) => variantReader(field.type, context));
  return (shape) => {
    if (shape.kind !== 'object') return undefined;
    const keys = shape.keys.map((key) => key.toLowerCase());
    if (!names.some((name) => keys.includes(name))) return undefined;
    return complete(names.map((name, i) => readers[i](shape.values[keys.indexOf(name)] ?? null)));
  };
}

/** Reads an object, or an array of `{key, value}` objects, which is what a MAP becomes. */
function mapReader(to: MapType, context: CastContext): ShapeReader {
  const readKey = variantReader(to.key, context);
  const readValue = variantReader(to.value, context);
  const checked = mapChecker(to, context);
  const entry = (key: Variant, value: Variant): Value[] | undefined => complete([readKey(key), readValue(value)]);
  return (shape) => {
    let entries: (Value | undefined)[] = [undefined];
    if (shape.kind === 'object') entries = shape.keys.map((key, i) => entry(variantOf(VARCHAR, key), shape.values[i]));
    if (shape.kind === 'array') {
      entries = shape.elements
        .map(variantShape)
        .map((pair) => entry(variantMember(pair, 'key'), variantMember(pair, 'value')));
    }
    return entries.includes(undefined) ? undefined : checked(entries as MapEntry[]);
  };
}

function complete(parts: (Value | undefined)[]): Value[] | undefined {
  return parts.includes(undefined) ? undefined : (parts as Value[]);
}
