// The tarball, installed into an empty folder with no install scripts.
import { execSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { pack } from '../../scripts/pack.js';

const folder = mkdtempSync(join(tmpdir(), 'smew-install-'));
// Under `npm test`, these variables would point npm back at this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_)/i.test(name)),
);
const run = (command) => execSync(command, { cwd: folder, env, encoding: 'utf8' });
let files;

beforeAll(() => {
  const tarball = pack(folder);
  files = tarball.files;
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run(`npm install --ignore-scripts --prefer-offline --no-audit --no-fund "${tarball.path}"`);
}, 300_000);

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('holds the built code, its maps and types, the licence, and nothing else', () => {
  expect(files).toEqual(expect.arrayContaining(['LICENSE', 'dist/browser/worker.js']));
  const unmapped = files.filter((file) => file.endsWith('.js') && !files.includes(`${file}.map`));
  expect(unmapped, 'only the entry, which is a list of exports, has no map').toEqual(['dist/index.js']);
  const wanted = /^(?:package\.json|README\.md|LICENSE|dist\/.*\.(?:js|js\.map|d\.ts))$/;
  expect(files.filter((file) => !wanted.test(file))).toEqual([]);
});

test("the public types do not reach the engine's syntax trees or sessions", () => {
  expect(files.filter((file) => /^dist\/types\/engine\/(?:sql|session|plan)\//.test(file))).toEqual([]);
});

test('the import works, with its threads and the packages that it loads late', () => {
  const script = `import { connect } from 'smew';
    const db = connect({ threads: 2 });
    db.run("COPY (FROM range(1000) t(i)) TO 'rows.parquet' (COMPRESSION zstd)");
    db.run("COPY (FROM 'rows.parquet') TO 'rows.csv.gz'");
    const arrow = db.from('rows.csv.gz').toArrow();
    console.log(db.sql\`SELECT sum(i), regexp_extract('abab!', '(ab|c)+') FROM \${arrow}\`.toRows().join());
    console.log(db.sql('SELECT count(DISTINCT i % 1000) FROM range(3000000) t(i)').toRows().join());`;
  writeFileSync(join(folder, 'script.js'), script);
  expect(run('node script.js')).toBe('499500,abab\n1000\n');
});

test('the smew command works', () => {
  expect(run('npx --no-install smew --version')).toContain(JSON.parse(readFileSync('package.json', 'utf8')).version);
  expect(run('npx --no-install smew -csv -c "SELECT 6 * 7 AS answer"')).toMatch(/^answer\r?\n42\r?\n$/);
});

test('the declarations compile on their own', () => {
  const script = `import { connect } from 'smew';
    using db = connect();
    export const kg: number = db.from([{ kg: 4 }]).toObjects()[0].kg;`;
  writeFileSync(join(folder, 'typed.ts'), script);
  const tsc = resolve('node_modules/typescript/bin/tsc');
  expect(run(`node "${tsc}" --strict --noEmit --target es2022 --module nodenext --types node typed.ts`)).toBe('');
});
