import { SmewError } from '../engine/errors/error.js';
import type * as ast from '../engine/sql/ast/index.js';
import { checkName } from './options.js';

/** A name, which is never parsed; or its parts: `['sales', 'orders']`, `['archive', 'sales', 'orders']`. */
export type TableName = string | readonly string[];

/** @internal */
export function qualifiedName(name: TableName): ast.QualifiedName {
  const parts: readonly unknown[] = Array.isArray(name) ? name : [name];
  if (parts.length >= 1 && parts.length <= 3) return parts.map((part) => checkName("A table's name", part));
  throw new SmewError('InvalidInput', `A table's name has one to three parts, not ${parts.length}`);
}
