import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { executeNotebook, textOf } from '../../scripts/jupyter.js';
import { python } from '../../scripts/python.js';
import { workspace } from './client.js';

const { folder, env } = workspace();
const names = readdirSync('examples').filter((name) => name.endsWith('.ipynb'));
const notebooks = {};
const outputsOf = (name) => notebooks[name].cells.flatMap((cell) => cell.outputs ?? []);

beforeAll(() => {
  for (const name of names) notebooks[name] = executeNotebook(join('examples', name), env);
});

test.each(names)('%s runs through nbclient without a warning', (name) => {
  expect(outputsOf(name).length).toBeGreaterThan(5);
  expect(outputsOf(name).filter((output) => output.name === 'stderr')).toEqual([]);
});

test("the tour's tables agree with its data", () => {
  const flights = JSON.parse(readFileSync('node_modules/vega-datasets/data/flights-20k.json', 'utf8'));
  const fromDallas = flights.filter((flight) => flight.origin === 'DFW');
  const meanDelay = fromDallas.reduce((sum, flight) => sum + flight.delay, 0) / fromDallas.length;
  const text = outputsOf('tour.ipynb').map(textOf).join('\n').replace(/ +/g, ' ');
  expect(text).toContain(`│ DFW │ Dallas-Fort Worth │ ${fromDallas.length} │ ${meanDelay.toFixed(1)} │`);
  expect(text).toContain('│ skiing │ 7 │ Denver Intl │ CO │');
  expect(text).not.toContain('│ conference │ 3 │ Seattle');
  expect(text).toMatch(/│ state │ late │ worst │[^]*│ CA │ \d+ │ \d+ │/);
});

test('nbconvert exports the notebooks with their tables and charts', () => {
  for (const name of names) writeFileSync(join(folder, name), JSON.stringify(notebooks[name]));
  execFileSync(python, ['-m', 'nbconvert', '--to', 'html', '--log-level', 'ERROR', ...names], { cwd: folder, env });
  for (const name of names) {
    const html = readFileSync(join(folder, name.replace('.ipynb', '.html')), 'utf8');
    const count = (type) => outputsOf(name).filter((output) => output.data?.[type]).length;
    expect(html.split('<tbody>').length - 1).toBe(count('text/html'));
    expect(html.split('data-mime-type="image/svg+xml"').length - 1).toBe(count('image/svg+xml'));
  }
});
