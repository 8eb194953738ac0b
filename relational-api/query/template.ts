import { SmewError } from '../../engine/errors/error.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { parseExpression } from '../../engine/sql/parse.js';
import { boundNode, checkSortKeys, isEmbeddable, membershipNode } from './embed.js';
import { type Node, rewrite } from './rewrite.js';

/** The method by which a fragment hands over its template, to be spliced into another. */
export const AS_TEMPLATE = Symbol('asTemplate');

/** Expressions that would come apart if their text stood next to an operator. */
const LOOSE_KINDS = new Set(['and', 'or', 'not', 'comparison', 'between', 'in', 'any', 'isNull']);
const HOLE = /^\$\{(\d+)\}$/;

export function isTemplateStrings(value: unknown): value is TemplateStringsArray {
  return Array.isArray(value) && 'raw' in value;
}

/**
 * SQL text with JS values in it. A value never becomes text: it leaves a hole, spelt as a quoted name so that the
 * grammar takes it both in FROM and in an expression, which is filled once the text has been parsed.
 */
export class Template {
  /** One more than there are values. */
  readonly #pieces: string[];
  readonly #values: unknown[] = [];

  constructor(strings: { readonly raw: readonly string[] }, values: readonly unknown[]) {
    // The raw text is what a user would type into any other SQL tool: '\d' is a backslash and a letter.
    const pieces = strings.raw.map((piece) => piece.replace(/\\(`|\$(?=\{))/g, '$1'));
    this.#pieces = [pieces[0]];
    values.forEach((value, i) => {
      if (typeof value === 'object' && value !== null && AS_TEMPLATE in value) {
        this.#splice((value as { [AS_TEMPLATE](): Template })[AS_TEMPLATE]());
      } else {
        this.#addValue(value);
      }
      this.#addText(pieces[i + 1]);
    });
  }

  get text(): string {
    return this.#pieces.reduce((text, piece, i) => `${text}"\${${i}}"${piece}`);
  }

  /** Fills the holes in what was parsed from `text`. */
  fill<Syntax>(syntax: Syntax, dropOffsets: boolean): Syntax {
    const unfilled = new Set(this.#values.keys());
    const holeAt = (path: readonly string[]): { value: unknown } | undefined => {
      const index = path.length === 1 ? Number(HOLE.exec(path[0])?.[1]) - 1 : NaN;
      if (!(index in this.#values)) return undefined;
      unfilled.delete(index);
      return { value: this.#values[index] };
    };
    const replace = (node: Node): Node | undefined => {
      checkSortKeys(node, (key) => key.kind === 'column' && holeAt(key.path)?.value);
      if (node.kind === 'table') {
        const hole = holeAt(node.name);
        return hole && tableNode(dropOffsets ? { ...node, offset: undefined } : node, hole.value);
      }
      if (node.kind === 'call' && 'args' in node && node.name === 'contains' && node.args[0]?.kind === 'column') {
        const list = holeAt(node.args[0].path)?.value;
        if (!isEmbeddable(list)) return undefined;
        return { ...membershipNode(rewrite(node.args[1], replace, dropOffsets), list), alias: node.alias };
      }
      if (node.kind !== 'column') return undefined;
      const hole = holeAt(node.path);
      if (!hole) return undefined;
      const filling = boundNode(hole.value);
      return node.alias === undefined ? filling : { ...filling, alias: node.alias };
    };
    const filled = rewrite(syntax, replace, dropOffsets);
    for (const index of unfilled) {
      const reason = `Value ${index + 1} of the template is neither a table nor an expression. Take it out of any quotes or comment`;
      throw new SmewError('InvalidInput', reason);
    }
    return filled;
  }

  #addText(text: string): void {
    this.#pieces[this.#pieces.length - 1] += text;
  }

  #addValue(value: unknown): void {
    this.#values.push(value);
    this.#pieces.push('');
  }

  #splice(inner: Template): void {
    const isLoose = isLooseExpression(inner.text);
    this.#addText((isLoose ? '(' : '') + inner.#pieces[0]);
    inner.#values.forEach((value, i) => {
      this.#addValue(value);
      this.#addText(inner.#pieces[i + 1]);
    });
    // A line comment at the fragment's end must not swallow what follows.
    this.#addText((inner.text.includes('--') ? '\n' : '') + (isLoose ? ')' : ''));
  }
}

/** A string in FROM is the name of a table or a file. */
function tableNode(hole: ast.NamedTable, value: unknown): ast.TableExpression {
  if (typeof value === 'string') return { ...hole, name: [value] };
  const { alias, columnAliases, sample, offset } = hole;
  return { kind: 'hostTable', value, alias, columnAliases, sample, offset };
}

function isLooseExpression(text: string): boolean {
  try {
    const node = parseExpression(text);
    return LOOSE_KINDS.has(node.kind) || (node.kind === 'call' && node.syntax === 'operator');
  } catch {
    return false;
  }
}
