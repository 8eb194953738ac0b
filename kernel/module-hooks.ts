// Node runs these hooks, on a thread of their own, for every import once a cell has made one.
import { existsSync, readFileSync, statSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { CELL_SCHEME } from './typescript/modules.js';
import { SourceError, stripTypes } from './typescript/parsers.js';

const LOCAL = /^(\.\.?[\\/]|\/|file:)/;
const EDITION = 'edition';

/** The local files of this edition, each with its state when it was loaded. A change to any starts a new edition. */
const loaded = new Map<string, string>();
let edition = 1;

export const resolve: ResolveHook = async (given, context, next) => {
  const isFromCell = given.startsWith(CELL_SCHEME);
  const [specifier, parentURL]: [string, string | undefined] = isFromCell
    ? JSON.parse(decodeURIComponent(given.slice(CELL_SCHEME.length)))
    : [given, context.parentURL];
  // One copy of Smew, the kernel's, so that relations from anywhere can be shown and joined.
  if (specifier === 'smew') return { url: new URL('./index.js', import.meta.url).href, shortCircuit: true };
  const isOurs = isFromCell || (parentURL !== undefined && new URL(parentURL).searchParams.has(EDITION));
  if (!isOurs) return next(specifier, context);

  const isLocal = LOCAL.test(specifier);
  const resolved = await next(isLocal ? withExtension(new URL(specifier, parentURL)) : specifier, {
    ...context,
    parentURL,
  });
  const url = new URL(resolved.url);
  if (isFromCell && [...loaded].some(([path, state]) => stateOf(path) !== state)) {
    loaded.clear();
    edition++;
  }
  if (isLocal && !url.pathname.includes('/node_modules/')) {
    const path = fileURLToPath(url);
    if (!loaded.has(path)) loaded.set(path, stateOf(path));
    url.searchParams.set(EDITION, String(edition));
  }
  return { ...resolved, url: url.href, ...(url.pathname.endsWith('.json') && { importAttributes: { type: 'json' } }) };
};

export const load: LoadHook = (url, context, next) => {
  if (!url.startsWith('file:') || !/\.m?ts$/.test(new URL(url).pathname)) return next(url, context);
  const path = fileURLToPath(url);
  try {
    return { format: 'module', source: stripTypes(readFileSync(path, 'utf8'), false), shortCircuit: true };
  } catch (error) {
    throw error instanceof SourceError ? new SyntaxError(`${error.message}, in ${path}:${error.line}`) : error;
  }
};

/** As TypeScript allows: `./util` and `./util.js` may both mean `./util.ts`. */
function withExtension(url: URL): string {
  const { href } = url;
  const endings = ['.ts', '.js', '/index.ts', '/index.js'].map((ending) => href + ending);
  const isFile = (each: string): boolean => existsSync(new URL(each)) && statSync(new URL(each)).isFile();
  return [href, href.replace(/\.(m?)js$/, '.$1ts'), ...endings].find(isFile) ?? href;
}

function stateOf(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false });
  return `${status?.mtimeMs} ${status?.size}`;
}
