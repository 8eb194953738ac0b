import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Client, sharedKernel, withKernel, workspace } from './client.js';

const place = workspace();
const kernel = sharedKernel(place);
const control = { channel: 'control' };
const statesOf = (id) => kernel.published(id).map(({ msg_type, content }) => content.execution_state ?? msg_type);

describe('every request', () => {
  test('is wrapped in busy and idle, on either channel and of any type', async () => {
    for (const options of [{}, control]) {
      for (const type of ['kernel_info_request', 'unheard_of_request']) {
        const id = kernel.send(type, { surplus: true }, options);
        await kernel.idle(id);
        expect(statesOf(id)).toEqual(['busy', 'idle']);
      }
    }
    const { outputs } = await kernel.run('console.log(1); 2');
    expect(statesOf(outputs[0].parent_header.msg_id)).toEqual([
      'busy',
      'execute_input',
      'stream',
      'execute_result',
      'idle',
    ]);
    expect(kernel.messages.filter(({ content }) => content.execution_state === 'starting').length).toBeLessThan(2);
  });

  test('has its whole header as the parent of fresh headers from one session', async () => {
    const { outputs } = await kernel.run('display(1); 2');
    for (const { header, parent_header: parent, content } of outputs) {
      expect(parent).toMatchObject({ msg_type: 'execute_request', extra: 'kept' });
      expect(header).toMatchObject({ version: '5.5', username: 'smew', date: expect.any(String) });
      expect(content.metadata).toEqual({});
    }
    const headers = kernel.messages.map(({ header }) => header);
    expect(new Set(headers.map((header) => header.session)).size).toBe(1);
    expect(new Set(headers.map((header) => header.msg_id)).size).toBe(headers.length);
  });

  test('with a part missing gets an error, and the kernel goes on', async () => {
    expect(await kernel.request('execute_request', {})).toMatchObject({
      status: 'error',
      evalue: expect.stringContaining('"code"'),
    });
    expect(await kernel.text('1 + 1')).toBe('2');
  });
});

test('late output belongs to the cell that started it', async () => {
  const early = kernel.submit(
    'const gate = new Promise((open) => (globalThis.open = open)); void gate.then(() => console.log("late"))',
  );
  const later = await kernel.run('open(); await gate; console.log("own")');
  expect(later.stdout).toBe('own\n');
  expect((await kernel.childOf(early, 'stream')).content.text).toBe('late\n');
});

test('an error goes out twice, with its message in the traceback', async () => {
  const { reply, outputs } = await kernel.attempt('throw new RangeError("too far")');
  const { ename, evalue, traceback } = reply;
  expect(reply).toMatchObject({
    status: 'error',
    ename: 'RangeError',
    evalue: 'too far',
    execution_count: expect.any(Number),
  });
  expect(outputs.map(({ msg_type, content }) => [msg_type, content])).toEqual([
    ['error', { ename, evalue, traceback }],
  ]);
  expect(traceback[0]).toContain('too far');
});

describe('stop_on_error', () => {
  // The failing cell waits at a prompt until the other requests have had a heartbeat's round trip to arrive.
  async function failWithQueue(options) {
    const failing = kernel.send('execute_request', {
      code: 'prompt(); throw new Error("no")',
      allow_stdin: true,
      ...options,
    });
    await kernel.childOf(failing, 'input_request');
    const queued = [kernel.submit('globalThis.ran = true'), kernel.send('kernel_info_request')];
    await kernel.call('heartbeat');
    kernel.send('input_reply', { value: '' }, { channel: 'stdin' });
    return { queued, statuses: (await Promise.all(queued.map((id) => kernel.reply(id)))).map(({ status }) => status) };
  }

  test('by default aborts the cells already queued, and nothing else', async () => {
    const { queued, statuses } = await failWithQueue({});
    expect(statuses).toEqual(['aborted', 'ok']);
    expect(statesOf(queued[0])).toEqual(['busy', 'idle']);
    expect(await kernel.text('typeof ran')).toBe("'undefined'");
  });

  test.each([{ stop_on_error: false }, { silent: true }])('does not with %o', async (options) => {
    expect((await failWithQueue(options)).statuses).toEqual(['ok', 'ok']);
  });
});

test('silent and unstored cells leave the counter and the history alone', async () => {
  const count = (await kernel.run('"counted"')).reply.execution_count;
  const silent = kernel.submit('console.log("x"); display(1); "hidden"', { silent: true });
  expect((await kernel.reply(silent)).execution_count).toBe(count);
  expect(statesOf(silent)).toEqual(['busy', 'idle']);
  expect((await kernel.run('', { silent: true })).reply.execution_count).toBe(count);
  expect(await kernel.run('"shown"', { store_history: false })).toMatchObject({
    text: "'shown'",
    reply: { execution_count: count },
  });
  expect((await kernel.request('history_request', { hist_access_type: 'tail', n: 1 })).history).toEqual([
    [1, count, '"counted"'],
  ]);
});

test('each user expression succeeds or fails alone', async () => {
  const { reply } = await kernel.run('const six = 6', { user_expressions: { bad: 'missing + 1', good: 'six * 7' } });
  expect(reply.user_expressions).toMatchObject({
    bad: { status: 'error', ename: 'ReferenceError' },
    good: { status: 'ok', data: { 'text/plain': '42' } },
  });
});

test.each(['signature', 'json', 'frames', 'replay'])(
  'a message with a fault of the kind %s is dropped',
  async (fault) => {
    await kernel.run('var runs = 0');
    await kernel.run('runs++');
    const id = kernel.send('execute_request', { code: 'runs++' }, { fault });
    expect(await kernel.text('runs')).toBe('1');
    expect(kernel.published(id)).toEqual([]);
  },
);

