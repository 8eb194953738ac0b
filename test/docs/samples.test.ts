import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { programOf, samplesOf } from './samples.js';

/** Runs a page's samples in an empty folder that has the packages they import, and `examples/`. */
function run(page: string, markdown: string) {
  const folder = mkdtempSync(join(tmpdir(), 'smew-docs-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const { packages, source } = programOf(page, samplesOf(markdown));
  for (const name of packages) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve(name === 'smew' ? '.' : join('node_modules', name)), link, 'junction');
  }
  symlinkSync(resolve('examples'), join(folder, 'examples'), 'junction');
  writeFileSync(join(folder, 'samples.mjs'), source);
  const { status, stderr } = spawnSync(process.execPath, ['samples.mjs'], { cwd: folder, encoding: 'utf8' });
  return status === 0 ? 'passed' : stderr;
}

const pages = [...readdirSync('.'), ...readdirSync('docs').map((file) => `docs/${file}`)]
  .filter((file) => file.endsWith('.md'))
  .map((page) => [page, readFileSync(page, 'utf8')])
  .filter(([, markdown]) => samplesOf(markdown).length > 0);

test.each(pages)('%s', (page, markdown) => {
  expect(run(page, markdown)).toBe('passed');
});

test.each([
  ['ts', '[1 + 1]; // => [3]'],
  ['sql', 'SELECT nothing;'],
])('a wrong %s sample fails with its place', (language, code) => {
  expect(run('page.md', `# Title\n\n\`\`\`${language}\n${code}\n\`\`\`\n`)).toMatch(/page\.md:3 failed/);
});
