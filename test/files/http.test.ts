import { once } from 'node:events';
import { statSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { afterAll, expect, test } from 'vitest';
import { connect } from 'smew';
import { failure, scratchFolder } from './support.js';

const { path, save } = scratchFolder();
const counters = new Int32Array(new SharedArrayBuffer(8));
const server = new Worker(new URL('./http-server.mjs', import.meta.url), {
  workerData: { folder: path(''), counters },
});
const [port] = await once(server, 'message');
afterAll(() => server.terminate());

const url = (rest: string) => `http://127.0.0.1:${port}/${rest}`;

function traffic(run: () => unknown) {
  counters.fill(0);
  run();
  return { requests: counters[0], bytes: counters[1] };
}

function open(settings = '') {
  const db = connect({ threads: 2 });
  db.run(`SET http_retry_wait_ms = 1; ${settings}`);
  return db;
}

const db = open();
db.run('CREATE TABLE t AS SELECT i % 10 AS n, md5(i::VARCHAR) AS text FROM range(300000) t(i)');
for (const name of ['t.csv', 't.parquet']) db.run(`COPY t TO '${path(name)}'`);
save('small.json', '[{"n":1},{"n":2}]');

test.each(['ranges', 'whole', 'packed', 'moved', 'flaky', 'stingy'])(
  'a server that is "%s" gives the rows',
  (behaviour) => {
    for (const name of ['t.csv', 't.parquet?version=1.2']) {
      const sql = `SELECT count(*), sum(n) FROM '${url(`${behaviour}/${name}`)}'`;
      expect(db.run(sql).toRows()).toEqual([[300_000, 1_350_000]]);
    }
  },
);

test('a small file, and one sent whole, take one request', () => {
  expect(traffic(() => db.run(`FROM '${url('ranges/small.json')}'`)).requests).toBe(1);
  expect(traffic(() => db.run(`SELECT sum(n) FROM '${url('whole/t.parquet')}'`)).requests).toBe(1);
});

test('only the columns that a query needs are fetched', () => {
  const { bytes } = traffic(() => db.run(`SELECT sum(n) FROM '${url('ranges/t.parquet')}'`));
  expect(bytes).toBeLessThan(statSync(path('t.parquet')).size / 5);
});

test('an empty file has no rows', () => {
  save('empty.csv', '');
  expect(db.readCsv(new URL(url('ranges/empty.csv'))).count()).toBe(0);
});

test('only a failure that may pass is tried again', () => {
  const fail = (rest: string, message: RegExp) => () =>
    expect(failure(() => db.run(`FROM '${url(rest)}'`)).message).toMatch(message);
  expect(traffic(fail('ranges/missing.csv', /missing\.csv.*404/)).requests).toBe(1);
  expect(traffic(fail('down/t.csv', /503, after 4 tries/)).requests).toBe(4);
});

test('a silent server times out', () => {
  const impatient = open('SET http_timeout = 1; SET http_retries = 0');
  expect(failure(() => impatient.run(`FROM '${url('silent/t.csv')}'`))).toMatchObject({
    kind: 'HTTP',
    reason: expect.stringContaining('http_timeout'),
  });
  expect(db.readJson(url('ranges/small.json')).count()).toBe(2);
});

test('a file that changes between requests is an error', () => {
  expect(failure(() => db.run(`FROM '${url('changing/t.csv')}'`)).message).toContain('changed while');
});

test('without external access, no request is made', () => {
  const closed = open('SET enable_external_access = false');
  const attempt = () => expect(failure(() => closed.run(`FROM '${url('ranges/t.csv')}'`)).kind).toBe('Permission');
  expect(traffic(attempt).requests).toBe(0);
});
