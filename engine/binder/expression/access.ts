import { constant } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import type * as ast from '../../sql/ast/index.js';
import { INTEGER, listType, VARCHAR, type TypeId } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import { binderError } from '../errors.js';
import type { Scope } from '../scope.js';
import { bindScalar, NULL_CONSTANT } from './bind.js';
import { literal } from './coerce.js';
import { callBuiltin } from './function.js';

const EXTRACTORS: Partial<Record<TypeId, string>> = {
  STRUCT: 'struct_extract',
  UNION: 'union_extract',
  MAP: 'map_extract_value',
  JSON: 'json_extract',
  VARIANT: 'variant_extract',
};

/** How `array_slice` is told that a bound was left out. */
const OPEN_BOUND = constant(listType(INTEGER), []);

export function fieldOf(operand: Expression, name: string, scope: Scope): Expression {
  const { type } = operand;
  if (type.id === 'NULL') return NULL_CONSTANT;
  const extractor = EXTRACTORS[type.id];
  if (!extractor) {
    throw binderError(
      `Cannot extract field "${name}" from ${typeToString(type)}: it is not a struct, union, map or JSON`,
    );
  }
  return callBuiltin(
    extractor,
    [operand, literal({ type: VARCHAR, value: type.id === 'JSON' ? jsonPath(name) : name })],
    scope,
  );
}

/** The field of a struct at a position counted from 0. */
export function fieldAt(struct: Expression, index: number, scope: Scope): Expression {
  const name = struct.type.id === 'STRUCT' ? struct.type.fields[index].name : '';
  return callBuiltin('struct_extract', [struct, name ? constant(VARCHAR, name) : constant(INTEGER, index + 1)], scope);
}

export function bindSubscript(node: ast.Subscript, scope: Scope): Expression {
  const operand = bindScalar(node.operand, scope);
  const index = bindScalar(node.index, scope);
  if (operand.type.id === 'JSON' && node.index.kind === 'string') return fieldOf(operand, node.index.value, scope);
  return callBuiltin(EXTRACTORS[operand.type.id] ?? 'array_extract', [operand, index], scope);
}

export function bindSlice(node: ast.Slice, scope: Scope): Expression {
  const parts = [node.operand, node.begin, node.end, ...(node.step ? [node.step] : [])];
  const bound = parts.map((part) => (part ? bindScalar(part, scope) : OPEN_BOUND));
  if (bound.slice(1).some((part) => part !== OPEN_BOUND && part.type.id === 'LIST')) {
    throw binderError('The bounds of a slice must be whole numbers');
  }
  return callBuiltin('array_slice', bound, scope);
}

function jsonPath(key: string): string {
  return `$."${key.replace(/["\\]/g, '\\$&')}"`;
}
