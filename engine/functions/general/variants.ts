import { SmewError } from '../../errors/error.js';
import { type TypeId, UINTEGER, VARCHAR, VARIANT } from '../../types/logical-type.js';
import { isIntegerType } from '../../types/representation.js';
import { bitWidthOf, isUnsignedType } from '../../types/traits.js';
import { sortedEntries } from '../../types/variant-order.js';
import { type Variant, variantArray, variantMember, variantObject, variantShape } from '../../types/variant.js';
import type { Binding, CallSite, FunctionRecord } from '../record.js';

/** Where a VARIANT's name for a type is not the SQL name. The spelling of MILIS is DuckDB's. */
const TYPE_NAMES: Partial<Record<TypeId, string>> = {
  JSON: 'VARCHAR',
  BIT: 'BITSTRING',
  TIME: 'TIME_MICROS',
  TIME_NS: 'TIME_NANOS',
  TIMETZ: 'TIME_MICROS_TZ',
  TIMESTAMP_S: 'TIMESTAMP_SEC',
  TIMESTAMP_MS: 'TIMESTAMP_MILIS',
  TIMESTAMP: 'TIMESTAMP_MICROS',
  TIMESTAMP_NS: 'TIMESTAMP_NANOS',
  TIMESTAMPTZ: 'TIMESTAMP_MICROS_TZ',
};

function variantTypeName(variant: Variant): string {
  const shape = variantShape(variant);
  if (shape.kind === 'null') return 'VARIANT_NULL';
  if (shape.kind === 'array') return `ARRAY(${shape.elements.length})`;
  if (shape.kind === 'object') return `OBJECT(${shape.keys.join(', ')})`;
  const { type, value } = shape;
  if (type.id === 'BOOLEAN') return value ? 'BOOL_TRUE' : 'BOOL_FALSE';
  if (type.id === 'DECIMAL') return `DECIMAL(${type.width}, ${type.scale})`;
  if (isIntegerType(type)) return `${isUnsignedType(type) ? 'UINT' : 'INT'}${bitWidthOf(type)}`;
  return TYPE_NAMES[type.id] ?? type.id;
}

function bindIndex({ arguments: [, index] }: CallSite): Binding {
  if (index.constant() === 0) throw new SmewError('Binder', 'The elements of a VARIANT array count from 1, not 0');
  return {};
}

function element(variant: Variant, index: number): Variant {
  const shape = variantShape(variant);
  return shape.kind === 'array' ? (shape.elements[index - 1] ?? null) : null;
}

function normalize(variant: Variant): Variant {
  const shape = variantShape(variant);
  if (shape.kind === 'array') return variantArray(shape.elements.map(normalize));
  if (shape.kind !== 'object') return variant;
  const entries = sortedEntries(shape.keys, shape.values);
  return variantObject(
    entries.map(([key]) => key),
    entries.map(([, value]) => normalize(value)),
  );
}

export const variantFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'variant_typeof',
    description: 'Names the type of the value that a VARIANT holds.',
    example: 'variant_typeof({a: 42}::VARIANT)',
    signatures: [{ parameters: { variant: VARIANT }, returns: VARCHAR, handlesNulls: true, evaluate: variantTypeName }],
  },
  {
    kind: 'scalar',
    name: 'variant_extract',
    description:
      "Gives an object's field or an array's element (from 1), or NULL; also `variant.key` and `variant[1]`.",
    example: "variant_extract({a: 42}::VARIANT, 'a')",
    signatures: [
      {
        parameters: { variant: VARIANT, key: VARCHAR },
        returns: VARIANT,
        evaluate: (variant: Variant, key: string) => variantMember(variantShape(variant), key),
      },
      { parameters: { variant: VARIANT, index: UINTEGER }, returns: VARIANT, bind: bindIndex, evaluate: element },
    ],
  },
  {
    kind: 'scalar',
    name: 'variant_normalize',
    description: 'Sorts the keys of every object in a VARIANT.',
    example: 'variant_normalize({b: 1, a: 2}::VARIANT)',
    signatures: [{ parameters: { variant: VARIANT }, returns: VARIANT, evaluate: normalize }],
  },
];
