import { SmewError } from '../errors/error.js';
import { type LogicalType, sameType, type StructType, type UnionType } from '../types/logical-type.js';
import { typeToString } from '../types/name.js';
import { fieldIndex } from '../types/traits.js';
import type { UnionValue, Value } from '../types/value.js';
import type { CastContext, Conversion } from './conversion.js';
import { implicitCastCost } from './cost.js';

/** Casts to a UNION. The types alone decide the member, so a cast that has none fails before it sees a value. */
export function unionConversion(from: LogicalType, to: LogicalType, context: CastContext): Conversion | undefined {
  if (to.id !== 'UNION') return undefined;
  if (from.id === 'UNION') return unionToUnion(from, to, context);
  if (from.id === 'STRUCT' && spellsOut(from, to)) return structToUnion(from, to, context);
  const tag = chooseMember(from, to);
  const cast = context.part(from, to.members[tag].type);
  return (value: Value) => ({ tag, value: cast(value) });
}

/** The member that every value of a type becomes; `undefined` where that depends on the value. */
export function memberTaking(from: LogicalType, to: UnionType): number | undefined {
  const isWhole =
    ['NULL', 'UNION', 'JSON', 'VARIANT'].includes(from.id) || (from.id === 'STRUCT' && spellsOut(from, to));
  return isWhole ? undefined : chooseMember(from, to);
}

function chooseMember(from: LogicalType, to: UnionType): number {
  const costs = to.members.map(({ type }) => (sameType(from, type) ? -1 : (implicitCastCost(from, type) ?? Infinity)));
  const lowest = Math.min(...costs);
  if (lowest === Infinity) throw impossible(from, to, 'it does not cast implicitly to any of the members');
  if (costs.indexOf(lowest) !== costs.lastIndexOf(lowest)) {
    throw impossible(from, to, 'several members fit equally well. Name one with union_value(name := value)');
  }
  return costs.indexOf(lowest);
}

function unionToUnion(from: UnionType, to: UnionType, context: CastContext): Conversion {
  const targets = from.members.map(({ name, type }) => {
    const tag = fieldIndex(to.members, name);
    if (tag < 0) throw impossible(from, to, `the target has no member "${name}"`);
    return { tag, cast: context.part(type, to.members[tag].type) };
  });
  return ({ tag, value }: UnionValue) => ({ tag: targets[tag].tag, value: targets[tag].cast(value) });
}

/** Whether a struct is a tag followed by the union's members, which is how files store a union. */
function spellsOut({ fields }: StructType, { members }: UnionType): boolean {
  if (fields.length !== members.length + 1 || fields[0].type.id !== 'UTINYINT') return false;
  return members.every(({ name, type }, i) => {
    const field = fields[i + 1];
    return (
      field.name.toLowerCase() === name.toLowerCase() && (sameType(field.type, type) || field.type.id === 'VARCHAR')
    );
  });
}

function structToUnion(from: StructType, to: UnionType, context: CastContext): Conversion {
  const casts = to.members.map((member, i) => context.part(from.fields[i + 1].type, member.type));
  return ([tag, ...values]: readonly Value[]) => {
    if (typeof tag !== 'number' || tag >= casts.length) return undefined;
    return values.some((value, i) => i !== tag && value !== null) ? undefined : { tag, value: casts[tag](values[tag]) };
  };
}

function impossible(from: LogicalType, to: UnionType, reason: string): SmewError {
  return new SmewError('Conversion', `Cannot cast ${typeToString(from)} to ${typeToString(to)}: ${reason}`);
}
