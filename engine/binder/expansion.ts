import type { SyntaxNode } from '../sql/ast/index.js';
import { standingError } from './errors.js';

const MAXIMUM_DEPTH = 200;
const MAXIMUM_COUNT = 10_000;

/**
 * Bounds what the parser cannot see: aliases, macros and views that build on one another, and so make a tree far deeper
 * than the text, or double its size at every step.
 */
export class Expansions {
  #depth = 0;
  /** Within the outermost expansion under way. */
  #count = 0;

  within<Result>(node: SyntaxNode, bind: () => Result): Result {
    this.#count = this.#depth === 0 ? 1 : this.#count + 1;
    if (this.#depth >= MAXIMUM_DEPTH || this.#count > MAXIMUM_COUNT) {
      const excess = this.#depth >= MAXIMUM_DEPTH ? `${MAXIMUM_DEPTH} levels deep` : `${MAXIMUM_COUNT} times`;
      const reason = `Aliases, macros or views build on one another more than ${excess} here`;
      throw standingError('Binder', `${reason}; compute a part in a subquery or a table`, node);
    }
    this.#depth++;
    try {
      return bind();
    } finally {
      this.#depth--;
    }
  }
}
