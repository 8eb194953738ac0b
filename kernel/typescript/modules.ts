import * as nodeModule from 'node:module';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { didYouMean } from '../../engine/errors/suggest.js';

type Namespace = Record<string, unknown>;

/** The scheme under which the hooks get a cell's specifier, with the URL to resolve it against. */
export const CELL_SCHEME = 'smew-cell:';

const requireHere = nodeModule.createRequire(import.meta.url);
let hasHooks = false;

/** The URL that a cell would have, were it a file in the working folder. */
export function cellUrl(): string {
  return pathToFileURL(join(process.cwd(), 'notebook.ts')).href;
}

/** Imports as a file in the notebook's folder would, except that a local file which has changed is loaded anew. */
export async function importModule(specifier: unknown): Promise<Namespace> {
  const name = String(specifier);
  if (nodeModule.isBuiltin(name)) return import(name);
  if (!hasHooks) nodeModule.register(new URL('./kernel-hooks.js', import.meta.url));
  hasHooks = true;
  forgetLocalFiles();
  return import(CELL_SCHEME + encodeURIComponent(JSON.stringify([name, cellUrl()])));
}

/** The exports of these names, in order. `null` stands for the whole module. */
export async function importNames(specifier: string, names: readonly (string | null)[]): Promise<unknown[]> {
  const namespace = await importModule(specifier);
  // Node does not find every export of a CommonJS module.
  const fallback = Object(namespace.default ?? {}) as Namespace;
  return names.map((name) => {
    if (name === null) return namespace;
    if (name in namespace) return namespace[name];
    if (Object.hasOwn(fallback, name)) return fallback[name];
    const hint = didYouMean(name, Object.keys(namespace));
    throw new SyntaxError(`"${specifier}" has no export named "${name}"; a type needs "import type"${hint}`);
  });
}

export function requireModule(specifier: string): unknown {
  forgetLocalFiles();
  return nodeModule.createRequire(cellUrl())(specifier);
}

/** CommonJS has a cache of its own, by path. */
function forgetLocalFiles(): void {
  const isLocal = (path: string): boolean => !path.includes(`${sep}node_modules${sep}`) && !path.endsWith('.node');
  for (const path of Object.keys(requireHere.cache).filter(isLocal)) delete requireHere.cache[path];
}
