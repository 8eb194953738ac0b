import { didYouMean } from '../../errors/suggest.js';
import { allOf, conjunctsOf, MIRRORED, TRUE } from '../../plan/build.js';
import type { Comparison, Expression } from '../../plan/expression.js';
import type { AsofJoinPlan, Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import { binderError, placed } from '../errors.js';
import { bindCondition } from '../expression/bind.js';
import { unify } from '../expression/coerce.js';
import { compare } from '../expression/conditions.js';
import { Namespace, type NamedColumn } from '../namespace.js';
import { filter, ONE_ROW } from '../plans.js';
import { columnsRead } from '../references.js';
import { innerScope, type BoundTable, type Scope } from '../scope.js';
import { bindTable } from './bind.js';

interface Matching {
  readonly condition: Expression;
  readonly namespace: Namespace;
}

/** Binds a left-deep chain of joins in a loop. */
export function bindJoins(last: ast.Join, scope: Scope): BoundTable {
  const joins = [last];
  let first = last.left;
  for (; first.kind === 'join' && !first.sample; first = first.left) joins.push(first);
  let table = bindTable(first, scope);
  for (const join of joins.reverse()) {
    try {
      table = bindJoin(join, table, scope);
    } catch (error) {
      throw placed(error, join);
    }
  }
  return table;
}

function bindJoin(node: ast.Join, left: BoundTable, outer: Scope): BoundTable {
  const usage = { used: false };
  const right = bindTable(node.right, { ...innerScope(outer, left.namespace, 'right side of a lateral join'), usage });
  const type = node.type === 'cross' ? 'inner' : node.type;
  if (usage.used && (node.asof || type === 'right' || type === 'full' || type === 'positional')) {
    const join = node.asof ? 'an ASOF' : `a ${type.toUpperCase()}`;
    throw binderError(`The right side of ${join} join cannot read the left side's columns`);
  }
  const scope = innerScope(outer, left.namespace.beside(right.namespace), 'join condition');
  const sides = { left: left.plan, right: right.plan };
  if (type === 'positional') return { plan: { kind: 'positionalJoin', ...sides }, namespace: scope.namespace };

  const using = node.natural ? sharedNames(left.namespace, right.namespace) : node.using;
  const { condition, namespace } = using
    ? matchUsing(using, node, left.namespace, right.namespace, scope)
    : { condition: node.on ? bindCondition(node.on, scope) : TRUE, namespace: scope.namespace };
  let plan: Plan;
  if (node.asof) plan = { kind: 'asofJoin', type, ...sides, ...splitAsof(condition, left.namespace, right.namespace) };
  else if (usage.used && type === 'inner') plan = lateralJoin(left.plan, right.plan, condition);
  else plan = { kind: 'join', type, ...sides, condition, lateral: usage.used || undefined };
  return { plan, namespace: type === 'semi' || type === 'anti' ? left.namespace : namespace };
}

/** UNNEST and table functions run for each input row by nature, so they need no join. */
function lateralJoin(left: Plan, right: Plan, condition: Expression): Plan {
  if ((right.kind === 'unnest' || right.kind === 'tableCall') && right.input === ONE_ROW) {
    return filter({ ...right, input: left }, condition === TRUE ? undefined : condition);
  }
  return { kind: 'join', type: 'inner', left, right, condition, lateral: true };
}

function sharedNames(left: Namespace, right: Namespace): string[] {
  const keys = new Set(right.visible().map((column) => column.key));
  const names = left.visible().flatMap((column) => (keys.has(column.key) ? column.name : []));
  if (names.length === 0)
    throw binderError('The sides of this NATURAL join share no column name; use CROSS JOIN or ON');
  return names;
}

/** Each pair of columns becomes one, in the left column's place. The last of an ASOF join's is its inequality. */
function matchUsing(
  names: readonly string[],
  node: ast.Join,
  left: Namespace,
  right: Namespace,
  scope: Scope,
): Matching {
  const merged = new Map<NamedColumn, NamedColumn | undefined>();
  const conditions = names.map((name, i) => {
    const [a, b] = [usingColumn(name, left, 'left'), usingColumn(name, right, 'right')];
    const expression = mergedValue(node.type, a.expression, b.expression, scope);
    merged.set(a, { ...a, expression, tables: [...a.tables, ...b.tables] }).set(b, undefined);
    return compare(node.asof && i === names.length - 1 ? '>=' : '=', a.expression, b.expression, scope);
  });
  const unqualified = scope.namespace.unqualified.flatMap((column) =>
    merged.has(column) ? (merged.get(column) ?? []) : column,
  );
  return { condition: allOf(conditions), namespace: new Namespace(scope.namespace.qualified, unqualified) };
}

function usingColumn(name: string, namespace: Namespace, side: string): NamedColumn {
  const column = namespace.find(name);
  if (column) return column;
  const suggestion = didYouMean(
    name,
    namespace.visible().map((each) => each.name),
  );
  throw binderError(`Column "${name}" does not exist on the ${side} side of the join${suggestion}`);
}

function mergedValue(type: ast.JoinType, left: Expression, right: Expression, scope: Scope): Expression {
  if (type !== 'full') return type === 'right' ? right : left;
  const operands = unify([left, right], 'combine', scope, 'USING');
  return { kind: 'coalesce', type: operands[0].type, operands };
}

function splitAsof(
  condition: Expression,
  left: Namespace,
  right: Namespace,
): Pick<AsofJoinPlan, 'condition' | 'operator' | 'leftKey' | 'rightKey'> {
  const readsOnly = (side: Expression, own: Namespace, other: Namespace): boolean => {
    const read = columnsRead([side]);
    return own.ownsAny(read) && !other.ownsAny(read);
  };
  const isForward = (each: Comparison): boolean =>
    readsOnly(each.left, left, right) && readsOnly(each.right, right, left);
  const conjuncts = conjunctsOf(condition);
  const inequalities = conjuncts.flatMap((each) => {
    if (each.kind !== 'comparison' || !/^[<>]=?$/.test(each.operator)) return [];
    const mirrored = { ...each, operator: MIRRORED[each.operator], left: each.right, right: each.left };
    return [each, mirrored].filter(isForward).map((oriented) => ({ written: each, oriented }));
  });
  if (inequalities.length !== 1) {
    throw binderError(`An ASOF join needs exactly one inequality between its sides, not ${inequalities.length}`);
  }
  const [{ written, oriented }] = inequalities;
  const others = allOf(conjuncts.filter((each) => each !== written));
  return {
    condition: others,
    operator: oriented.operator as AsofJoinPlan['operator'],
    leftKey: oriented.left,
    rightKey: oriented.right,
  };
}
