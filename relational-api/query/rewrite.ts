import { SmewError } from '../../engine/errors/error.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { MAXIMUM_DEPTH } from '../../engine/sql/parse.js';

export type Node = ast.Expression | ast.TableExpression | ast.Query | ast.Statement;

/** Gives what stands in a node's place, or `undefined` to keep the node and look inside it. */
export type Replace = (node: Node) => Node | undefined;

/** A level of SQL is at most a node, an array and an item in it. */
const DEEPEST = 3 * MAXIMUM_DEPTH;

/** A copy of any syntax, statements included, with nodes replaced. With `dropOffsets` it is cut loose from its text. */
export function rewrite<Syntax>(syntax: Syntax, replace: Replace, dropOffsets = false): Syntax {
  const copy = (part: unknown, depth: number): unknown => {
    if (typeof part !== 'object' || part === null) return part;
    if (depth > DEEPEST)
      throw new SmewError('InvalidInput', `The expression is nested more than ${MAXIMUM_DEPTH} deep`);
    if (Array.isArray(part)) return part.map((item) => copy(item, depth + 1));
    const replacement = 'kind' in part ? replace(part as Node) : undefined;
    if (replacement) return replacement;
    const result: Record<string, unknown> = { ...part };
    if (dropOffsets && 'offset' in result) result.offset = undefined;
    for (const key in result) {
      // These two hold the user's objects, which are not syntax.
      if (key !== 'value' && key !== 'record') result[key] = copy(result[key], depth + 1);
      else if (key === 'value' && !isHostNode(part as Node)) result[key] = copy(result[key], depth + 1);
    }
    return result;
  };
  return copy(syntax, 0) as Syntax;
}

export function isHostNode(node: Node): node is ast.HostTable | ast.HostValue {
  return node.kind === 'hostTable' || node.kind === 'hostValue';
}

export function someNode(syntax: unknown, test: (node: Node) => boolean): boolean {
  let found = false;
  rewrite(syntax, (node) => {
    found ||= test(node);
    return found ? node : undefined;
  });
  return found;
}
