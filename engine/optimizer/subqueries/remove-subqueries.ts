import { notImplemented } from '../../errors/error.js';
import { conjunctsOf, newColumn, TRUE } from '../../plan/build.js';
import type { Expression, Subquery } from '../../plan/expression.js';
import { expressionsOf, mapExpressions } from '../../plan/node-parts.js';
import { outputOf } from '../../plan/output.js';
import type { AsofJoinPlan, FilterPlan, JoinPlan, Plan } from '../../plan/plan.js';
import { mapChildren, someExpression } from '../../plan/walk-expression.js';
import { inputsOf, nodesOf, transformUp, withInputs } from '../../plan/walk-plan.js';
import { BOOLEAN } from '../../types/logical-type.js';
import { type ColumnSet, outputIds, partition, readsAny } from '../analysis/columns.js';
import { copyPlan } from '../copy.js';
import { filter, join, project, select } from '../nodes.js';
import { decorrelate } from './decorrelate.js';
import { valuesAsUnion } from './values-as-union.js';

/**
 * Turns every subquery and lateral join into plain joins, innermost first.
 *
 *     SELECT (SELECT y FROM s WHERE s.k = t.k) FROM t     =>  t SINGLE JOIN s ON s.k = t.k
 *     SELECT x IN (SELECT y FROM s) FROM t                =>  t MARK JOIN s, testing x = y
 *     FROM t WHERE x IN (SELECT y FROM s)                 =>  t SEMI JOIN s ON x = y
 *     FROM t WHERE NOT EXISTS (FROM s WHERE s.k = t.k)    =>  t ANTI JOIN s ON s.k = t.k
 *
 * Always correct. NOT IN stays a mark join, since a NULL among the values makes it NULL and not TRUE.
 */
export function removeSubqueries(plan: Plan): Plan {
  if (!nodesOf(plan).some(isDependent)) return plan;
  // In a copy, no column is declared on both sides of the joins that are about to be made.
  const copy = copyPlan(plan);
  const results = outputOf(copy);
  const assignments = outputOf(plan).map((column, i) => ({ column, expression: results[i] }));
  return project(flatten(copy), assignments);
}

/** Whether a node has a subquery or is a lateral join. */
export function isDependent(node: Plan): boolean {
  return (node.kind === 'join' && node.lateral) || expressionsOf(node).some(hasSubquery);
}

function hasSubquery(expression: Expression): boolean {
  return someExpression(expression, (each) => each.kind === 'subquery');
}

function flatten(plan: Plan): Plan {
  return transformUp(plan, (node) => (isDependent(node) ? select(flattenNode(node), outputOf(node)) : node));
}

/** Gives at least the node's columns. Its inputs are already flat. */
function flattenNode(node: Plan): Plan {
  switch (node.kind) {
    case 'filter':
      return flattenFilter(node);
    case 'values':
      return flatten(valuesAsUnion(node));
    case 'join':
    case 'asofJoin':
      return flattenJoin(node);
    default: {
      const rows = new OuterRows(inputsOf(node)[0]);
      const rewritten = mapExpressions(node, (expression) => rows.lift(expression));
      return withInputs(rewritten, [rows.plan]);
    }
  }
}

function flattenFilter({ input, condition }: FilterPlan): Plan {
  const [dependent, plain] = partition(conjunctsOf(condition), hasSubquery);
  const rows = new OuterRows(filter(input, plain));
  for (const conjunct of dependent) rows.keepWhere(conjunct);
  return rows.plan;
}

function flattenJoin(node: JoinPlan | AsofJoinPlan): Plan {
  if (!expressionsOf(node).some(hasSubquery)) return node.kind === 'join' ? decorrelate(node) : node;
  if (node.kind === 'join' && node.type === 'inner') {
    const pairs = node.lateral ? decorrelate({ ...node, condition: TRUE }) : join('inner', node.left, node.right, []);
    return flattenFilter({ kind: 'filter', input: pairs, condition: node.condition });
  }
  const sided = node.kind === 'join' && node.lateral ? undefined : liftOntoSides(node);
  if (sided) return sided;
  if (node.kind === 'asofJoin' || node.type === 'full') {
    throw notImplemented('A subquery over both sides in the condition of a FULL or ASOF join');
  }
  const [left, right] = node.type === 'right' ? [node.right, node.left] : [node.left, node.right];
  const matches = flattenFilter({ kind: 'filter', input: right, condition: node.condition });
  return decorrelate(join(node.type === 'right' ? 'left' : node.type, left, matches, []));
}

