import { runInThisContext } from 'node:vm';
import type { Notebook } from '../cells/notebook.js';
import type { Variables } from '../cells/variables.js';
import { quoteLine, rememberSource } from '../display/error.js';
import { compileCell, type CompiledCell } from './compile.js';
import { SourceError } from './parsers.js';
import { HOISTED, RUNTIME } from './runtime-name.js';

/** Runs TypeScript in the notebook, and gives the value of its last expression. */
export function evaluate(notebook: Notebook, source: string): Promise<unknown> {
  const { name } = notebook.execution;
  rememberSource(name, source);
  const cell = compile(source);
  const { variables } = notebook;
  for (const each of cell.declarations.vars) if (!variables.has(each)) variables.set(each, undefined);
  const script = `(async () => { ${preludeOf(cell, variables)}\n${cell.body}\n})`;
  const run = runInThisContext(script, { filename: name, lineOffset: -1, displayErrors: false });
  // The cell starts on a stack with none of Smew's code under it, which an interrupt is free to end.
  return Promise.resolve().then(run as () => Promise<unknown>);
}

function compile(source: string): CompiledCell {
  try {
    return compileCell(source);
  } catch (error) {
    if (error instanceof SourceError) error.message += `\n\n${quoteLine(source, error.line, error.column)}`;
    throw error;
  }
}

function preludeOf({ body, declarations }: CompiledCell, variables: Variables): string {
  const shadows = new Set([
    ...variables.shadowed.filter((name) => body.includes(name)),
    ...[...declarations.names].filter((name) => variables.isBuiltIn(name)),
  ]);
  const store = `${RUNTIME}.variables`;
  return [
    ...Array.from(
      shadows,
      (name) => `let ${name} = ${store}.get('${name}'); ${store}.shadow('${name}', () => ${name});`,
    ),
    ...Array.from(declarations.functions, (name) => `${name} = ${RUNTIME}.named(${name}${HOISTED}, '${name}');`),
  ].join(' ');
}
