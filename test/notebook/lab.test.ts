// Drives real JupyterLab in Chromium. With SMEW_SCREENSHOTS set to a folder, it leaves pictures there.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { python } from '../../scripts/python.js';
import { launchChromium } from '../support/chromium.js';
import { withKernel, workspace } from './client.js';

const place = workspace();
const { folder, env } = place;
const ODD = String.raw`a"b\c.d[0] <i>$x$`;
const CHARTS = [
  `{ kind: 'bar', x: odd, color: 'kind', labels: true }`,
  `{ kind: 'bar', x: 'kind', y: 'kg', aggregate: 'avg', color: odd, horizontal: true }`,
  `{ kind: 'line', x: 'born', y: 'kg', color: 'kind' }`,
  `{ kind: 'scatter', x: 'born', y: 'kg' }`,
  `{ kind: 'histogram', x: 'kg', color: 'kind' }`,
  `{ kind: 'box', x: 'kind', y: 'kg' }`,
  `{ kind: 'pie', x: odd, labels: true }`,
];
const CELLS = [
  `const odd = ${JSON.stringify(ODD)};
const pets = Array.from({ length: 90 }, (_, i) => ({ kind: ['cat', 'dog'][i % 2], kg: (i * 7) % 23, born: new Date(i * 3e9), [odd]: odd + (i % 3) }));`,
  "%%sql\nSELECT kind, count(*) AS pets, '<b>$5 or $6</b>' AS price, NULL::DATE AS sold FROM pets GROUP BY ALL ORDER BY ALL",
  ...CHARTS.map((options) => `db.from(pets).plot(${options})`),
  '',
];

let server, browser, page, address;
const problems = [];
const cell = (index) => page.locator('.jp-Cell').nth(index);
const command = (id, args = {}) =>
  page.evaluate(([...call]) => window.jupyterapp.commands.execute(...call).then(() => undefined), [id, args]);
const styleOf = (locator, property) => locator.evaluate((element, name) => getComputedStyle(element)[name], property);

function writeNotebook(name, cells) {
  const kernelspec = { name: 'smew', display_name: 'Smew', language: 'typescript' };
  const whole = cells.map((each, index) => ({
    cell_type: 'code',
    id: `c${index}`,
    metadata: {},
    execution_count: null,
    outputs: [],
    ...each,
  }));
  writeFileSync(
    join(folder, name),
    JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata: { kernelspec }, cells: whole }),
  );
}

async function type(text) {
  await cell(CELLS.length - 1)
    .locator('.cm-content')
    .click();
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.insertText(text);
}

beforeAll(async () => {
  writeNotebook(
    'live.ipynb',
    CELLS.map((source) => ({ source })),
  );
  // The benchmarks' peer brings an extension of its own, which may be in the same environment.
  mkdirSync(join(env.JUPYTER_CONFIG_DIR, 'labconfig'), { recursive: true });
  writeFileSync(
    join(env.JUPYTER_CONFIG_DIR, 'labconfig', 'page_config.json'),
    JSON.stringify({ disabledExtensions: { 'jupysql-plugin': true } }),
  );
  const settings = {
    'apputils-extension/notification': { fetchNews: 'false' },
    'notebook-extension/tracker': { windowingMode: 'none' },
  };
  for (const [plugin, values] of Object.entries(settings)) {
    const file = join(env.JUPYTER_CONFIG_DIR, 'lab', 'user-settings', '@jupyterlab', `${plugin}.jupyterlab-settings`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, JSON.stringify(values));
  }
  const token = randomUUID();
  const flags = [
    '--no-browser',
    '--allow-root',
    '--ip=127.0.0.1',
    '--port=0',
    '--expose-app-in-browser',
    `--IdentityProvider.token=${token}`,
  ];
  const offline = [
    '--LabApp.news_url=None',
    '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate',
    '--LabApp.extension_manager=readonly',
  ];
  server = spawn(
    python,
    ['-m', 'jupyterlab', ...flags, ...offline, '--ServerApp.jpserver_extensions=jupyter_lsp=False'],
    { cwd: folder, env },
  );
  let log = '';
  const started = new Promise((resolve, reject) => {
    server.stderr.on('data', (text) => {
      const [url] = /http:\/\/127\.0\.0\.1:[1-9]\d*(?=\/)/.exec((log += text)) ?? [];
      if (url) resolve(url);
    });
    server.on('exit', () => reject(new Error(log)));
  });
  [browser, address] = await Promise.all([launchChromium(), started]);
  page = await browser.newPage({ viewport: { width: 1100, height: 3400 } });
  page.setDefaultTimeout(100_000);
  page.on('console', (message) => /vega|WARN/i.test(message.text()) && problems.push(message.text()));
  await page.goto(`${address}/lab/tree/live.ipynb?token=${token}`);
  await page.getByText('Smew (TypeScript) | Idle').waitFor();
});

