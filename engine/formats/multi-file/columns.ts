import { commonType } from '../../casts/implicit.js';
import { type Field, listType, type LogicalType, mapType, sameType, structType } from '../../types/logical-type.js';
import { isIntegerType } from '../../types/representation.js';
import { isNumericType, isTemporalType } from '../../types/traits.js';
import type { TableSource } from '../../vector/source.js';

export function visibleColumns({ columns, hiddenColumns = 0 }: TableSource): readonly Field[] {
  return columns.slice(0, columns.length - hiddenColumns);
}

export function indexOfName(fields: readonly Field[], name: string): number {
  const exact = fields.findIndex((field) => field.name === name);
  return exact >= 0 ? exact : fields.findIndex((field) => field.name.toLowerCase() === name.toLowerCase());
}

/** Every name once, in order of appearance, with a type that holds all of its values. */
export function unionByName(lists: readonly (readonly Field[])[]): Field[] {
  const united = new Map<string, Field>();
  for (const { name, type } of lists.flat()) {
    const known = united.get(name.toLowerCase());
    united.set(name.toLowerCase(), known ? { name: known.name, type: widerType(known.type, type) } : { name, type });
  }
  return [...united.values()];
}

function widerType(a: LogicalType, b: LogicalType): LogicalType {
  if (a.id === 'STRUCT' && b.id === 'STRUCT') return structType(unionByName([a.fields, b.fields]));
  if (a.id === 'LIST' && b.id === 'LIST') return listType(widerType(a.element, b.element));
  if (a.id === 'MAP' && b.id === 'MAP') return mapType(widerType(a.key, b.key), widerType(a.value, b.value));
  return sameType(a, b) ? a : commonType([{ type: a }, { type: b }], 'union');
}

/** Whether a cast could round a value or drop part of it without raising an error. */
export function mayNarrow(from: LogicalType, to: LogicalType): boolean {
  if (from.id === 'LIST' && to.id === 'LIST') return mayNarrow(from.element, to.element);
  if (from.id === 'MAP' && to.id === 'MAP') return mayNarrow(from.key, to.key) || mayNarrow(from.value, to.value);
  if (from.id === 'STRUCT' && to.id === 'STRUCT') {
    return from.fields.some(({ name, type }) => {
      const match = to.fields[indexOfName(to.fields, name)];
      return !match || mayNarrow(type, match.type);
    });
  }
  if (isIntegerType(from) && isIntegerType(to)) return false;
  const isScalar = (type: LogicalType): boolean => isNumericType(type) || isTemporalType(type) || type.id === 'BOOLEAN';
  return isScalar(to) && !sameType(widerType(from, to), to);
}
