import { beforeAll, expect, test } from 'vitest';
import { sharedKernel, workspace } from './client.js';

const kernel = sharedKernel(workspace());
const HUGE_JOIN = 'SELECT max(a.range * b.range % 1000003) FROM range(10000000) a, range(10000000) b';

beforeAll(() =>
  kernel.run(
    'let n = 1; db.run("CREATE TABLE kept AS SELECT 7 AS seven"); const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms))',
  ),
);

/** Starts a cell with another queued behind it, and interrupts once the first has shown something. */
async function interrupted(code) {
  const id = kernel.submit(code, { stop_on_error: true, allow_stdin: true });
  const queued = kernel.submit('n = 2');
  await kernel.until(
    ({ parent_header, msg_type }) => parent_header.msg_id === id && ['stream', 'display_data'].includes(msg_type),
  );
  expect(await kernel.call('heartbeat')).toBe(true);
  expect((await kernel.request('kernel_info_request', {}, { channel: 'control' })).status).toBe('ok');
  await kernel.call('interrupt');
  const outcome = await kernel.outcome(id);
  expect(outcome.reply).toMatchObject({ status: 'error', ename: 'InterruptError' });
  expect((await kernel.reply(queued)).status).toBe('aborted');
  expect(await kernel.rows('%sql SELECT $n, seven FROM kept')).toEqual([['1', '7']]);
  return outcome;
}

test.each([
  'while (true) {}',
  'await sleep(1); while (true) {}',
  'while (true) await 0',
  'await new Promise(() => {})',
  'await new Promise(() => setTimeout(() => { for (;;); }))',
  'while (true) console.log("again")',
  '/(a+)+$/.test("a".repeat(80) + "b")',
  'prompt()',
  `db.run('${HUGE_JOIN}')`,
  `await db.runAsync('${HUGE_JOIN}')`,
  `(await import('smew')).connect().run('${HUGE_JOIN}')`,
  `for (const row of db.sql('FROM range(10000000000)'));`,
  'while (true) try { db.run("SELECT sum(range) FROM range(100000)") } catch {}',
  'db.sql("FROM range(5)").filter(() => { for (;;); }).count()',
])('stops %s', (code) => interrupted(`console.log('started'); ${code}`));

test('a long query has a progress bar, which goes away', async () => {
  const { outputs, displays } = await interrupted(`%%sql\n${HUGE_JOIN}`);
  expect(displays[0]['text/html']).toContain('<progress');
  expect(outputs.slice(-2).map(({ msg_type }) => msg_type)).toEqual(['clear_output', 'error']);
});

test('a bar among other output is emptied, and the rest stays', async () => {
  const id = kernel.submit(`console.log('before'); db.run('${HUGE_JOIN}')`);
  await kernel.childOf(id, 'display_data');
  await kernel.call('interrupt');
  const { outputs } = await kernel.outcome(id);
  expect(outputs.map(({ msg_type }) => msg_type)).not.toContain('clear_output');
  expect(outputs.at(-2)).toMatchObject({ msg_type: 'update_display_data', content: { data: { 'text/plain': '' } } });
});

test('an interrupted statement changes nothing, and the table can still be written', async () => {
  await interrupted('%sql INSERT INTO kept SELECT range FROM range(10000000000000) WHERE range = 1 OR hash(range) = 1');
  await interrupted(`console.log('started');
    db.createFunction({ name: 'stuck', parameters: ['INTEGER'], returns: 'INTEGER', evaluate() { for (;;); } });
    db.run('UPDATE kept SET seven = stuck(seven)')`);
  expect(await kernel.text('%sql UPDATE kept SET seven = 7')).toBe('1 row affected');
  await kernel.run('%sql CHECKPOINT');
});

test('a slow function that a query calls is left to return, and the query ends in order', async () => {
  await interrupted(`let unwound = false; console.log('started');
    try { db.sql('FROM range(100000)').filter(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5)).count() } finally { unwound = true }`);
  expect(await kernel.text('unwound')).toBe('true');
});

test('a loop that waits does not go on behind the next cells', async () => {
  await interrupted(`let laps = 0, tidied = false; console.log('started');
    async function run() { try { while (true) { try { await sleep(1); } catch {} laps++; } } finally { tidied = true; } }
    await run(); n = 3`);
  expect(await kernel.text('await sleep(20); const seen = laps; await sleep(50); [laps - seen, tidied, n]')).toBe(
    '[ 0, true, 1 ]',
  );
});

test('an interrupt while idle is harmless, and ends a loop that a timer left running', async () => {
  await kernel.request('interrupt_request', {}, { channel: 'control' });
  expect(await kernel.rows('%sql SELECT count(*) FROM range(1000000)')).toEqual([['1000000']]);
  const id = kernel.submit('void setTimeout(() => { console.log("stuck"); for (;;); }, 200)');
  await kernel.childOf(id, 'stream');
  await kernel.call('interrupt');
  await kernel.reply(id);
  expect(await kernel.text('n')).toBe('1');
});
