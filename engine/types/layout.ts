import type { LogicalType } from './logical-type.js';
import { representationOf } from './representation.js';

export const Packing = {
  integer: 0,
  text: 1,
  double: 2,
  float: 3,
  boolean: 4,
  bytes: 5,
  list: 6,
  struct: 7,
  map: 8,
  interval: 9,
  timeWithZone: 10,
  union: 11,
  variant: 12,
} as const;

/** All that the byte form needs of a type. Unlike types, layouts share one shape, which keeps a walk over them fast. */
export interface Layout {
  readonly packing: (typeof Packing)[keyof typeof Packing];
  /** A list's element, a map's entry, a struct's fields or a union's members. */
  readonly parts: readonly Layout[];
}

const layouts = new WeakMap<LogicalType, Layout>();

export function layoutOf(type: LogicalType): Layout {
  let layout = layouts.get(type);
  if (!layout) layouts.set(type, (layout = deriveLayout(type)));
  return layout;
}

function layoutFrom(packing: Layout['packing'], parts: readonly Layout[] = []): Layout {
  return { packing, parts };
}

/** As `layoutOf`, for a type that is used only once. */
export function deriveLayout(type: LogicalType): Layout {
  switch (type.id) {
    case 'BOOLEAN':
      return layoutFrom(Packing.boolean);
    case 'FLOAT':
      return layoutFrom(Packing.float);
    case 'DOUBLE':
      return layoutFrom(Packing.double);
    case 'INTERVAL':
      return layoutFrom(Packing.interval);
    case 'TIMETZ':
      return layoutFrom(Packing.timeWithZone);
    case 'VARIANT':
      return layoutFrom(Packing.variant);
    case 'LIST':
    case 'ARRAY':
      return layoutFrom(Packing.list, [deriveLayout(type.element)]);
    case 'STRUCT':
      return layoutFrom(
        Packing.struct,
        type.fields.map((field) => deriveLayout(field.type)),
      );
    case 'MAP':
      return layoutFrom(Packing.map, [layoutFrom(Packing.struct, [type.key, type.value].map(deriveLayout))]);
    case 'UNION':
      return layoutFrom(
        Packing.union,
        type.members.map((member) => deriveLayout(member.type)),
      );
  }
  const representation = representationOf(type);
  if (representation === 'string') return layoutFrom(Packing.text);
  return layoutFrom(representation === 'bytes' ? Packing.bytes : Packing.integer);
}
