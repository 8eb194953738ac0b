import { castFunction } from '../../casts/cast.js';
import { commonType, type Operand, type Purpose } from '../../casts/implicit.js';
import { constant } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { INTEGER, sameType, type Field, type LogicalType } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import { isIntegerType } from '../../types/representation.js';
import { binderError } from '../errors.js';
import type { Scope } from '../scope.js';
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
  return { kind: 'cast', type, operand, lenient, timeZone };
}

/** What the rules of implicit casting need to know of an expression. Constants of text and integers are literals. */
export function operandOf(expression: Expression): Operand {
  const { type } = expression;
  if (expression.kind !== 'constant' || expression.value === null) return { type };
  const isText = type.id === 'VARCHAR' && !type.collation;
  const form = isText ? 'stringLiteral' : isIntegerType(type) ? 'integerLiteral' : undefined;
  return { type, form, constant: () => expression.value };
}

/** `place` names the construct in errors. */
export function commonTypeOf(expressions: readonly Expression[], purpose: Purpose, place: string): LogicalType {
  const first = expressions[0].type;
  if (expressions.every(({ type }) => type === first)) return first;
  const type = commonType(expressions.map(operandOf), purpose);
  if (!type) {
    const names = new Set(expressions.flatMap((each) => (each.type.id === 'NULL' ? [] : typeToString(each.type))));
    throw binderError(`Cannot mix values of type ${[...names].join(' and ')} in ${place}; add an explicit cast`);
  }
  const collation = type.id === 'VARCHAR' && sharedCollation(expressions);
  return collation ? { id: 'VARCHAR', collation } : type;
}

/** The expressions, cast to their common type. */
export function unify(expressions: readonly Expression[], purpose: Purpose, scope: Scope, place: string): Expression[] {
  const type = commonTypeOf(expressions, purpose, place);
  return expressions.map((expression) => castTo(expression, type, scope));
}

/** The type with INTEGER wherever it has the type of an untyped NULL. */
export function withoutNullType(type: LogicalType): LogicalType {
  const settled = (fields: readonly Field[]): Field[] => fields.map((each) => ({ ...each, type: withoutNullType(each.type) }));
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
