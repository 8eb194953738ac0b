import type { Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import type { Plan, ScanPlan } from '../../plan/plan.js';
import { mapChildren } from '../../plan/walk-expression.js';
import { inputsOf, nodesOf } from '../../plan/walk-plan.js';
import { mapExpressions } from '../../plan/node-parts.js';
import { callKey, expressionKey, serialOf } from './identity.js';

/**
 * For each aggregate whose input can be compared with others, a number that it shares with those that group the same
 * rows, with the same columns in the same order, by the same keys.
 */
export function shapeKeys(root: Plan): Map<Plan, number> {
  const numbers = new Map<string, number>();
  const numberOf = (text: string): number => numbers.get(text) ?? numbers.set(text, numbers.size).size - 1;
  const shapes = new Map<Plan, number>();
  const groupings = new Map<Plan, number>();
  const nodes = nodesOf(root).reverse();
  const repeated = repeatedSources(nodes);
  for (const node of nodes) {
    if (node.kind === 'scan' && !repeated.has(identityOf(node))) continue;
    const inputs = inputsOf(node).map((input) => shapes.get(input));
    const own = inputs.includes(undefined) ? undefined : describe(byPlace(node));
    if (own === undefined) continue;
    const [head, calls] = own;
    const text = `${node.kind} ${inputs.join()} ${head}`;
    if (node.kind === 'aggregate') groupings.set(node, numberOf(text));
    shapes.set(node, numberOf(`${text} ${calls}`));
  }
  return groupings;
}

function identityOf({ source }: ScanPlan): object {
  return source.identity ?? source;
}

function repeatedSources(nodes: readonly Plan[]): Set<object> {
  const [seen, repeated] = [new Set<object>(), new Set<object>()];
  for (const node of nodes)
    if (node.kind === 'scan') (seen.has(identityOf(node)) ? repeated : seen).add(identityOf(node));
  return repeated;
}

/** The node with each column that it reads named by its place among the inputs' columns. */
function byPlace(node: Plan): Plan {
  const columns = inputsOf(node).flatMap(outputOf);
  const rename = (each: Expression): Expression =>
    each.kind === 'column'
      ? { ...each, id: -1 - columns.findIndex(({ id }) => id === each.id) || each.id }
      : mapChildren(each, rename);
  return mapExpressions(node, rename);
}

function describe(node: Plan): readonly [head: string, calls?: string] | undefined {
  switch (node.kind) {
    case 'scan':
      return [`${serialOf(identityOf(node))} ${node.indexes.join()}`];
    case 'filter':
      return [expressionKey(node.condition)];
    case 'project':
      return [node.assignments.map(({ expression }) => expressionKey(expression)).join()];
    case 'join':
      return [`${node.type} ${expressionKey(node.condition)} ${node.mark?.test && expressionKey(node.mark.test)}`];
    case 'union':
      return [''];
    case 'aggregate':
      if (node.groupingSets) return undefined;
      return [
        node.groups.map(({ expression }) => expressionKey(expression)).join(),
        node.aggregates.map(callKey).join(),
      ];
    default:
      return undefined;
  }
}
