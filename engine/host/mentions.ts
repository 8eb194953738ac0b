import type { Expression, TableExpression } from '../sql/ast/index.js';
import { foldCase } from './names.js';

/** Nodes that can reach columns without naming them. */
const WILDCARD_KINDS: ReadonlySet<unknown> = new Set([
  'star',
  'positional',
  'pivot',
  'unpivot',
  'tableFunction',
  'merge',
]);

/**
 * The columns of JS data that a statement can depend on, judged by its syntax alone. It may name too many, never too
 * few: what it leaves out needs no checking.
 */
export class Mentions {
  readonly #unread: unknown[] = [];
  readonly #columns = new Set<string>();
  readonly #wholeNames = new Set<string>();
  readonly #tables = new Set<string>();
  #wildcard = false;

  /** Adds a syntax tree, which is only looked at if the statement turns out to read guessed columns. */
  add(syntax: object): void {
    this.#unread.push(syntax);
  }

  /** The names, as written; or `all`, when even a column that no one has seen yet may matter. */
  names(): ReadonlySet<string> | 'all' {
    while (this.#unread.length > 0) this.#read(this.#unread.pop());
    // A table's name in an expression stands for its whole row.
    const usesWholeRow = [...this.#tables].some((table) => this.#wholeNames.has(table));
    return this.#wildcard || usesWholeRow ? 'all' : this.#columns;
  }

  #read(syntax: unknown): void {
    if (typeof syntax !== 'object' || syntax === null) return;
    const node = syntax as Expression | TableExpression;
    if (WILDCARD_KINDS.has(node.kind)) this.#wildcard = true;
    if (node.kind === 'column') this.#addPath(node.path);
    if (node.kind === 'call' && node.qualifier) this.#addPath(node.qualifier);
    if (node.kind === 'join') {
      this.#wildcard ||= node.natural === true;
      for (const name of node.using ?? []) this.#columns.add(name);
    }
    if (node.kind === 'table' || node.kind === 'hostTable') {
      this.#wildcard ||= node.columnAliases !== undefined;
      const name = node.alias ?? (node.kind === 'table' ? node.name.at(-1) : undefined);
      if (name !== undefined) this.#tables.add(foldCase(name));
    }
    if (node.kind === 'hostTable' || node.kind === 'hostValue') return;
    for (const child of Object.values(node)) this.#unread.push(child);
  }

  #addPath(path: readonly string[]): void {
    for (const name of path) this.#columns.add(name);
    this.#wholeNames.add(foldCase(path[path.length - 1]));
  }
}
