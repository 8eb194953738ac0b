import { parse } from 'acorn';
import { transformSync } from 'esbuild';
import { transform } from 'sucrase';

/** A fence with more after its language, such as `ts fragment`, is not run. */
const FENCE = /^```(ts|js|sql)\n(.*?)^```$/gms;
const EXPECTED = /^\s*\/\/ => (.*(?:\n\/\/ {3,}.*)*)/;

export function samplesOf(markdown: string) {
  return Array.from(markdown.replaceAll('\r\n', '\n').matchAll(FENCE), (match) => ({
    language: match[1],
    code: match[2],
    line: match.input.slice(0, match.index).split('\n').length,
  }));
}

/**
 * One module that runs a page's samples in order. Each script sees the names of those before it and may declare them
 * again; the SQL samples share a connection of their own. `expression; // => value` is checked.
 */
export function programOf(page: string, samples: ReturnType<typeof samplesOf>) {
  const packages = new Set(['smew']);
  const blocks = samples.map(({ language, code, line }) => {
    const body = language === 'sql' ? `$sql.run(${JSON.stringify(code)});` : scriptOf(code, packages);
    return `{ $place = ${JSON.stringify(`${page}:${line}`)};\n${body}\n`;
  });
  const source = `import { deepStrictEqual as $check } from 'node:assert';
    const $sql = (await import('smew')).connect();
    let $place;
    try { ${blocks.join('')} ${'}'.repeat(blocks.length)} } catch (error) {
      console.error('The sample at', $place, 'failed:', error);
      process.exit(1);
    }`;
  return { packages, source: transformSync(source, { target: 'node20', format: 'esm' }).code };
}

function scriptOf(typeScript: string, packages: Set<string>) {
  const { code } = transform(typeScript, {
    transforms: ['typescript'],
    disableESTransforms: true,
    keepUnusedImports: true,
  });
  const statements = parse(code, { ecmaVersion: 'latest', sourceType: 'module' }).body.map((node) => {
    const text = code.slice(node.start, node.end);
    if (node.type === 'ImportDeclaration') return importOf(node, packages);
    if (node.type === 'ExportNamedDeclaration') return text.replace(/^export /, '');
    const expected = node.type === 'ExpressionStatement' && EXPECTED.exec(code.slice(node.end));
    return expected ? `$check(${text.replace(/;$/, '')}, ${expected[1].replaceAll('\n//', '\n')}\n);` : text;
  });
  return statements.join('\n');
}

function importOf({ source, specifiers }, packages: Set<string>) {
  const name = /^(?:@[\w-]+\/)?[\w-]+(?=\/|$)/.exec(source.value)?.[0];
  if (name) packages.add(name);
  const loaded = `(await import(${source.raw}))`;
  const declarations = specifiers.map(({ type, local, imported }) => {
    const member = type === 'ImportNamespaceSpecifier' ? '' : `.${imported?.name ?? 'default'}`;
    return `const ${local.name} = ${loaded}${member};`;
  });
  return [`${loaded};`, ...declarations].join('\n');
}