test('a client that reconnects under the same identity takes over', async () => {
  await kernel.call('reconnect');
  expect(await kernel.text('"again"')).toBe("'again'");
});

test('cursors count code points, and matches come with their kinds', async () => {
  expect(await kernel.complete('"😀"; Math.fl|')).toEqual({
    status: 'ok',
    matches: ['floor'],
    cursor_start: 10,
    cursor_end: 12,
    metadata: { _jupyter_types_experimental: [{ text: 'floor', type: 'function', signature: '', start: 10, end: 12 }] },
  });
  expect(await kernel.complete('|Math')).toMatchObject({
    cursor_start: 0,
    cursor_end: 0,
    matches: expect.arrayContaining(['db']),
  });
  expect(await kernel.inspect('"😀😀😀😀😀"; parseInt|; Math')).toContain('parseInt');
});

describe('prompt', () => {
  async function answered(code, value) {
    const id = kernel.submit(code, { allow_stdin: true });
    const request = await kernel.childOf(id, 'input_request');
    kernel.send('input_reply', { value }, { channel: 'stdin' });
    return { asked: request.content, ...(await kernel.outcome(id)) };
  }

  test('asks the client, and ignores an answer that came before the question', async () => {
    kernel.send('input_reply', { value: 'stale' }, { channel: 'stdin' });
    await kernel.call('heartbeat');
    expect(await answered('console.log("first"); prompt("Name? ")', 'Ada')).toMatchObject({
      asked: { prompt: 'Name? ', password: false },
      stdout: 'first\n',
      text: "'Ada'",
    });
  });

  test('hides a password, and gives null at the end of input', async () => {
    expect(await answered('prompt("", { password: true })', '\x04')).toMatchObject({
      asked: { password: true },
      text: 'null',
    });
  });

  test('fails at once for a client without input', async () => {
    expect(await kernel.error('prompt()')).toContain('does not take any');
  });
});

test('a display is updated from a later cell, and output is cleared', async () => {
  const [shown] = (await kernel.run('const handle = display.html("<b>one</b>")')).outputs;
  const { outputs } = await kernel.run('handle.update("<b>two</b>"); display.clear({ wait: true })');
  expect(outputs.map(({ msg_type, content }) => [msg_type, content])).toEqual([
    [
      'update_display_data',
      {
        data: { 'text/html': '<b>two</b>', 'text/plain': '<b>two</b>' },
        metadata: {},
        transient: shown.content.transient,
      },
    ],
    ['clear_output', { wait: true }],
  ]);
  expect(shown.content.transient.display_id).toEqual(expect.any(String));
});

test('a bundle has plain text, JSON as objects and images in base64', async () => {
  const { displays } = await kernel.run(
    `display({ 'image/png': Uint8Array.of(1, 2, 3), 'application/json': '{"a":1}' }, { raw: true })`,
  );
  expect(displays).toEqual([{ 'text/plain': '[image/png]', 'image/png': 'AQID', 'application/json': { a: 1 } }]);
  expect((await kernel.run('console.log("\\ud83d")')).stdout).toBe('\ufffd\n');
});

test('a comm with an unknown target is closed on IOPub', async () => {
  const closed = await kernel.childOf(
    kernel.send('comm_open', { comm_id: 'c1', target_name: 'widgets', data: {} }),
    'comm_close',
  );
  expect(closed).toMatchObject({ channel: 'iopub', content: { comm_id: 'c1' } });
  expect(await kernel.request('comm_info_request')).toEqual({ status: 'ok', comms: {} });
});

test('kernel_info describes the language and claims no features', async () => {
  expect(await kernel.request('kernel_info_request')).toMatchObject({
    protocol_version: '5.5',
    supported_features: [],
    language_info: { name: 'typescript', file_extension: '.ts', codemirror_mode: 'typescript' },
  });
});

describe('a kernel of its own', () => {
  test('welcomes a subscriber, and works with an empty PATH and no key', () =>
    withKernel(place, { wait: false, env: { PATH: '' }, key: '' }, async (own) => {
      expect(await own.until(({ msg_type }) => msg_type === 'iopub_welcome')).toMatchObject({
        parent_header: {},
        content: { subscription: '' },
      });
      expect(await own.rows('%sql SELECT 42')).toEqual([['42']]);
    }));

  test.skipIf(process.platform === 'win32')(
    'works over ipc with another signature scheme, and shuts down while busy',
    () =>
      withKernel(place, { transport: 'ipc', scheme: 'hmac-sha512' }, async (own) => {
        await own.childOf(own.submit('console.log("busy"); for (;;);'), 'stream');
        expect(await own.request('shutdown_request', { restart: true }, control)).toEqual({
          status: 'ok',
          restart: true,
        });
        expect(await own.call('exit_code')).toBe(0);
      }),
  );

  test('remembers history for a console, and exits when its parent dies', async () => {
    const own = await new Client().start(place);
    const { history } = await own.request('history_request', { hist_access_type: 'search', pattern: '"count*' });
    expect(history).toEqual([[1, expect.any(Number), '"counted"']]);
    const mark = join(place.folder, 'exited');
    await own.run(
      `process.on('exit', (code) => require('node:fs').writeFileSync(${JSON.stringify(mark)}, String(code))); setInterval(() => {}, 1000)`,
    );
    own.bridge.kill('SIGKILL');
    await expect.poll(() => existsSync(mark) && readFileSync(mark, 'utf8'), { timeout: 60_000 }).toBe('0');
  });
});
