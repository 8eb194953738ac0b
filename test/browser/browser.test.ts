// The package as Vite bundles and minifies it, in Chromium.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from 'smew';
import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { digestOf, QUERIES, TABLES } from '../execution/queries.js';
import { ISOLATING_HEADERS, launchChromium, serve } from '../support/chromium.js';
import { openOracle } from '../support/oracle.js';

const EXAMPLE = 'examples/browser/index.html';
const PAGE = 'test/browser/page/index.html';
const WORKER_PAGE = 'test/browser/page/in-worker.html';
const CODECS = ['snappy', 'gzip', 'zstd', 'lz4', 'brotli'];
const OTHER_FORMATS = ['word.json', 'word.jsonl.zst', 'word.arrow', 'word.xlsx'];
const ROWS = "SELECT i, 'é' || i % 5 AS word, md5(i::VARCHAR) AS digest FROM range(100000) t(i)";
const TOTALS = 'SELECT count(*), sum(i), max(word) FROM';
const EXPECTED_TOTALS = [['100000', '4999950000', 'é4']];

const folder = mkdtempSync(join(tmpdir(), 'smew-browser-'));
let browser;

beforeAll(async () => {
  const rolldownOptions = { input: [EXAMPLE, PAGE, WORKER_PAGE] };
  await build({
    configFile: false,
    logLevel: 'error',
    build: { outDir: folder, reportCompressedSize: false, rolldownOptions },
  });
  const oracle = await openOracle();
  for (const codec of CODECS) {
    await oracle.run(
      `COPY (${ROWS}) TO '${join(folder, `${codec}.parquet`)}' (COMPRESSION ${codec}, ROW_GROUP_SIZE 30000)`,
    );
  }
  await oracle.run(`COPY (${ROWS}) TO '${join(folder, 'rows.csv.gz')}'`);
  oracle.close();
  for (const file of OTHER_FORMATS) connect().run(`COPY (SELECT 'é' AS word) TO '${join(folder, file)}'`);
  browser = await launchChromium();
}, 300_000);

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

async function visit(path, headers = {}) {
  const site = await serve(folder, headers);
  const page = await browser.newPage();
  const uncaught = [];
  page.on('pageerror', (error) => uncaught.push(error.message)).setDefaultTimeout(100_000);
  onTestFinished(async () => {
    await page.close();
    site.close();
    expect(uncaught).toEqual([]);
  });
  await page.goto(`${site.url}/${path}`);
  return { page, site };
}

/** A query's rows as text, or its error's message. */
function query(page, sql) {
  return page.evaluate((sql) => {
    try {
      return (window.db ??= smew.connect()).run(sql).toTextRows();
    } catch (error) {
      return error.message;
    }
  }, sql);
}

describe.each([
  ['an ordinary page', {}],
  ['an isolated page', ISOLATING_HEADERS],
])('%s', (_, headers) => {
  test('runs SQL and verbs over JS data and Arrow', async () => {
    const { page } = await visit(PAGE, headers);
    const answers = await page.evaluate(async () => {
      const { col, connect, fn } = smew;
      const db = connect();
      const rows = Array.from({ length: 70_000 }, (_, i) => ({ kind: i % 2 ? 'odd' : 'even', i }));
      const sums = db
        .from(rows)
        .groupBy('kind')
        .aggregate({ sum: fn.sum(col('i')) })
        .orderBy('kind');
      const bytes = arrow.tableToIPC(db.from(arrow.tableFromArrays({ x: Int32Array.of(1, 2) })).toArrow());
      const endless = db.sql`SELECT count(*) FROM range(1e15::BIGINT) t(i) WHERE i % 7 = 0`;
      return [
        sums.toObjects(),
        db.from(bytes).toColumns(),
        db.sql`SELECT md5('a')[:4], regexp_extract('abab!', '(ab|c)+'), sleep_ms(1)`.toRows(),
        await endless.executeAsync({ signal: AbortSignal.timeout(20) }).catch((error) => error.kind),
      ];
    });
    expect(answers).toEqual([
      [
        { kind: 'even', sum: 1224965000 },
        { kind: 'odd', sum: 1225000000 },
      ],
      { x: [1, 2] },
      [['0cc1', 'abab', null]],
      'Interrupt',
    ]);
  });

  test('reads files from URLs, Files and bytes', async () => {
    const { page, site } = await visit(PAGE, headers);
    const size = statSync(join(folder, 'snappy.parquet')).size;
    expect(await query(page, `${TOTALS} '${site.url}/snappy.parquet'`)).toEqual(EXPECTED_TOTALS);
    const fetched = site.sent.filter(({ path }) => path === '/snappy.parquet');
    expect(fetched.reduce((sum, { body }) => sum + body.length, 0)).toBeLessThan(size);
    for (const file of ['gzip.parquet', 'zstd.parquet', 'lz4.parquet', 'rows.csv.gz']) {
      expect(await query(page, `${TOTALS} '${site.url}/${file}'`), file).toEqual(EXPECTED_TOTALS);
    }
    for (const file of OTHER_FORMATS) {
      expect(await query(page, `SELECT word FROM '${site.url}/${file}'`), file).toEqual([['é']]);
    }
    const answers = await page.evaluate(async (totals) => {
      const url = new URL('/snappy.parquet', location.href);
      const bytes = new Uint8Array(await (await fetch(url)).arrayBuffer());
      const sources = [db.from(url), db.from(new File([bytes], 'a.parquet')), db.readParquet(bytes)];
      return sources.map((rows) => db.sql(`${totals} rows`, { rows }).toTextRows());
    }, TOTALS);
    expect(answers).toEqual([EXPECTED_TOTALS, EXPECTED_TOTALS, EXPECTED_TOTALS]);
  });
});

