import { newColumn } from '../../plan/build.js';
import type { Assignment, Expression } from '../../plan/expression.js';
import { isFoldable } from '../../plan/walk-expression.js';
import type * as ast from '../../sql/ast/index.js';
import { BIGINT, BOOLEAN, listType, NULL, type LogicalType } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import { binderError, placed } from '../errors.js';
import { expressionKey } from '../references.js';
import { evaluateNow } from '../run.js';
import type { Scope } from '../scope.js';
import { fieldAt } from './access.js';
import { bindScalar } from './bind.js';
import { castTo } from './coerce.js';

/** One column that UNNEST gives. It has a name when it is the field of a struct. */
export interface Unnested {
  readonly expression: Expression;
  readonly name?: string;
}

interface UnnestOptions {
  readonly depth: number;
  readonly keepParentNames: boolean;
}

const OPTION_TYPES = new Map([
  ['recursive', BOOLEAN],
  ['max_depth', BIGINT],
  ['keep_parent_names', BOOLEAN],
]);

/** UNNEST within a larger expression. */
export function bindUnnest(node: ast.Call, scope: Scope): Expression {
  const [first] = bindUnnestColumns(node, scope);
  if (first.name === undefined) return first.expression;
  throw binderError('UNNEST of a struct gives several columns, so it must be a whole select item');
}

/** Lists are unnested into rows first, and then structs into columns, as deep as the options say. */
export function bindUnnestColumns(node: ast.Call, scope: Scope): Unnested[] {
  try {
    const { collected } = scope;
    if (!collected || scope.allowed !== 'unnests') throw binderError(`The ${scope.clause} cannot contain UNNEST`);
    if (scope.lambdaParameters.length > 0) throw binderError('A lambda cannot contain UNNEST');
    if (node.args.length === 0) throw binderError('UNNEST needs a list or a struct');
    const options = readOptions(node.args.slice(1), scope);
    let expression = bindScalar(node.args[0], { ...scope, allowed: 'windows', clause: 'argument of UNNEST' });
    const levels =
      expression.type.id === 'STRUCT' ? 0 : Math.min(options.depth, Math.max(1, listDepth(expression.type)));
    for (let level = levels - 1; level >= 0; level--) {
      expression = collectUnnest(asList(expression, scope), (collected.unnests[level] ??= []));
    }
    return flatten({ expression }, { ...options, depth: options.depth - levels }, scope);
  } catch (error) {
    throw placed(error, node);
  }
}

export function asList(operand: Expression, scope: Scope): Expression {
  const { type } = operand;
  if (type.id === 'LIST') return operand;
  if (type.id === 'ARRAY' || type.id === 'NULL') return castTo(operand, listType(elementType(type)), scope);
  throw binderError(`UNNEST applies to lists, and in a select list to structs, but not to ${typeToString(type)}`);
}

export function elementType(type: LogicalType): LogicalType {
  return 'element' in type ? type.element : NULL;
}

function listDepth(type: LogicalType): number {
  return 'element' in type ? 1 + listDepth(type.element) : 0;
}

function collectUnnest(list: Expression, lists: Assignment[]): Expression {
  const key = expressionKey(list);
  const same = lists.find(({ expression }) => expressionKey(expression) === key);
  if (same) return same.column;
  const column = newColumn('unnest', elementType(list.type));
  lists.push({ column, expression: list });
  return column;
}

function flatten(parent: Unnested, options: UnnestOptions, scope: Scope): Unnested[] {
  const { expression } = parent;
  if (options.depth <= 0 || expression.type.id !== 'STRUCT') return [parent];
  return expression.type.fields.flatMap((field, i) => {
    const own = field.name || `element${i + 1}`;
    const name = options.keepParentNames && parent.name && field.name ? `${parent.name}.${own}` : own;
    return flatten(
      { expression: fieldAt(expression, i, scope), name },
      { ...options, depth: options.depth - 1 },
      scope,
    );
  });
}

function readOptions(nodes: readonly ast.Expression[], scope: Scope): UnnestOptions {
  const values = new Map<string, unknown>();
  for (const node of nodes) {
    const name = node.alias?.toLowerCase() ?? '';
    const type = OPTION_TYPES.get(name);
    if (!type)
      throw binderError(`UNNEST takes one value, then the options ${[...OPTION_TYPES.keys()].join(', ')}`, node);
    const value = castTo(bindScalar(node, scope), type, scope);
    if (!isFoldable(value)) throw binderError(`The option ${name} of UNNEST must be a constant`, node);
    values.set(name, evaluateNow(value, scope));
  }
  const depth = Number(values.get('max_depth') ?? (values.get('recursive') ? Infinity : 1));
  if (depth < 1) throw binderError('The max_depth of UNNEST must be at least 1');
  return { depth, keepParentNames: values.get('keep_parent_names') === true };
}
