import { checkCollation } from '../../functions/text/collation.js';
import { constant } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { VARCHAR, type LogicalType } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import { binderError } from '../errors.js';
import type { Scope } from '../scope.js';
import { textSetting } from '../settings.js';
import { callBuiltin } from './function.js';

const BINARY_COLLATIONS = new Set(['', 'binary', 'c', 'posix']);

export function bindCollate(operand: Expression, collation: string): Expression {
  if (operand.type.id !== 'VARCHAR') {
    throw binderError(`Collations apply to VARCHAR only, not to ${typeToString(operand.type)}`);
  }
  checkCollation(collation);
  return withCollation(operand, collation.toLowerCase());
}

export function withCollation(expression: Expression, collation: string | undefined): Expression {
  if (expression.type.id !== 'VARCHAR' || collation === collationOf(expression.type)) return expression;
  return { ...expression, type: collation ? { id: 'VARCHAR', collation } : VARCHAR };
}

export function collationOf(type: LogicalType): string | undefined {
  return type.id === 'VARCHAR' ? type.collation : undefined;
}

/** The one collation that the operands have among them, if any. */
export function sharedCollation(operands: readonly { readonly type: LogicalType }[]): string | undefined {
  let shared: string | undefined;
  for (const { type } of operands) {
    const collation = collationOf(type)?.toLowerCase();
    if (collation && shared && collation !== shared) {
      throw binderError(`Cannot combine the collations ${shared} and ${collation}; choose one with COLLATE`);
    }
    shared ??= collation;
  }
  return shared;
}

/** What to compare, sort or group in place of a value: the value itself unless a collation applies to it. */
export function collationKey(expression: Expression, scope: Scope): Expression {
  if (expression.type.id !== 'VARCHAR') return expression;
  const collation = expression.type.collation ?? textSetting(scope, 'default_collation');
  if (BINARY_COLLATIONS.has(collation.toLowerCase())) return expression;
  return callBuiltin('collation_key', [withCollation(expression, undefined), constant(VARCHAR, collation)], scope);
}