afterAll(async () => {
  await browser?.close();
  server.kill();
  if (server.exitCode === null) await once(server, 'exit');
});

async function expectTable(output) {
  const cells = output.locator('tbody tr').first().locator('td');
  await cells.last().waitFor();
  expect(await cells.allInnerTexts()).toEqual(['cat', '45', '<b>$5 or $6</b>', 'NULL']);
  expect(await Promise.all([0, 1].map((index) => styleOf(cells.nth(index), 'textAlign')))).toEqual(['left', 'right']);
  expect(Number(await styleOf(cells.last().locator('i'), 'opacity'))).toBeLessThan(1);
}

test('cells run, and show a table and every kind of chart, in both themes', async () => {
  await command('notebook:run-all-cells');
  await expectTable(cell(1));
  for (const index of CHARTS.keys())
    await cell(2 + index)
      .locator('.vega-embed canvas, .vega-embed svg.marks')
      .waitFor();
  const inks = [];
  for (const theme of ['Light', 'Dark']) {
    await command('apputils:change-theme', { theme: `JupyterLab ${theme}` });
    await page.locator(`body[data-jp-theme-name="JupyterLab ${theme}"]`).waitFor({ state: 'attached' });
    await page.locator('#jupyterlab-splash').waitFor({ state: 'detached' });
    inks.push(await styleOf(cell(1).locator('td').first(), 'color'));
    if (process.env.SMEW_SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SMEW_SCREENSHOTS, `${theme}.png`) });
  }
  expect(inks[0]).not.toBe(inks[1]);
  expect(problems).toEqual([]);
});

test('Tab completes columns', async () => {
  await type('%sql FROM pets p SELECT p.k');
  await page.keyboard.press('Tab');
  const matches = page.locator('.jp-Completer:not(.lm-mod-hidden) .jp-Completer-match');
  await matches.nth(1).waitFor();
  expect((await matches.allInnerTexts()).sort()).toEqual(['kg', 'kind']);
  await page.keyboard.press('Escape');
});

test('the stop button ends a long query, and takes its progress bar away', async () => {
  const last = cell(CELLS.length - 1);
  await type('%sql SELECT max(hash(range)) FROM range(10000000000000)');
  await page.keyboard.press('Control+Enter');
  await last.locator('progress').waitFor();
  await page.locator('[data-command="notebook:interrupt-kernel"]').click();
  await last.getByText('Interrupt Error').waitFor();
  expect(await last.locator('progress').count()).toBe(0);
  await type('pets.length');
  await page.keyboard.press('Control+Enter');
  await last.locator('.jp-OutputArea-output', { hasText: /^90\s*$/ }).waitFor();
});

test("a table from someone else's notebook survives the sanitizer", async () => {
  await withKernel(place, {}, async (kernel) => {
    await kernel.run(CELLS[0]);
    const { data } = await kernel.run(CELLS[1]);
    const summary = (await kernel.run('%sql SUMMARIZE SELECT kg FROM pets')).data;
    const canary = { 'text/html': '<p id="canary">untrusted</p>' };
    const outputs = [data, summary, canary].map((each) => ({ output_type: 'display_data', metadata: {}, data: each }));
    writeNotebook('saved.ipynb', [{ source: '', outputs }]);
  });
  await command('docmanager:open', { path: 'saved.ipynb', kernelPreference: { shouldStart: false } });
  // The sanitizer renames ids, so this finds the cell only if it has been at work.
  const saved = page.locator('.jp-Cell', { has: page.locator('[data-jupyter-id="canary"]') });
  await expectTable(saved.locator('table').first());
  expect(await saved.locator('td span[title]').first().boundingBox()).toMatchObject({
    width: 6,
    height: expect.toSatisfy((height) => height > 10),
  });
});
