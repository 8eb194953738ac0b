import { foldCase } from '../../engine/host/names.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { selectAll } from './nodes.js';
import { type Node, rewrite } from './rewrite.js';

/** A query whose `hostTable` nodes may hold other links. */
export interface Link {
  readonly query: ast.Query;
  readonly alias: string | undefined;
}

/**
 * Writes a chain as one query with a CTE for each link, in order. Unlike nested subqueries, that stays shallow however
 * long the chain is, and holds a link once however often it is used.
 */
export function compose(root: Link, linkOf: (value: unknown) => Link | undefined): ast.Query {
  const { order, takenNames } = survey(root, linkOf);
  const references = new Map<Link, ast.TableExpression>();
  const resolve = (node: Node): Node | undefined => {
    const link = node.kind === 'hostTable' ? linkOf(node.value) : undefined;
    const reference = link && references.get(link);
    if (!reference || node.kind !== 'hostTable') return undefined;
    const alias = node.alias ?? link.alias;
    const isOwnName = reference.kind === 'table' && reference.name.at(-1) === alias;
    return {
      ...reference,
      alias: isOwnName ? undefined : alias,
      columnAliases: node.columnAliases,
      sample: node.sample,
    };
  };

  const tables: ast.CommonTable[] = [];
  let number = 0;
  for (const link of order) {
    // Only the root's text is at hand when an error needs a place.
    const query = rewrite(link.query, resolve, true);
    const table = wholeTableOf(query);
    if (table && !(table.kind === 'table' && takenNames.defined.has(foldCase(table.name[0])))) {
      references.set(link, table);
      continue;
    }
    let name = `step_${++number}`;
    while (takenNames.used.has(name) || takenNames.defined.has(name)) name = `step_${++number}`;
    tables.push({ name, query });
    references.set(link, { kind: 'table', name: [name] });
  }

  const query = rewrite(root.query, resolve);
  if (tables.length === 0) return query;
  // A WITH of the root's own stays inside, where its names cannot capture those of the links.
  return { ...(query.with ? selectAll({ kind: 'subquery', query }) : query), with: { tables } };
}

interface Survey {
  /** The links other than the root, each after those that it reads. */
  readonly order: readonly Link[];
  /** The names that any link reads in FROM, and that any link gives to a CTE. */
  readonly takenNames: { readonly used: Set<string>; readonly defined: Set<string> };
}

function survey(root: Link, linkOf: (value: unknown) => Link | undefined): Survey {
  const order = new Set<Link>();
  const takenNames = { used: new Set<string>(), defined: new Set<string>() };
  const entered = new Set<Link>();
  const stack = [root];
  const note = (node: Node): undefined => {
    if (node.kind === 'table') takenNames.used.add(foldCase(node.name[0]));
    if ('with' in node) for (const table of node.with?.tables ?? []) takenNames.defined.add(foldCase(table.name));
    const input = node.kind === 'hostTable' ? linkOf(node.value) : undefined;
    if (input) inputs.push(input);
  };
  let inputs: Link[] = [];
  for (let link = stack.at(-1); link; link = stack.at(-1)) {
    if (entered.has(link)) {
      order.add(link);
      stack.pop();
      continue;
    }
    entered.add(link);
    inputs = [];
    rewrite(link.query, note);
    stack.push(...inputs.reverse());
  }
  order.delete(root);
  return { order: [...order], takenNames };
}

/** The table of a query that is `SELECT * FROM table` and no more. */
function wholeTableOf(query: ast.Query): ast.TableExpression | undefined {
  if (query.kind !== 'select' || !hasOnly(query, 'from') || !selectsAll(query)) return undefined;
  const { from } = query;
  const isSimple = from?.kind === 'table' || from?.kind === 'hostTable' || from?.kind === 'tableFunction';
  return isSimple && !from.columnAliases && !from.sample ? from : undefined;
}

export function selectsAll({ items }: ast.Select): boolean {
  return items.length === 1 && items[0].kind === 'star' && hasOnly(items[0]);
}

/** Whether a node has no clauses but these, beside its items. */
export function hasOnly<Syntax extends object>(node: Syntax, ...clauses: (keyof Syntax)[]): boolean {
  const allowed: unknown[] = ['kind', 'offset', 'items', ...clauses];
  return Object.entries(node).every(([key, value]) => value === undefined || value === false || allowed.includes(key));
}
