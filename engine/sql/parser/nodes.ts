import type {
  Call,
  Cast,
  ColumnReference,
  Expression,
  Not,
  Select,
  StringLiteral,
  TableExpression,
} from '../ast/index.js';

// Builders for the nodes that sugar stands for.

export function call(
  name: string,
  args: readonly Expression[],
  offset: number | undefined,
  syntax?: Call['syntax'],
): Call {
  return { kind: 'call', name, args, syntax, offset };
}

export function castTo(typeName: string, operand: Expression, offset: number): Cast {
  return { kind: 'cast', operand, type: { kind: 'named', name: typeName }, offset };
}

export function negateIf(negated: boolean, operand: Expression, offset: number): Not | Expression {
  return negated ? { kind: 'not', operand, offset } : operand;
}

export function column(name: string, offset: number): ColumnReference {
  return { kind: 'column', path: [name], offset };
}

export function string(value: string, offset: number | undefined): StringLiteral {
  return { kind: 'string', value, offset };
}

export function selectAll(from: TableExpression): Select {
  return { kind: 'select', items: [{ kind: 'star', offset: from.offset }], from, offset: from.offset };
}

/** The members of `(a, b)`, or the expression alone. */
export function rowMembers(expression: Expression): readonly Expression[] {
  return isRow(expression) ? expression.args : [expression];
}

export function isRow(expression: Expression): expression is Call {
  return expression.kind === 'call' && expression.name === 'row' && expression.syntax === 'special';
}

/** A bare word where a setting's value is due stands for its text. */
export function wordAsString(expression: Expression): Expression {
  if (expression.kind !== 'column') return expression;
  return { ...string(expression.path.join('.'), expression.offset), alias: expression.alias };
}
