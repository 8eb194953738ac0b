// Splits a VARIANT into the parts that have the types of a schema, and the rest, which stays binary.
import { BLOB, listType, type LogicalType, sameType, structType } from '../../../types/logical-type.js';
import { typeToString } from '../../../types/name.js';
import type { Value } from '../../../types/value.js';
import { type Variant, variantObject, variantShape } from '../../../types/variant.js';
import { optionError } from '../../options.js';
import { VariantEncoder } from './encode.js';

const SHREDDABLE = new Set(
  'BOOLEAN TINYINT SMALLINT INTEGER BIGINT FLOAT DOUBLE DECIMAL DATE TIME TIMESTAMP TIMESTAMP_NS TIMESTAMPTZ BLOB VARCHAR UUID'.split(
    ' ',
  ),
);

/** The type of `typed_value`, for values that are expected to have this type. */
export function shreddedType(type: LogicalType): LogicalType {
  const group = (part: LogicalType): LogicalType =>
    structType([
      { name: 'value', type: BLOB },
      { name: 'typed_value', type: shreddedType(part) },
    ]);
  if (type.id === 'LIST') return listType(group(type.element));
  if (type.id === 'STRUCT')
    return structType(type.fields.map((field) => ({ name: field.name, type: group(field.type) })));
  if (SHREDDABLE.has(type.id)) return type;
  throw optionError(`A VARIANT cannot be shredded as ${typeToString(type)}`);
}

/** Gives `metadata`, `value` and, if there is a type, `typed_value`. */
export function shredder(type: LogicalType | undefined): (variant: Variant) => Value[] {
  return (variant) => {
    const encoder = new VariantEncoder();
    const parts = type ? shred(variant, type, encoder) : [encoder.encode(variant)];
    return [encoder.metadata(), ...parts];
  };
}

function shred(variant: Variant, type: LogicalType, encoder: VariantEncoder): [value: Value, typedValue: Value] {
  const shape = variantShape(variant);
  if (shape.kind === 'scalar' && sameType(shape.type, type)) return [null, shape.value];
  if (shape.kind === 'array' && type.id === 'LIST')
    return [null, shape.elements.map((element) => shred(element, type.element, encoder))];
  if (shape.kind !== 'object' || type.id !== 'STRUCT') return [encoder.encode(variant), null];
  const rest = new Map(shape.keys.map((key, i) => [key, shape.values[i]]));
  const fields = type.fields.map((field): Value => {
    const member = rest.get(field.name);
    if (member === undefined) return [null, null];
    rest.delete(field.name);
    encoder.idOf(field.name);
    return shred(member, field.type, encoder);
  });
  return [rest.size > 0 ? encoder.encode(variantObject([...rest.keys()], [...rest.values()])) : null, fields];
}
