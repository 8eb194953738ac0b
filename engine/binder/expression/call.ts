import { absentError } from '../../errors/absent.js';
import { notImplemented } from '../../errors/error.js';
import { didYouMean } from '../../errors/suggest.js';
import type { ScalarFunction } from '../../functions/record.js';
import { constant } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { isFoldable, isVolatile } from '../../plan/walk-expression.js';
import type * as ast from '../../sql/ast/index.js';
import { listType, VARCHAR } from '../../types/logical-type.js';
import { isNumberLike } from '../../types/representation.js';
import type { AnonymousCall } from '../context.js';
import { binderError, standingError } from '../errors.js';
import { bindMacroCall } from '../macro/expand.js';
import { lastPart } from '../names.js';
import { hasSubquery } from '../references.js';
import { evaluateNow } from '../run.js';
import type { Scope } from '../scope.js';
import { flagSetting } from '../settings.js';
import { bindAggregate, bindGroupingCall } from './aggregate.js';
import { bindAll, bindScalar } from './bind.js';
import { unify } from './coerce.js';
import { collationOf, withCollation } from './collation.js';
import { findColumn, resultName } from './column.js';
import { bindNullIf } from './conditions.js';
import { applyFunction, type ArgumentLabel, type Operand } from './function.js';
import { pendingLambda } from './lambda.js';
import { bindUnnest } from './unnest.js';
import { bindWindow, isWindowOnly } from './window.js';

/** Arguments are passed on the stack. */
const MAXIMUM_ARGUMENTS = 20_000;

/** Calls that are not functions of their arguments' values. */
const SPECIAL_FORMS = new Map<string, (node: ast.Call, scope: Scope) => Expression>([
  ['coalesce', bindCoalesce],
  ['try', bindTry],
  ['alias', bindAliasCall],
  ['grouping', (node, scope) => bindGroupingCall(node, scope)],
  ['unnest', (node, scope) => bindUnnest(node, scope)],
  ['unlist', (node, scope) => bindUnnest(node, scope)],
  ['unpack', refuseUnpack],
]);

export function bindCall(node: ast.Call, scope: Scope): Expression {
  if (node.exportState) throw notImplemented('EXPORT_STATE');
  const name = node.name === '/' && flagSetting(scope, 'integer_division') ? '//' : node.name.toLowerCase();
  const record =
    (node as AnonymousCall).record ?? scope.context.findFunction([...(node.qualifier ?? []), name], 'expression');
  if (!record && node.qualifier) return bindCall(unchained(node, node.qualifier, scope), scope);
  if (record?.kind === 'macro' && isPlainNullIf(node)) return bindNullIf(node, scope);
  if (record?.kind === 'userMacro' || record?.kind === 'macro') return bindMacroCall(record, node, scope);
  if (node.over && (record?.kind === 'aggregate' || isWindowOnly(name))) {
    return bindWindow(node, node.over, record?.kind === 'aggregate' ? record : undefined, scope);
  }
  if (record?.kind === 'aggregate') return bindAggregate(record, node, scope);
  const special = SPECIAL_FORMS.get(name);
  if (special || record) refuseModifiers(node);
  if (special) return special(node, scope);
  if (record?.kind !== 'scalar') throw unknownFunction(node, scope);
  return bindScalarCall(record, node, scope);
}

function hasModifiers({ distinct, filter, orderBy, over, nulls }: ast.Call): boolean {
  return Boolean(distinct || filter || orderBy?.length || over || nulls);
}

function isPlainNullIf(node: ast.Call): boolean {
  return node.name === 'nullif' && node.args.length === 2 && !hasModifiers(node);
}

/** Raises an error for DISTINCT, FILTER and the like on a call that is no aggregate. */
export function refuseModifiers(node: ast.Call): void {
  if (!hasModifiers(node)) return;
  throw binderError(
    `"${node.name}" is not an aggregate, so it takes no DISTINCT, FILTER, ORDER BY, IGNORE NULLS or OVER`,
  );
}

/** `a.f(b)` as `f(a, b)`. */
export function unchained(node: ast.Call, path: ast.QualifiedName, scope: Scope): ast.Call {
  const first: ast.ColumnReference = { kind: 'column', path, offset: node.offset };
  const plain = { ...node, qualifier: undefined };
  const isDefaultSchema = path.length === 1 && path[0].toLowerCase() === 'main' && !findColumn(first, scope);
  return isDefaultSchema ? plain : { ...plain, args: [first, ...node.args] };
}

