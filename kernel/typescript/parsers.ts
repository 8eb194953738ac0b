// The packages that read TypeScript, loaded at first use: a SQL notebook never pays for them.
import { createRequire } from 'node:module';
import type * as Acorn from 'acorn';
import type * as Walk from 'acorn-walk';
import type MagicString from 'magic-string';
import type * as Sucrase from 'sucrase';

const requirePackage = createRequire(import.meta.url);

/** A fault in TypeScript source. `line` counts from 1 and `column` from 0. */
export class SourceError extends SyntaxError {
  constructor(
    message: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(message);
  }
}

const NAMESPACE = /^\s*(?:export\s+)?namespace\s+[\w$.]+\s*\{/;

/** Gives JavaScript with the same lines. A cell keeps the imports that it does not use, since a later cell may. */
export function stripTypes(source: string, keepUnusedImports: boolean): string {
  const { transform } = requirePackage('sucrase') as typeof Sucrase;
  const { code } = located(() =>
    transform(source, { transforms: ['typescript'], disableESTransforms: true, keepUnusedImports }),
  );
  // Sucrase takes a namespace for a type, and would drop the values in it.
  const lines = code.split('\n');
  const dropped = source.split('\n').findIndex((line, index) => NAMESPACE.test(line) && !NAMESPACE.test(lines[index]));
  if (dropped >= 0) throw new SourceError('A namespace is not supported; use an object or a module', dropped + 1, 0);
  return code;
}

export function parseModule(code: string): Acorn.Program {
  const { parse } = requirePackage('acorn') as typeof Acorn;
  return located(() => parse(code, { ecmaVersion: 'latest', sourceType: 'module', preserveParens: true }));
}

/** Visits each node after those inside it. The ancestors run from the program to the node's parent. */
export function walk(program: Acorn.Program, visit: (node: Acorn.AnyNode, ancestors: Acorn.AnyNode[]) => void): void {
  const { fullAncestor } = requirePackage('acorn-walk') as typeof Walk;
  fullAncestor(program, (node, _, path) => visit(node as Acorn.AnyNode, path.slice(0, -1) as Acorn.AnyNode[]));
}

export function editorOf(code: string): MagicString {
  return new (requirePackage('magic-string') as typeof MagicString)(code);
}

function located<Parsed>(parse: () => Parsed): Parsed {
  try {
    return parse();
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number; column: number }; raisedAt?: number };
    if (!loc) throw error;
    // Acorn counts columns from 0, and Sucrase from 1.
    const column = 'raisedAt' in (error as object) ? loc.column : loc.column - 1;
    throw new SourceError(message.replace(/ \(\d+:\d+\)$/, ''), loc.line, column);
  }
}
