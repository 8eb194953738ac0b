// The option FIELD_IDS, which numbers columns and their parts.
import { castValue } from '../../../casts/cast.js';
import { type Field, INTEGER, type LogicalType } from '../../../types/logical-type.js';
import type { TypedValue, Value } from '../../../types/value.js';
import { indexOfName } from '../../multi-file/columns.js';
import { optionError } from '../../options.js';

export interface FieldIds {
  readonly id?: number;
  readonly children: ReadonlyMap<string, FieldIds>;
}

/** In the struct for a nested column, the key of its own id. */
const OWN_ID = '__duckdb_field_id';

function partsOf(type: LogicalType): readonly Field[] {
  if (type.id === 'LIST' || type.id === 'ARRAY') return [{ name: 'element', type: type.element }];
  if (type.id === 'MAP')
    return [
      { name: 'key', type: type.key },
      { name: 'value', type: type.value },
    ];
  return type.id === 'STRUCT' ? type.fields : [];
}

export function fieldIdsOf(option: TypedValue, columns: readonly Field[]): FieldIds {
  if (typeof option.value === 'string' && option.value.toLowerCase() === 'auto') {
    let next = 0;
    const number = (fields: readonly Field[]): FieldIds['children'] =>
      new Map(fields.map(({ name, type }) => [name, { id: next++, children: number(partsOf(type)) }]));
    return { children: number(columns) };
  }
  if (option.type.id !== 'STRUCT')
    throw optionError(`FIELD_IDS takes 'auto' or a struct, such as {a: 1, b: {${OWN_ID}: 2, c: 3}}`);
  if (option.type.fields.some(({ name }) => name === OWN_ID))
    throw optionError(`${OWN_ID} belongs inside a column's struct`);
  return givenIds(option, columns, new Set());
}

function givenIds(given: TypedValue, parts: readonly Field[], used: Set<number>): FieldIds {
  const children = new Map<string, FieldIds>();
  if (given.type.id !== 'STRUCT') return { id: claim(given, used), children };
  if (indexOfName(parts, OWN_ID) >= 0) throw optionError(`With FIELD_IDS, no column may be named ${OWN_ID}`);
  let id: number | undefined;
  for (const [i, { name, type }] of given.type.fields.entries()) {
    const member = { type, value: (given.value as readonly Value[] | null)?.[i] ?? null };
    const part = parts[indexOfName(parts, name)];
    if (name === OWN_ID) id = claim(member, used);
    else if (part) children.set(part.name, givenIds(member, partsOf(part.type), used));
    else throw optionError(`FIELD_IDS names "${name}", which is not a written column or a part of one`);
  }
  return { id, children };
}

function claim(given: TypedValue, used: Set<number>): number {
  const id = castValue(given, INTEGER) as number | null;
  if (id === null || used.has(id))
    throw optionError(`The ids in FIELD_IDS must differ and not be NULL, but ${id} is among them`);
  used.add(id);
  return id;
}
