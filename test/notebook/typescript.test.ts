import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sharedKernel, workspace } from './client.js';

const place = workspace();
const kernel = sharedKernel(place);

function write(files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(place.folder, name)), { recursive: true });
    writeFileSync(join(place.folder, name), text);
  }
}

test.each([
  ['interface P { x: number }\nconst p: P = { x: 1 } satisfies P; p.x as number', '1'],
  ['enum Colour { Red, Blue }\nColour.Blue', '1'],
  ['class Box { constructor(readonly size: number) {} }\nnew Box(2)', 'Box { size: 2 }'],
  ['await Promise.resolve(5)', '5'],
  ['Promise.resolve(6);', '6'],
  ['{ a: 1, b: [2] }', '{ a: 1, b: [ 2 ] }'],
  ['{ const inner = 1 }\ntypeof inner', "'undefined'"],
  ['const { a, b: [c = 3, ...d] } = { a: 1, b: [undefined, 4] }\n;[a, c, d]', '[ 1, 3, [ 4 ] ]'],
  ['let empty\n(1 + 1)', '2'],
  ['hoisted(); function hoisted() { return 1 }\nhoisted.name', "'hoisted'"],
  [
    'for (var i = 0, j = 5; i < 2; i++) var k = i; for (var [m] of [[9]]); if (i) var z = 1; else z = 2; [i, j, k, m, z]',
    '[ 2, 5, 1, 9, 1 ]',
  ],
  ['export const shared = await 1, other = await (async () => await 2)()\nshared + other', '3'],
  ['let sum = 0; for await (const x of [1, 2]) sum += await x\ndo await sum++; while (sum < 5)\nsum // done', '5'],
  ['`\n%sql not a magic\n`.length', '18'],
  ['const nothing = 1', undefined],
  ['// only a comment', undefined],
])('%j gives %s', async (code, expected) => {
  expect(await kernel.text(code)).toBe(expected);
});

test('declarations can be run again, whatever their kind and however they failed', async () => {
  for (const code of ['const a = 1; class C {}', 'const a = 1; class C {}', 'function a() {}\nlet C'])
    await kernel.run(code);
  expect(await kernel.error('let b2 = boom()')).toContain('boom is not defined');
  expect(await kernel.text('let b2 = 2; [b2, C]')).toBe('[ 2, undefined ]');
});

test('an earlier function sees new values', async () => {
  await kernel.run('const rate = 1; function base() { return 1 }\nfunction price() { return base() * rate }');
  expect(await kernel.text('const rate = 3; function base() { return 5 }\nprice()')).toBe('15');
  expect(await kernel.text('_ + 1')).toBe('16');
});

test('a variable named like a built-in leaves the built-in alone', async () => {
  await kernel.run('const URL = "text", performance = [{ score: 3 }], Map = 1');
  expect(await kernel.text('[URL, typeof globalThis.URL]')).toBe("[ 'text', 'function' ]");
  expect(await kernel.rows('%sql SELECT $URL, score FROM performance')).toEqual([['text', '3']]);
});

describe('import', () => {
  test("finds packages and files in the notebook's folder, and sees an edit", async () => {
    write({
      'node_modules/modern/package.json': '{ "type": "module", "exports": { "import": "./index.js" } }',
      'node_modules/modern/index.js': 'export default "esm"',
      'node_modules/classic/index.js': 'Object.assign(module.exports, { kind: "cjs" })',
      'util.ts':
        'import { base, Shape } from "./base.js"; export const twice = (n: number): Shape => base * n; export const state = {}',
      'base.ts': 'export type Shape = number; export const base: number = 2',
      'local.cjs': 'exports.edition = 1',
      'data.json': '[1, 2]',
    });
    const cell = `import modern from 'modern'; import { kind } from 'classic'; import * as path from 'node:path';
      import { twice, type Nothing } from './util.ts'; import { edition } from './local.cjs'; import data from './data.json' with { type: 'json' };
      [modern, kind, path.posix.sep, twice(2), edition, data.length].join()`;
    expect(await kernel.text(cell)).toBe("'esm,cjs,/,4,1,2'");
    expect(await kernel.text("(await import('./util')).state === (await import('./util.ts')).state")).toBe('true');
    write({ 'base.ts': 'export const base = 100', 'local.cjs': 'exports.edition = 22' });
    expect(await kernel.text(cell)).toBe("'esm,cjs,/,200,22,2'");
    expect(await kernel.text("require('classic').kind")).toBe("'cjs'");
  });

  test("gives the kernel's own Smew", async () => {
    expect(await kernel.rows("import { connect } from 'smew'; connect().sql('SELECT 1')")).toEqual([['1']]);
  });

  test('says what is missing', async () => {
    write({ 'broken.ts': '\nconst x: = 1' });
    expect(await kernel.error("import 'absent'")).toContain("Cannot find package 'absent'");
    expect(await kernel.error("import { twise } from './util.ts'")).toMatch(/no export named "twise"[^]*"twice"/);
    expect(await kernel.error("import './broken.ts'")).toContain('broken.ts:2');
  });
});

