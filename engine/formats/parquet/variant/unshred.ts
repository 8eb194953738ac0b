// Puts a VARIANT together from its binary form and from the typed columns into which parts of it were shredded.
import type { Value } from '../../../types/value.js';
import { type Variant, variantArray, variantOf, variantShape } from '../../../types/variant.js';
import { Damage } from '../../damage.js';
import type { Shape, StructShape } from '../metadata/schema.js';
import { decodeKeys, decodeVariant, sortedObject } from './decode.js';

/** Gives `undefined` for a field that an object does not have. */
type Rebuilder = (stored: Value, keys: readonly string[]) => Variant | undefined;

export function unshredder(shape: StructShape): (stored: Value) => Variant {
  const metadata = binaryField(shape, 'metadata');
  if (metadata < 0) throw new Damage('a VARIANT has no metadata');
  const rebuild = groupRebuilder(shape);
  let lastMetadata: Value = null;
  let keys: readonly string[] = [];
  return (stored) => {
    const bytes = stored && (stored as readonly Value[])[metadata];
    if (bytes === null) return null;
    // Rows that share an entry of a dictionary page mostly share its array.
    if (bytes !== lastMetadata) keys = decodeKeys((lastMetadata = bytes as Uint8Array));
    return rebuild(stored, keys) ?? null;
  };
}

function binaryField({ fields }: StructShape, name: string): number {
  const index = fields.findIndex((field) => field.name === name);
  if (index >= 0 && fields[index].type.id !== 'BLOB') throw new Damage(`the ${name} of a VARIANT is not binary`);
  return index;
}

/** For a group of `value` and `typed_value`. */
function groupRebuilder(group: Shape): Rebuilder {
  if (group.kind === 'leaf' || group.kind === 'list') throw new Damage('a VARIANT is shredded in an unknown way');
  const valueAt = binaryField(group, 'value');
  const typedAt = group.fields.findIndex((field) => field.name === 'typed_value');
  const rebuildTyped = typedAt < 0 ? undefined : typedRebuilder(group.fields[typedAt]);
  return (stored, keys) => {
    const fields = (stored ?? []) as readonly Value[];
    const bytes = fields[valueAt] as Uint8Array | null | undefined;
    const rest = bytes ? decodeVariant(bytes, keys) : undefined;
    if (!rebuildTyped || (fields[typedAt] ?? null) === null) return rest;
    const typed = rebuildTyped(fields[typedAt], keys) ?? null;
    return rest === undefined ? typed : mergeObjects(typed, rest);
  };
}

function typedRebuilder(shape: Shape): Rebuilder {
  if (shape.kind === 'leaf') return (stored) => variantOf(shape.type, stored);
  if (shape.kind === 'list') {
    const rebuild = groupRebuilder(shape.item);
    return (stored, keys) => variantArray((stored as readonly Value[]).map((item) => rebuild(item, keys) ?? null));
  }
  const rebuilders = shape.fields.map(groupRebuilder);
  const names = shape.fields.map((field) => field.element.name);
  return (stored, keys) => {
    const values = rebuilders.map((rebuild, i) => rebuild((stored as readonly Value[])[i], keys));
    return sortedObject(
      names.filter((_, i) => values[i] !== undefined),
      values.filter((value) => value !== undefined),
    );
  };
}

function mergeObjects(shredded: Variant, rest: Variant): Variant {
  const [first, second] = [variantShape(shredded), variantShape(rest)];
  if (first.kind !== 'object' || second.kind !== 'object')
    throw new Damage('a VARIANT that is no object has both a value and a typed value');
  const isNew = (_: unknown, i: number): boolean => !first.keys.includes(second.keys[i]);
  return sortedObject([...first.keys, ...second.keys.filter(isNew)], [...first.values, ...second.values.filter(isNew)]);
}
