import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { connect } from 'smew';
import { expect, test } from 'vitest';
import { python } from '../../scripts/python.js';
import { withKernel, workspace } from './client.js';

const place = workspace();
const { folder, env } = place;

function smew(...args) {
  const options = { cwd: folder, env: { ...env, PATH: '', JUPYTER_PATH: '' }, encoding: 'utf8' };
  const { status, stdout, stderr } = spawnSync(process.execPath, [resolve('dist/smew.js'), 'kernel', ...args], options);
  return { status, text: stdout + stderr };
}

test.concurrent.each(['TypeScript', 'Sql'])('jupyter_kernel_test passes for %s, with nothing skipped', async (name) => {
  const args = [resolve('test/notebook/kernel_kit.py'), name, `${name}Welcome`];
  const { stderr } = await promisify(execFile)(python, args, { cwd: folder, env });
  expect(stderr).toMatch(/Ran 13 tests.*\s+OK\s*$/);
});

test('install, list and uninstall need no Python', () => {
  const kernels = join(folder, 'data', 'kernels');
  expect(smew('install', '--name', 'mine').status).toBe(0);
  expect(JSON.parse(readFileSync(join(kernels, 'mine-sql', 'kernel.json'), 'utf8'))).toMatchObject({
    language: 'sql',
    interrupt_mode: 'message',
  });
  expect(smew('list').text).toContain(`mine-sql  ${join(kernels, 'mine-sql')}`);
  expect(smew('uninstall', '--user', '--name', 'mine').status).toBe(0);
  expect(existsSync(join(kernels, 'mine'))).toBe(false);
  expect(smew('uninstall', '--name', 'mine')).toMatchObject({
    status: 1,
    text: expect.stringContaining('no Smew kernel'),
  });
});

test("another kernel's folder is never replaced or removed", () => {
  const other = join(folder, 'data', 'kernels', 'python3');
  mkdirSync(other, { recursive: true });
  writeFileSync(join(other, 'kernel.json'), '{}');
  expect(['install', 'uninstall'].map((action) => smew(action, '--name', 'python3').status)).toEqual([1, 1]);
  expect(readFileSync(join(other, 'kernel.json'), 'utf8')).toBe('{}');
});

test.each([
  [['install', '--name', '../up'], 'letters, digits'],
  [['install', '--user', '--prefix', 'x'], 'not both'],
  [['install', '--sudo'], '--sudo'],
  [['remove'], 'Usage'],
])('%j is refused', (args, message) => {
  expect(smew(...args)).toMatchObject({
    status: expect.toSatisfy((status) => status > 0),
    text: expect.stringContaining(message),
  });
});

test('a kernel starts on a database file, and leaves its work there', async () => {
  smew('install', '--name', 'shop', '--database', 'shop.smew');
  await withKernel(place, { kernel: 'shop-sql' }, async (kernel) => {
    await kernel.run('%%ts\nconst stock = [{ item: "tea" }]');
    await kernel.run('chosen << FROM stock');
    await kernel.run('CREATE TABLE items AS FROM chosen');
  });
  using db = connect(join(folder, 'shop.smew'));
  expect(db.table('items').toRows()).toEqual([['tea']]);
});

test('a database that cannot be opened is an error in the cell', async () => {
  writeFileSync(join(folder, 'notes.txt'), 'not a database');
  await withKernel({ folder, env: { ...env, SMEW_DATABASE: 'notes.txt' } }, {}, async (kernel) => {
    expect(await kernel.error('%sql SELECT 1')).toContain('notes.txt');
    await kernel.run("db = (await import('smew')).connect()");
    expect(await kernel.rows('%sql SELECT 1')).toEqual([['1']]);
  });
});
