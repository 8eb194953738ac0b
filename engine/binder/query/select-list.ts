import type { Expression } from '../../plan/expression.js';
import type * as ast from '../../sql/ast/index.js';
import { printExpression } from '../../sql/print.js';
import { bindScalar } from '../expression/bind.js';
import { refuseModifiers } from '../expression/call.js';
import { findColumn, resultName } from '../expression/column.js';
import { bindUnnestColumns } from '../expression/unnest.js';
import { expandedRoot } from '../macro/expand.js';
import { columnName, lastPart, sameName } from '../names.js';
import { expressionKey } from '../references.js';
import type { Scope } from '../scope.js';
import { aliased, isPinned, isUnnest } from '../syntax.js';
import { aliasNameOf } from './group-by.js';
import type { KeyResolver } from './order.js';
import { expandStars } from './star.js';

/** The columns that a SELECT computes: its result's, then any more that its keys need. */
export class SelectList implements KeyResolver {
  readonly expressions: Expression[] = [];
  /** What each expression was written as. */
  readonly nodes: ast.Expression[] = [];
  readonly names: string[] = [];
  readonly width: number;
  readonly #items: readonly ast.Expression[];
  readonly #scope: Scope;

  constructor(items: readonly ast.Expression[], scope: Scope) {
    this.#items = items;
    this.#scope = scope;
    for (const [i, item] of items.entries()) {
      if (isPinned(item)) this.#add(item, item.pinned(scope), columnName(item));
      else this.#bindItem(item, this.#scopeAfter(i));
    }
    this.width = this.expressions.length;
  }

  named(node: ast.Expression): number | undefined {
    const name = aliasNameOf(node, this.#scope);
    if (name === undefined) return undefined;
    const nodes = this.nodes.slice(0, this.width);
    const position = nodes.findLastIndex((each) => sameName(name, each.alias));
    if (position >= 0) return position;
    const columns = this.names.flatMap((each, i) => (sameName(name, each) && namesItself(nodes[i]) ? [i] : []));
    return columns.length === 1 ? columns[0] : undefined;
  }

  computed(written: ast.Expression): number[] {
    const scope: Scope = { ...this.#scopeAfter(this.#items.length), clause: 'ORDER BY clause' };
    return expandStars(written, scope).map((node) => {
      const expression = bindScalar(node, scope);
      const key = expressionKey(expression);
      const position = this.expressions.findIndex(
        (each) => each.type === expression.type && expressionKey(each) === key,
      );
      if (position >= 0) return position;
      this.nodes.push(node);
      return this.expressions.push(expression) - 1;
    });
  }

  /** The column of the result that was written as this expression. */
  written(node: ast.Expression): number | undefined {
    const textOf = (each: ast.Expression): string =>
      (each.kind === 'column' ? lastPart(each.path) : printExpression(aliased(each, undefined))).toLowerCase();
    const qualified = node.kind === 'column' && node.path.length > 1 ? node : undefined;
    const found = qualified && findColumn(qualified, { ...this.#scope, outer: undefined });
    const position = qualified
      ? this.expressions.findIndex((each) => found && expressionKey(each) === expressionKey(found))
      : this.nodes.map(textOf).indexOf(textOf(node));
    return position < 0 || position >= this.width ? undefined : position;
  }

  #scopeAfter(defined: number): Scope {
    return { ...this.#scope, allowed: 'unnests', aliases: { items: this.#items, defined } };
  }

  #bindItem(item: ast.Expression, scope: Scope): void {
    const root = expandedRoot(item, scope);
    if (isUnnest(root)) {
      refuseModifiers(root);
      for (const { expression, name } of bindUnnestColumns(root, scope))
        this.#add(item, expression, name ?? columnName(item));
      return;
    }
    const expression = bindScalar(root, scope);
    this.#add(item, expression, resultName(item, expression, scope));
  }

  #add(node: ast.Expression, expression: Expression, name: string): void {
    this.nodes.push(node);
    this.expressions.push(expression);
    this.names.push(name);
  }
}

function namesItself(node: ast.Expression): boolean {
  return node.kind === 'column' || isUnnest(node);
}