describe('errors', () => {
  test("point at the cells' own lines, with nothing of the kernel", async () => {
    const first = (await kernel.run('type T = {\n  a: 1\n}\nfunction fail(): T {\n  throw new Error("deep")\n}')).reply
      .execution_count;
    expect(await kernel.error("import {\n  sep\n} from 'node:path'\nfail()")).toBe(
      `Error: deep\n    at fail (In[${first}]:5)\n        throw new Error("deep")\n    at In[${first + 1}]:4\n        fail()`,
    );
  });

  test('from the engine name the line that called it', async () => {
    expect(await kernel.error('1\ndb.run("SELEC 1")')).toMatch(
      /^Parser Error: [^]*\^\n {4}at In\[\d+\]:2\n {8}db.run\("SELEC 1"\)$/,
    );
  });

  test('of syntax have a caret', async () => {
    expect(await kernel.error('1\nconst x: number = )')).toBe(
      `SyntaxError: Unexpected token\n\nLINE 2: const x: number = )\n${' '.repeat(26)}^`,
    );
    expect(await kernel.error('namespace N { export const x = 1 }')).toContain('A namespace is not supported');
  });

  test('show their causes, and may be anything', async () => {
    expect(await kernel.error('throw new Error("outer", { cause: new TypeError("inner") })')).toContain(
      'Caused by TypeError: inner',
    );
    expect(await kernel.error('throw { code: 4 }')).toBe('Uncaught: { code: 4 }');
    expect(await kernel.error('(function again() { again() })()')).toContain('Maximum call stack');
  });

  test('that nothing catches are reported, and the kernel lives on', async () => {
    expect((await kernel.run('void Promise.reject(new Error("stray"))')).stderr).toMatch(/Unhandled rejection.*stray/);
    const id = kernel.submit('void setTimeout(() => { throw new Error("late") }, 50)');
    expect((await kernel.childOf(id, 'stream')).content.text).toMatch(/Uncaught exception.*late/);
    expect(await kernel.text('1')).toBe('1');
  });
});

test('console output is streamed while the cell runs', async () => {
  const id = kernel.submit('console.error("warning"); process.stdout.write(Buffer.from("é")); prompt()', {
    allow_stdin: true,
  });
  await kernel.childOf(id, 'stream');
  await kernel.childOf(id, 'input_request');
  kernel.send('input_reply', { value: '' }, { channel: 'stdin' });
  expect(await kernel.outcome(id)).toMatchObject({ stdout: 'é', stderr: 'warning\n' });
});

test('a million lines are batched and capped, and the last are kept', async () => {
  const { outputs, stdout, stderr } = await kernel.run('for (let i = 0; i < 1e6; i++) console.log(i)');
  expect(outputs.length).toBeLessThan(1000);
  expect(stdout.length).toBeLessThan(502_000);
  expect(stdout).toMatch(/^0\n1\n[^]*\n999999\n$/);
  expect(stderr).toContain('outputlimit');
});

test('an object may draw itself', async () => {
  const { data } = await kernel.run(`({ [Symbol.for('Jupyter.display')]: () => ({ 'text/markdown': '*hi*' }) })`);
  expect(data).toEqual({ 'text/markdown': '*hi*', 'text/plain': '[text/markdown]' });
});
