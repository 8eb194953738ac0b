import { castFunction } from '../../casts/cast.js';
import { commonType, type Operand, type Purpose } from '../../casts/implicit.js';
import { memberTaking } from '../../casts/union.js';
import { constant } from '../../plan/build.js';
import type { Constant, Expression } from '../../plan/expression.js';
import { INTEGER, sameType, type Field, type LogicalType } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import { isIntegerType } from '../../types/representation.js';
import type { TypedValue } from '../../types/value.js';
import { binderError } from '../errors.js';
import type { Scope } from '../scope.js';
import { flagSetting } from '../settings.js';
import { collationOf, sharedCollation, withCollation } from './collation.js';

export function castTo(operand: Expression, type: LogicalType, scope: Scope, lenient?: boolean): Expression {
  if (sameType(operand.type, type)) {
    if (operand.type.alias !== type.alias) return { ...operand, type };
    return withCollation(operand, collationOf(type) ?? collationOf(operand.type));
  }
  if (operand.kind === 'constant' && operand.type.id === 'NULL') return constant(type, null);
  const { timeZone } = scope.context.session;
  // Nested types that cannot be matched up are an error now, even if no row is ever cast.
  if (isNested(operand.type) || isNested(type)) castFunction(operand.type, type, { timeZone });
  if (dependsOnZone(operand.type, type) && flagSetting(scope, 'disable_timestamptz_casts')) {
    const types = `${typeToString(operand.type)} to ${typeToString(type)}`;
    throw binderError(`The setting disable_timestamptz_casts refuses a cast from ${types}; use AT TIME ZONE`);
  }
  const cast: Expression = { kind: 'cast', type, operand, lenient, timeZone };
  const tag = type.id === 'UNION' && !lenient ? memberTaking(operand.type, type) : undefined;
  // A NULL that has a type becomes that member of the union, holding NULL.
  return tag === undefined ? cast : { kind: 'coalesce', type, operands: [cast, constant(type, { tag, value: null })] };
}

function dependsOnZone(from: LogicalType, to: LogicalType): boolean {
  const isLocal = ({ id }: LogicalType): boolean =>
    id === 'DATE' || (id.startsWith('TIMESTAMP') && id !== 'TIMESTAMPTZ');
  return (from.id === 'TIMESTAMPTZ' && isLocal(to)) || (to.id === 'TIMESTAMPTZ' && isLocal(from));
}

/** Text or an integer that was given no type, and so casts more freely than other values of its type. */
interface Literal extends Constant {
  readonly literal: true;
}

export function literal({ type, value }: TypedValue): Constant | Literal {
  const isLiteral = value !== null && (type.id === 'VARCHAR' || isIntegerType(type));
  return isLiteral ? { kind: 'constant', type, value, literal: true } : constant(type, value);
}

export function isLiteral(expression: Expression): expression is Literal {
  return 'literal' in expression;
}

/** What the rules of implicit casting need to know of an expression. */
export function operandOf(expression: Expression): Operand {
  const { type } = expression;
  if (!isLiteral(expression) || collationOf(type)) return { type };
  return { type, form: type.id === 'VARCHAR' ? 'stringLiteral' : 'integerLiteral', constant: () => expression.value };
}

export function underSettings<Each extends Operand>(operands: Each[], scope: Scope): Each[] {
  return flagSetting(scope, 'old_implicit_casting')
    ? operands.map((each) => ({ ...each, castsToText: true }))
    : operands;
}

/** A cast that was written out, after which a literal has its type like any other value. */
export function explicitCast(operand: Expression, type: LogicalType, scope: Scope, lenient?: boolean): Expression {
  return castTo(isLiteral(operand) ? constant(operand.type, operand.value) : operand, type, scope, lenient);
}

/** `place` names the construct in errors. */
export function commonTypeOf(
  expressions: readonly Expression[],
  purpose: Purpose,
  scope: Scope,
  place: string,
): LogicalType {
  const first = expressions[0].type;
  if (expressions.every(({ type }) => type === first)) return first;
  const type = commonType(underSettings(expressions.map(operandOf), scope), purpose);
  if (!type) {
    const names = new Set(expressions.flatMap((each) => (each.type.id === 'NULL' ? [] : typeToString(each.type))));
    throw binderError(`Cannot mix values of type ${[...names].join(' and ')} in ${place}; add an explicit cast`);
  }
  const collation = type.id === 'VARCHAR' && sharedCollation(expressions);
  return collation ? { id: 'VARCHAR', collation } : type;
}

/** The expressions, cast to their common type. */
export function unify(expressions: readonly Expression[], purpose: Purpose, scope: Scope, place: string): Expression[] {
  const type = commonTypeOf(expressions, purpose, scope, place);
  return expressions.map((expression) => castTo(expression, type, scope));
}

/** The type with INTEGER wherever it has the type of an untyped NULL. */
export function withoutNullType(type: LogicalType): LogicalType {
  const settled = (fields: readonly Field[]): Field[] =>
    fields.map((each) => ({ ...each, type: withoutNullType(each.type) }));
  switch (type.id) {
    case 'NULL':
      return INTEGER;
    case 'LIST':
    case 'ARRAY':
      return { ...type, element: withoutNullType(type.element) };
    case 'MAP':
      return { ...type, key: withoutNullType(type.key), value: withoutNullType(type.value) };
    case 'STRUCT':
      return { ...type, fields: settled(type.fields) };
    case 'UNION':
      return { ...type, members: settled(type.members) };
    default:
      return type;
  }
}

function isNested(type: LogicalType): boolean {
  return 'element' in type || type.id === 'STRUCT' || type.id === 'MAP' || type.id === 'UNION';
}
