// What a page downloads before its first result, and how long it waits when the network costs nothing.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import type { Browser } from 'playwright-core';
import { build } from 'vite';
import { launchChromium, serve } from '../../test/support/chromium.js';
import { median, printTable } from '../support/measure.js';
import { peerLoader } from '../support/peers.js';
import type { Suite } from '../support/suite.js';

const ROOT = fileURLToPath(new URL('../browser', import.meta.url));
const ANSWER = '0:334,1:333,2:333';

/** Each visit has a profile of its own, and so no cached bytes or code. */
async function measure(
  browser: Browser,
  name: string,
  visits: number,
): Promise<{ kB: number; 'gzipped kB': number; milliseconds: number }> {
  const outDir = mkdtempSync(join(tmpdir(), 'smew-bench-'));
  const site = await serve(outDir);
  try {
    const rolldownOptions = { input: join(ROOT, `${name}.html`) };
    await build({ root: ROOT, configFile: false, logLevel: 'error', build: { outDir, rolldownOptions } });
    const times: number[] = [];
    for (let visit = 0; visit < visits; visit++) {
      site.sent.length = 0;
      const page = await browser.newPage();
      await page.goto(`${site.url}/${name}.html`);
      const outcome = await (await page.waitForFunction('window.outcome')).jsonValue();
      const { milliseconds, answer } = outcome as { milliseconds: number; answer: string };
      if (answer !== ANSWER) throw new Error(`${name} answered ${answer}`);
      times.push(milliseconds);
      await page.close();
    }
    const total = (encode: (body: Uint8Array) => Uint8Array): number =>
      site.sent.reduce((sum, { body }) => sum + encode(body).length, 0) / 1000;
    return { kB: total((body) => body), 'gzipped kB': total(gzipSync), milliseconds: median(times) };
  } finally {
    site.close();
    rmSync(outDir, { recursive: true });
  }
}

export const browser: Suite = async ({ quick }) => {
  peerLoader();
  const chromium = await launchChromium();
  try {
    const ours = await measure(chromium, 'smew', quick ? 1 : 3);
    const theirs = await measure(chromium, 'duckdb', quick ? 1 : 3);
    printTable("A page's first result, bundled by Vite and served from this machine", [
      { engine: 'Smew', ...ours },
      { engine: 'DuckDB-Wasm', ...theirs },
    ]);
    const peer = 'DuckDB-Wasm';
    return [
      { name: 'Browser download, gzipped', peer, ratio: ours['gzipped kB'] / theirs['gzipped kB'], target: 0.1 },
      { name: 'Browser time to first result', peer, ratio: ours.milliseconds / theirs.milliseconds },
    ];
  } finally {
    await chromium.close();
  }
};
