// Fails when an import runs against the order of the layers, or when Node's modules are used outside the platform.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

/** A file may import from its own layer and from those before it. It belongs to the longest prefix that it has. */
const LAYERS = [
  'engine/errors',
  'engine/platform',
  'engine/compile/kernel',
  'engine/compile/specialize',
  'engine/sql',
  'engine/types',
  'engine/temporal',
  'engine/json',
  'engine/casts',
  'engine/memory',
  'engine/compile/stage',
  'engine/vector',
  'engine/functions',
  'engine/plan',
  'engine/compile',
  'engine/execution',
  'engine/optimizer',
  'engine/binder',
  'engine/host',
  'engine/formats',
  'engine/storage',
  'engine/catalog',
  'engine/system',
  'engine/builtins',
  'engine/worker',
  'engine/session',
  'engine/completion',
  'relational-api',
  'kernel',
  'shell',
];

const MAY_USE_NODE = ['engine/platform/', 'kernel/', 'shell/'];
const IMPORT = /^(?:import|export)\b[^;'`]*?(?:from )?'([^']+)';|\bimport\('([^']+)'\)/gm;

function layerOf(path: string): number {
  const prefixes = LAYERS.filter((prefix) => path.startsWith(`${prefix}/`) || path.startsWith(`${prefix}.`));
  return LAYERS.indexOf(prefixes.sort((a, b) => b.length - a.length)[0]);
}

function faultsIn(file: string): string[] {
  if (layerOf(file) < 0) return [`${file} is in no layer`];
  return [...readFileSync(file, 'utf8').matchAll(IMPORT)].flatMap((match) => {
    const specifier = match[1] ?? match[2];
    if (specifier.startsWith('node:'))
      return MAY_USE_NODE.some((folder) => file.startsWith(folder)) ? [] : [`${file} imports ${specifier}`];
    if (!specifier.startsWith('.')) return [];
    const target = posix.join(posix.dirname(file), specifier);
    return layerOf(target) > layerOf(file) ? [`${file} imports ${target}, from a layer above it`] : [];
  });
}

const files = ['engine', 'relational-api', 'kernel', 'shell'].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => `${folder}/${file.replaceAll('\\', '/')}`),
);
const faults = files.flatMap(faultsIn);
console.log(faults.length > 0 ? faults.join('\n') : `Imports run one way in ${files.length} files`);
process.exitCode = faults.length > 0 ? 1 : 0;
