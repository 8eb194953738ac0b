import { lambdaParameters } from '../../sql/ast/index.js';
import type * as ast from '../../sql/ast/index.js';
import { mapChildren, visit, type TreeNode } from '../../sql/walk.js';
import { findColumn } from '../expression/column.js';
import { lastPart } from '../names.js';
import { hasSubquery } from '../references.js';
import type { Scope } from '../scope.js';
import { aliased, isPinned } from '../syntax.js';

/** A call in a macro's body remembers the expansions that led to it, which is how recursion is found. */
export interface ExpandedCall extends ast.SyntaxNode {
  readonly expanding?: readonly ast.MacroOverload[];
}

/** Rewrites a name that no lambda around it declares. */
type RewriteName = (node: ast.ColumnReference) => ast.Expression;

/** A macro's body with the arguments in place of its parameters, which are keyed by lower-case name. */
export function substitute<Body extends ast.Expression | ast.Query>(
  body: Body,
  values: ReadonlyMap<string, ast.Expression>,
  call: ExpandedCall,
  scope: Scope,
): Body {
  const rewriteName: RewriteName = (node) => {
    const [first, ...fields] = node.path;
    const value = values.get(first.toLowerCase());
    if (!value || (fields.length > 0 && tableNamesIn(body).has(first.toLowerCase()))) return node;
    return aliased(
      fields.reduce<ast.Expression>((operand, name) => ({ kind: 'field', operand, name }), value),
      node.alias,
    );
  };
  // The body's own offsets point into other text, so its errors are placed at the call.
  const mark = <Node extends TreeNode>(node: Node): Node => {
    const marked = {
      ...mapChildren(node, { expression: mark, query: mark, table: mark }),
      offset: call.offset,
    } as Node;
    return node.kind === 'call' || node.kind === 'tableFunction' ? { ...marked, expanding: call.expanding } : marked;
  };
  return rewriteNames(mark(body), rewriteName, true, scope);
}

/** Resolves an argument's columns where the call stands, so that tables and lambdas in the body cannot capture them. */
export function pinColumns(argument: ast.Expression, outer: Scope): ast.Expression {
  const scope: Scope = { ...outer, aliases: outer.aliases && { ...outer.aliases, hides: undefined } };
  const rewriteName: RewriteName = (node) => {
    const column = findColumn(node, scope);
    // A table's name stays a name, since `query_table` may be what reads it.
    const isRow = column?.kind === 'call' && column.function.name === 'struct_pack';
    return column && !isRow && !hasSubquery(column) ? { ...node, pinned: () => column } : node;
  };
  return rewriteNames(argument, rewriteName, false, scope);
}

function rewriteNames<Root extends TreeNode>(
  root: Root,
  rewriteName: RewriteName,
  entersQueries: boolean,
  scope: Scope,
): Root {
  const rewrite = (node: TreeNode, declared: readonly string[], mayBeLambda = false): TreeNode => {
    const isFree = (path: ast.QualifiedName): boolean => !declared.includes(path[0].toLowerCase());
    if (node.kind === 'column') return !isPinned(node) && isFree(node.path) ? rewriteName(node) : node;
    const names = node.kind === 'lambda' && (node.keyword || mayBeLambda) && lambdaParameters(node);
    if (names) {
      return {
        ...node,
        body: rewrite(node.body, [...declared, ...names.map((name) => name.toLowerCase())]) as ast.Expression,
      };
    }
    const inLambdaPlace = node.kind === 'star' || (node.kind === 'call' && takesLambda(node, scope));
    const child = <Node extends TreeNode>(part: Node): Node => rewrite(part, declared, inLambdaPlace) as Node;
    const mapped = mapChildren(node, { expression: child, table: child, query: entersQueries ? child : undefined });
    if (mapped.kind !== 'call' || !mapped.qualifier || !isFree(mapped.qualifier)) return mapped;
    if (scope.context.findFunction([...mapped.qualifier, mapped.name], 'expression')) return mapped;
    const written: ast.ColumnReference = { kind: 'column', path: mapped.qualifier };
    const receiver = rewriteName(written);
    return receiver === written ? mapped : { ...mapped, qualifier: undefined, args: [receiver, ...mapped.args] };
  };
  return rewrite(root, []) as Root;
}

function takesLambda(node: ast.Call, { context }: Scope): boolean {
  if (!node.args.some((argument) => argument.kind === 'lambda')) return false;
  const record = context.findFunction([node.name], 'expression');
  if (record?.kind !== 'scalar') return false;
  return record.signatures.some(({ parameters }) => Object.values(parameters).some(({ id }) => id === 'LAMBDA'));
}

function tableNamesIn(root: TreeNode): Set<string> {
  const names = new Set<string>();
  const table = (node: ast.TableExpression): void => {
    const name = node.alias ?? ('name' in node ? lastPart(node.name) : undefined);
    if (name !== undefined) names.add(name.toLowerCase());
  };
  visit(root, { table });
  return names;
}
