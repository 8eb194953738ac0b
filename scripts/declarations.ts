import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';

const FOLDER = resolve('dist/types');
const ENTRY = join(FOLDER, 'relational-api/index.d.ts');
const RELATIVE_IMPORT = /(?:from |import\()['"](\.[^'"]+)\.js['"]/g;
const IMPORT = /^import (.*?)['"].*\n/gm;

/** Writes the declarations that the package's entry reaches, and no others. */
export function writeDeclarations(): void {
  const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
  execFileSync(process.execPath, [join(typescript, 'bin', 'tsc'), '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
  const reached = new Set([ENTRY]);
  for (const file of reached) {
    const text = withoutUnusedImports(readFileSync(file, 'utf8'));
    writeFileSync(file, file === ENTRY ? `/// <reference lib="esnext.disposable" />\n${text}` : text);
    for (const [, path] of text.matchAll(RELATIVE_IMPORT)) reached.add(resolve(dirname(file), `${path}.d.ts`));
  }
  prune(FOLDER, reached);
}

/** The compiler keeps the imports of the members that it strips as internal. */
function withoutUnusedImports(text: string): string {
  const words = new Set(
    text
      .replace(IMPORT, '')
      .replace(/\/\*.*?\*\//gs, '')
      .match(/\w+/g),
  );
  return text.replace(IMPORT, (statement, clause: string) => {
    const names = clause.match(/\b(?!(?:type|as|from)\b)\w+/g) ?? [];
    return names.some((name) => words.has(name)) ? statement : '';
  });
}

function prune(path: string, kept: ReadonlySet<string>): void {
  const isFolder = statSync(path).isDirectory();
  if (isFolder) for (const name of readdirSync(path)) prune(join(path, name), kept);
  if (isFolder ? readdirSync(path).length === 0 : !kept.has(path)) rmSync(path, { recursive: true });
}