test('what a page cannot do is an error that says why', async () => {
  const { page, site } = await visit(PAGE);
  const foreign = await serve(folder);
  onTestFinished(foreign.close);
  expect(await query(page, "FROM 'sales.parquet'")).toMatch(/sales.parquet.*no file system/);
  expect(await query(page, "ATTACH 'sales.smew'")).toMatch(/no file system/);
  expect(await query(page, "COPY (SELECT 1) TO 'one.csv'")).toMatch(/no file system/);
  expect(await query(page, `FROM '${site.url}/missing.parquet'`)).toMatch(/404/);
  expect(await query(page, `FROM '${foreign.url}/gzip.parquet'`)).toMatch(/CORS/);
  expect(await query(page, `FROM '${site.url}/brotli.parquet'`)).toMatch(/In a browser, Brotli/);
  expect(await query(page, 'FROM nothing')).toMatch(/^Catalog Error/);
});

test("an isolated page's threads give the answers that Node gives", async () => {
  const { page } = await visit(PAGE, ISOLATING_HEADERS);
  const db = connect();
  onTestFinished(() => db.close());
  db.run(TABLES);
  await query(page, `SET threads = 2; ${TABLES}`);
  const [worker] = page.workers().length > 0 ? page.workers() : [await page.waitForEvent('worker')];
  // Each reply ends with a notification.
  await worker.evaluate(() => {
    const { notify } = Atomics;
    self.replies = 0;
    Atomics.notify = (...operands) => (self.replies++, notify(...operands));
  });
  for (const text of QUERIES.filter((_, i) => i % 3 === 0)) {
    const sql = digestOf(text, db.sql(text).columns.length);
    expect(await query(page, sql), text).toEqual(db.run(sql).toTextRows());
  }
  expect(await worker.evaluate(() => self.replies)).toBeGreaterThan(0);
});

test('runs inside a worker of the page', async () => {
  const { page, site } = await visit(WORKER_PAGE, ISOLATING_HEADERS);
  const answers = await page.evaluate(
    async ([totals, url]) => {
      const ask = (...message) =>
        new Promise((resolve, reject) => {
          Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: reject }).postMessage(message);
        });
      const file = new File([await (await fetch(url)).blob()], 'a.parquet');
      return [await ask(`${totals} '${url}'`), await ask(`${totals} file`, { file })];
    },
    [TOTALS, `${site.url}/zstd.parquet`],
  );
  expect(answers).toEqual([EXPECTED_TOTALS, EXPECTED_TOTALS]);
});

describe('the example page', () => {
  const cellsOf = (page) => page.locator('td').allTextContents();

  test('queries a dropped CSV file, and shows its text as text', async () => {
    const { page } = await visit(EXAMPLE, ISOLATING_HEADERS);
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['ville,prix\nOrléans,1.5\n<b>Nice</b>,\n'], 'prix.csv'));
      return transfer;
    });
    await page.dispatchEvent('#drop', 'drop', { dataTransfer });
    await page.getByText('Rows: 2').waitFor();
    expect(await cellsOf(page)).toEqual(['Orléans', '1.5', '<b>Nice</b>', 'NULL']);
    await page.fill('textarea', 'SELECT pirx FROM data');
    await page.click('button');
    expect(await page.textContent('output.failed')).toMatch(/pirx.*prix/s);
  });

  test('queries a chosen Parquet file', async () => {
    const { page } = await visit(EXAMPLE);
    await page.fill('textarea', `${TOTALS} data`);
    await page.setInputFiles('input', join(folder, 'zstd.parquet'));
    await page.getByText('Rows: 1').waitFor();
    expect([await cellsOf(page)]).toEqual(EXPECTED_TOTALS);
  });

  test('says so when its policy forbids generated code', async () => {
    const { page } = await visit(EXAMPLE, { 'Content-Security-Policy': "script-src 'self'" });
    await page.fill('textarea', 'SELECT sum(i * 2) FROM range(100000) t(i)');
    await page.click('button');
    expect(await page.textContent('output.failed')).toMatch(/^Permission Error.*'unsafe-eval'/);
  });

  test('reads a file when its policy forbids requests', async () => {
    const { page } = await visit(EXAMPLE, { 'Content-Security-Policy': "connect-src 'none'" });
    await page.fill('textarea', `${TOTALS} data`);
    await page.setInputFiles('input', join(folder, 'gzip.parquet'));
    await page.getByText('Rows: 1').waitFor();
    expect([await cellsOf(page)]).toEqual(EXPECTED_TOTALS);
  });
});