/** Computes each subquery of a join's condition beside the one side that it reads; gives up if one reads both. */
function liftOntoSides(node: JoinPlan | AsofJoinPlan): Plan | undefined {
  const [leftIds, rightIds] = [outputIds(node.left), outputIds(node.right)];
  const readsBoth = (each: Expression): boolean =>
    each.kind === 'subquery' && dependsOn(each, leftIds) && dependsOn(each, rightIds);
  if (expressionsOf(node).some((expression) => someExpression(expression, readsBoth))) return undefined;
  const [left, right] = [new OuterRows(node.left), new OuterRows(node.right)];
  const lift = (expression: Expression, usual: OuterRows): Expression => {
    if (expression.kind !== 'subquery') return mapChildren(expression, (child) => lift(child, usual));
    if (dependsOn(expression, leftIds)) return left.lift(expression);
    return (dependsOn(expression, rightIds) ? right : usual).lift(expression);
  };
  const isLeftKey = (expression: Expression): boolean => node.kind === 'asofJoin' && expression === node.leftKey;
  const rewritten = mapExpressions(node, (expression) => lift(expression, isLeftKey(expression) ? left : right));
  return withInputs(rewritten, [left.plan, right.plan]);
}

/** Like `readsAny`, but also looks into subqueries. */
function dependsOn(expression: Expression, columns: ColumnSet): boolean {
  const inPlan = (each: Expression): boolean =>
    each.kind === 'subquery' &&
    nodesOf(each.plan).some((node) => expressionsOf(node).some((inner) => dependsOn(inner, columns)));
  return readsAny(expression, columns) || someExpression(expression, inPlan);
}

/** The rows for which subqueries are evaluated. Each subquery adds a join to `plan`. */
class OuterRows {
  readonly #results = new Map<Subquery, Expression>();

  constructor(public plan: Plan) {}

  /** The expression with a column of `plan` in place of each subquery. */
  lift(expression: Expression): Expression {
    if (expression.kind !== 'subquery') return mapChildren(expression, (child) => this.lift(child));
    const result = this.#results.get(expression) ?? this.#attach(expression);
    this.#results.set(expression, result);
    return result;
  }

  keepWhere(condition: Expression): void {
    const negated = condition.kind === 'not';
    const subquery = negated ? condition.operand : condition;
    if (subquery.kind === 'subquery' && (subquery.form === 'exists' || (subquery.form === 'any' && !negated))) {
      const tests = subquery.test ? [this.lift(subquery.test)] : [];
      this.plan = decorrelate(join(negated ? 'anti' : 'semi', this.plan, innerPlan(subquery), tests));
    } else {
      const lifted = this.lift(condition);
      this.plan = filter(this.plan, [lifted]);
    }
  }

  #attach(subquery: Subquery): Expression {
    const inner = innerPlan(subquery);
    if (subquery.form === 'scalar') {
      this.plan = decorrelate(join('single', this.plan, inner, []));
      return outputOf(inner)[0];
    }
    const mark = { column: newColumn(subquery.form, BOOLEAN), test: subquery.test && this.lift(subquery.test) };
    this.plan = decorrelate({ ...join('mark', this.plan, inner, []), mark });
    return mark.column;
  }
}

function innerPlan({ form, plan }: Subquery): Plan {
  let inner = plan;
  while (form === 'exists' && 'input' in inner && isEmptyOnlyWithInput(inner)) inner = inner.input;
  return flatten(inner);
}

/** Whether the node gives rows exactly when its input does, so that EXISTS can look past it. */
function isEmptyOnlyWithInput(node: Plan): boolean {
  if (node.kind === 'limit') return node.limit >= 1 && node.offset === 0 && !node.percent;
  if (node.kind === 'aggregate') return node.groups.length > 0 && !node.groupingSets;
  return node.kind === 'project' || node.kind === 'window' || (node.kind === 'sort' && node.limit === undefined);
}
