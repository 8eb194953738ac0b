import { findColumn } from '../../catalog/entry.js';
import { evaluateConstant } from '../../compile/interpret.js';
import { SmewError } from '../../errors/error.js';
import type * as ast from '../../sql/ast/index.js';
import type { LogicalType, StructType } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import type { MapEntry, Value } from '../../types/value.js';
import { mentions } from './columns.js';
import type { TableAlteration } from './table-alteration.js';

type FieldAction = ast.AlterAction & { readonly kind: 'addColumn' | 'dropColumn' | 'renameColumn' };

/** A new type, and how a value of the old one that is not NULL becomes one of it. */
interface Remapping {
  readonly type: LogicalType;
  convert(value: readonly Value[]): Value;
}

/** Adds, drops or renames a field of a struct, which may lie within other structs, lists and maps. */
export function alterField(alteration: TableAlteration, action: FieldAction): void {
  const { table } = alteration;
  const [columnName, ...steps] = action.kind === 'addColumn' ? (action.parent ?? []) : action.path.slice(0, -1);
  if (action.kind === 'dropColumn' && action.ifExists && findColumn(table.columns, columnName) < 0) return;
  const { index, name, type, generated } = alteration.column(columnName);
  if (generated || table.columns.some((other) => other.generated && mentions(other.generated, table.name, name))) {
    throw new SmewError('Binder', `Cannot alter the fields of "${name}", which is or feeds a generated column`);
  }
  const remapping = remapWithin(type, steps, (struct) => remapStruct(struct, action, alteration));
  if (!remapping) return;
  const origin = { reads: [index], compute: ([value]: Value[]) => apply(remapping, value) };
  alteration.reshape(
    alteration.withColumn(index, { type: remapping.type }),
    alteration.unchanged().with(index, origin),
  );
}

function apply({ convert }: Remapping, value: Value): Value {
  return value === null ? null : convert(value as readonly Value[]);
}

/** Follows `steps` down to a struct. A list's step is `element`, and a map's are `key` and `value`. */
function remapWithin(
  type: LogicalType,
  steps: readonly string[],
  remap: (struct: StructType) => Remapping | undefined,
): Remapping | undefined {
  const [written, ...rest] = steps;
  if (written === undefined) {
    if (type.id === 'STRUCT') return remap(type);
    throw new SmewError('Binder', `Only a STRUCT has fields to alter, and this is a ${typeToString(type)}`);
  }
  const step = written.toLowerCase();
  if (type.id === 'LIST' && step === 'element') {
    const inner = remapWithin(type.element, rest, remap);
    return (
      inner && { type: { id: 'LIST', element: inner.type }, convert: (list) => list.map((each) => apply(inner, each)) }
    );
  }
  if (type.id === 'MAP' && (step === 'key' || step === 'value')) {
    const inner = remapWithin(type[step], rest, remap);
    const side = step === 'key' ? 0 : 1;
    return (
      inner && {
        type: { id: 'MAP', key: type.key, value: type.value, [step]: inner.type },
        convert: (entries) =>
          (entries as readonly MapEntry[]).map((entry) => entry.with(side, apply(inner, entry[side]))),
      }
    );
  }
  const field = type.id === 'STRUCT' ? findColumn(type.fields, step) : -1;
  if (type.id !== 'STRUCT' || field < 0)
    throw new SmewError('Binder', `${typeToString(type)} has no field named "${written}"`);
  const inner = remapWithin(type.fields[field].type, rest, remap);
  return (
    inner && {
      type: { id: 'STRUCT', fields: type.fields.with(field, { name: type.fields[field].name, type: inner.type }) },
      convert: (values) => values.with(field, apply(inner, values[field])),
    }
  );
}

function remapStruct({ fields }: StructType, action: FieldAction, { binder }: TableAlteration): Remapping | undefined {
  const name = action.kind === 'addColumn' ? action.column.name : action.path[action.path.length - 1];
  const at = findColumn(fields, name);
  if (action.kind === 'addColumn') {
    if (at >= 0 && action.ifNotExists) return undefined;
    if (at >= 0) throw new SmewError('Binder', `The struct already has a field named "${name}"`);
    if (!action.column.type || action.column.generated || action.constraints?.length) {
      throw new SmewError('Binder', 'A field of a struct has a type and a default, and nothing else');
    }
    const type = binder.names.resolveType(action.column.type);
    const value = evaluateConstant(binder.default({ name, type, default: action.column.default }));
    return { type: { id: 'STRUCT', fields: [...fields, { name, type }] }, convert: (values) => [...values, value] };
  }
  if (at < 0 && action.kind === 'dropColumn' && action.ifExists) return undefined;
  if (at < 0) throw new SmewError('Binder', `The struct has no field named "${name}"`);
  if (action.kind === 'dropColumn') {
    if (fields.length === 1) throw new SmewError('Binder', `Cannot drop "${name}", the only field of its struct`);
    return { type: { id: 'STRUCT', fields: fields.toSpliced(at, 1) }, convert: (values) => values.toSpliced(at, 1) };
  }
  if (![-1, at].includes(findColumn(fields, action.to)))
    throw new SmewError('Binder', `The struct already has a field named "${action.to}"`);
  return {
    type: { id: 'STRUCT', fields: fields.with(at, { ...fields[at], name: action.to }) },
    convert: (values) => values,
  };
}
