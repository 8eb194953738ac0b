import { castFunction } from '../../casts/cast.js';
import { SmewError } from '../../errors/error.js';
import { type Field, type LogicalType, NULL, sameType } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import { fieldIndex } from '../../types/traits.js';
import type { TypedValue, Value } from '../../types/value.js';
import { ANY, type Binding, type CallSite, type FunctionRecord } from '../record.js';
import { constantArgument, type List } from './arguments.js';

/** How one value is made from another: by a cast, or part by part. */
interface Remap {
  readonly from: LogicalType;
  readonly to: LogicalType;
  readonly parts?: readonly Part[];
}

type Part = { readonly constant: Value } | { readonly source: number; readonly remap: Remap };

const NOTHING: TypedValue = { type: NULL, value: null };

function refuse(problem: string): never {
  throw new SmewError('Binder', `remap_struct ${problem}`);
}

function partsOf(type: LogicalType): readonly Field[] {
  if (type.id === 'LIST') return [{ name: 'list', type: type.element }];
  if (type.id === 'MAP')
    return [
      { name: 'key', type: type.key },
      { name: 'value', type: type.value },
    ];
  if (type.id === 'STRUCT' && type.fields[0].name !== '') return type.fields;
  return refuse(`takes named structs, lists and maps, not ${typeToString(type)}`);
}

/** The fields of a constant struct, each of which must name one of `targets`, by that target's position. */
function byTarget({ type, value }: TypedValue, targets: readonly Field[]): Map<number, TypedValue> {
  if (value === null) return new Map();
  if (type.id !== 'STRUCT') refuse('takes its mapping and its defaults as structs');
  return new Map(
    type.fields.map((field, i) => {
      const target = fieldIndex(targets, field.name);
      if (target < 0) refuse(`has no target field "${field.name}"`);
      return [target, { type: field.type, value: (value as List)[i] }];
    }),
  );
}

function defaultPart(target: Field, given: TypedValue | undefined): Part {
  if (!given) refuse(`has neither a mapping nor a default for "${target.name}"`);
  if (!sameType(given.type, target.type))
    refuse(`needs a default of type ${typeToString(target.type)} for "${target.name}"`);
  return { constant: given.value };
}

/** A mapping is the name of a source part, or a pair of that name and the mapping of its own parts. */
function mappedPart(
  sources: readonly Field[],
  target: Field,
  mapping: TypedValue,
  defaults: TypedValue | undefined,
): Part {
  const inner = mapping.type.id === 'STRUCT' ? mapping.type.fields[1]?.type : undefined;
  const [name, value] = inner && mapping.value ? (mapping.value as List) : [mapping.value];
  const source = typeof name === 'string' ? fieldIndex(sources, name) : -1;
  if (source < 0) refuse(`has no source field "${String(name)}"`);
  const from = sources[source].type;
  if (inner) {
    if (defaults?.value === null) refuse(`needs a struct of defaults for "${target.name}"`);
    return { source, remap: planRemap(from, target.type, { type: inner, value }, defaults ?? NOTHING) };
  }
  if (defaults) refuse(`has both a mapping and a default for "${target.name}"`);
  const shapes = [from.id, target.type.id].filter((id) => id === 'LIST' || id === 'MAP' || id === 'STRUCT');
  if (shapes.length === 2) checkShapes(from, target.type);
  return { source, remap: { from, to: target.type } };
}

function checkShapes(from: LogicalType, to: LogicalType): void {
  if (from.id !== to.id) refuse(`cannot turn ${typeToString(from)} into ${typeToString(to)}`);
}

function planRemap(from: LogicalType, to: LogicalType, mapping: TypedValue, defaults: TypedValue): Remap {
  const [sources, targets] = [partsOf(from), partsOf(to)];
  checkShapes(from, to);
  const [mapped, defaulted] = [byTarget(mapping, targets), byTarget(defaults, targets)];
  const parts = targets.map((target, i) => {
    const own = mapped.get(i);
    return own ? mappedPart(sources, target, own, defaulted.get(i)) : defaultPart(target, defaulted.get(i));
  });
  return { from, to, parts };
}

function bindRemap(call: CallSite): Binding {
  const [from, to] = call.types;
  const [mapping, defaults] = ['mapping', 'struct of defaults'].map((role, i) => {
    const type = call.types[i + 2];
    return { type, value: constantArgument(call, i + 2, type, role) };
  });
  return { returns: to, data: planRemap(from, to, mapping, defaults) };
}

function remapper({ from, to, parts }: Remap): (value: Value) => Value {
  const convert = parts ? partwise(from, parts) : castFunction(from, to);
  return (value) => (value === null ? null : convert(value));
}

function partwise(from: LogicalType, parts: readonly Part[]): (value: Value) => Value {
  const readers = parts.map((part): ((sources: List) => Value) => {
    if ('constant' in part) return () => part.constant;
    const convert = remapper(part.remap);
    return (sources) => convert(sources[part.source]);
  });
  const rebuild = (sources: Value): List => readers.map((read) => read(sources as List));
  if (from.id === 'LIST') return (list) => (list as List).map((element) => readers[0]([element]));
  return from.id === 'MAP' ? (entries) => (entries as List).map(rebuild) : rebuild;
}

export const remapFunction: FunctionRecord = {
  kind: 'scalar',
  name: 'remap_struct',
  description:
    "A struct in the target's type, with each field taken from the one that the mapping names, or a default.",
  example: "remap_struct({a: 4}, NULL::STRUCT(kg DOUBLE, kind VARCHAR), {kg: 'a'}, {kind: 'cat'})",
  signatures: [
    {
      parameters: { struct: ANY, target: ANY, mapping: ANY, defaults: ANY },
      returns: ANY,
      handlesNulls: true,
      bind: bindRemap,
      prepare: (call) => remapper(call.data as Remap),
    },
  ],
};