export function argumentLabels({ args }: ast.Call): ArgumentLabel[] {
  return args.map((each) => ({
    name: each.alias,
    alias: each.alias ?? (each.kind === 'column' ? lastPart(each.path) : undefined),
  }));
}

function bindScalarCall(record: ScalarFunction, node: ast.Call, scope: Scope): Expression {
  const operands: Operand[] = [];
  for (const argument of node.args) {
    const isLambda = argument.kind === 'lambda' && takesLambdaAt(record, operands.length);
    operands.push(isLambda ? pendingLambda(argument, scope) : bindScalar(argument, scope));
  }
  const values = operands.filter((operand) => operand.kind !== 'pendingLambda');
  if (operands.length > MAXIMUM_ARGUMENTS) return longList(record, values, scope);
  const call = applyFunction(record, operands, scope, argumentLabels(node));
  const collation = call.type.id === 'VARCHAR' && values.map(({ type }) => collationOf(type)).find(Boolean);
  return collation ? withCollation(call, collation) : call;
}

/** Only a list of constants may have so many arguments, since it needs no call. */
function longList({ name }: ScalarFunction, operands: readonly Expression[], scope: Scope): Expression {
  if (name !== 'list_value' || !operands.every(isFoldable))
    throw binderError(`A call may have at most ${MAXIMUM_ARGUMENTS} arguments, unless it is a list of constants`);
  const elements = unify(operands, 'combine', scope, 'a list');
  return constant(
    listType(elements[0].type),
    elements.map((element) => evaluateNow(element, scope)),
  );
}

function takesLambdaAt(record: ScalarFunction, index: number): boolean {
  return record.signatures.some(({ parameters }) => Object.values(parameters)[index]?.id === 'LAMBDA');
}

function bindCoalesce(node: ast.Call, scope: Scope): Expression {
  if (node.args.length === 0) throw binderError('COALESCE needs at least one argument');
  const operands = unify(bindAll(node.args, scope), 'combine', scope, 'COALESCE');
  return operands.length === 1 ? operands[0] : { kind: 'coalesce', type: operands[0].type, operands };
}

function bindTry(node: ast.Call, scope: Scope): Expression {
  if (node.args.length !== 1) throw binderError('TRY takes exactly one argument');
  const operand = bindScalar(node.args[0], { ...scope, allowed: 'scalars', clause: 'operand of TRY' });
  if (isVolatile(operand) || hasSubquery(operand))
    throw binderError('TRY cannot hold a volatile function or a subquery');
  // A plain cast of a column can fail only by itself, and a lenient one spares each bad value an exception.
  if (
    operand.kind === 'cast' &&
    operand.operand.kind === 'column' &&
    operand.operand.type.id === 'VARCHAR' &&
    isNumberLike(operand.type)
  )
    return { ...operand, lenient: true };
  return { kind: 'try', type: operand.type, operand };
}

/** `alias(x)`: the call's own alias, or else the name that `x` would have as a column. */
function bindAliasCall(node: ast.Call, scope: Scope): Expression {
  if (node.args.length !== 1) throw binderError('alias takes exactly one argument');
  const [operand] = node.args;
  const bound = bindScalar(operand, scope);
  return constant(VARCHAR, node.alias ?? resultName(operand, bound, scope));
}

function refuseUnpack(): never {
  throw binderError('*COLUMNS and UNPACK can only stand among the arguments of a function or in an IN list');
}

function unknownFunction({ name }: ast.Call, { context }: Scope): Error {
  if (isWindowOnly(name.toLowerCase())) {
    return standingError('Binder', `"${name}" is a window function, so it needs an OVER clause`);
  }
  if (context.findFunction([name], 'table')) {
    return standingError('Binder', `"${name}" is a table function; call it in FROM, as in SELECT * FROM ${name}(...)`);
  }
  const suggestion = didYouMean(name, context.knownNames('expression'));
  return (
    absentError('function', name) ?? standingError('Catalog', `Function with name ${name} does not exist${suggestion}`)
  );
}

export function isAggregateCall(node: ast.Expression, { context }: Scope): boolean {
  return node.kind === 'call' && !node.over && context.findFunction([node.name], 'expression')?.kind === 'aggregate';
}
