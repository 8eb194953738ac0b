import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { afterAll, beforeAll } from 'vitest';
import { installKernels } from '../../scripts/jupyter.js';
import { python } from '../../scripts/python.js';

/** A folder with the kernels installed in it, and an environment that keeps Jupyter inside it. It lasts for a test file. */
export function workspace() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'smew-notebook-')));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const own = {
    JUPYTER_DATA_DIR: join(folder, 'data'),
    JUPYTER_CONFIG_DIR: join(folder, 'config'),
    IPYTHONDIR: join(folder, 'ipython'),
  };
  return { folder, env: { ...installKernels(folder), ...own } };
}

/** A kernel behind jupyter_client. */
export class Client {
  /** Everything that the kernel has sent. */
  messages = [];
  log = '';
  bridge;
  #results = [];
  #waiters = new Set();

  async start({ folder, env }, options = {}) {
    const script = fileURLToPath(new URL('bridge.py', import.meta.url));
    this.bridge = spawn(python, [script, JSON.stringify({ kernel: 'smew', ...options })], { cwd: folder, env });
    this.bridge.stderr.on('data', (text) => (this.log += text));
    createInterface(this.bridge.stdout).on('line', (line) => {
      const { message, result } = JSON.parse(line);
      if (message) this.messages.push(message);
      else this.#results.shift().resolve(result);
      for (const check of this.#waiters) check();
    });
    this.bridge.on('exit', () => this.#results.forEach(({ reject }) => reject(new Error(this.log))));
    await new Promise((resolve, reject) => this.#results.push({ resolve, reject }));
    return this;
  }

  async stop() {
    this.bridge.stdin.end();
    if (this.bridge.exitCode === null && this.bridge.signalCode === null) await once(this.bridge, 'exit');
  }

  call(action, args = {}) {
    this.bridge.stdin.write(`${JSON.stringify({ action, arguments: args })}\n`);
    return new Promise((resolve, reject) => this.#results.push({ resolve, reject }));
  }

  /** Gives the message's id. */
  send(type, content = {}, { channel = 'shell', fault = undefined } = {}) {
    const id = randomUUID();
    void this.call('send', { channel, type, content, id, fault });
    return id;
  }

  /** The first message, past or to come, that passes a test. */
  until(test) {
    return new Promise((resolve) => {
      const check = () => {
        const found = this.messages.find(test);
        if (!found) return;
        this.#waiters.delete(check);
        resolve(found);
      };
      this.#waiters.add(check);
      check();
    });
  }

  childOf(id, type) {
    return this.until((message) => message.parent_header.msg_id === id && message.msg_type === type);
  }

  published(id) {
    return this.messages.filter((message) => message.parent_header.msg_id === id && message.channel === 'iopub');
  }

  idle(id) {
    return this.until(
      ({ parent_header, content }) => parent_header.msg_id === id && content.execution_state === 'idle',
    );
  }

  async reply(id) {
    await this.idle(id);
    return (
      await this.until(({ parent_header, msg_type }) => parent_header.msg_id === id && msg_type.endsWith('_reply'))
    ).content;
  }

  request(type, content = {}, options = {}) {
    return this.reply(this.send(type, content, options));
  }

  submit(code, options = {}) {
    return this.send('execute_request', { code, silent: false, stop_on_error: false, ...options });
  }

  async outcome(id) {
    const reply = await this.reply(id);
    const outputs = this.published(id).filter(({ msg_type }) => !['status', 'execute_input'].includes(msg_type));
    const of = (type) => outputs.filter(({ msg_type }) => msg_type === type).map(({ content }) => content);
    const stream = (name) =>
      of('stream')
        .flatMap((each) => (each.name === name ? each.text : []))
        .join('');
    const data = of('execute_result')[0]?.data;
    return {
      reply,
      outputs,
      data,
      text: data?.['text/plain'],
      html: data?.['text/html'],
      displays: of('display_data').map((each) => each.data),
      stdout: stream('stdout'),
      stderr: stream('stderr'),
      error: reply.traceback && stripVTControlCharacters(reply.traceback.join('\n')),
    };
  }

  /** Runs a cell, whether or not it fails. */
  attempt(code, options = {}) {
    return this.outcome(this.submit(code, options));
  }

  async run(code, options = {}) {
    const outcome = await this.attempt(code, options);
    if (outcome.error) throw new Error(`${code}\n${outcome.error}`);
    return outcome;
  }

  async text(code) {
    return (await this.run(code)).text;
  }

  async error(code) {
    return (await this.attempt(code)).error;
  }

  /** The cells of the HTML table that a cell shows, as markup. */
  async rows(code) {
    return rowsOf((await this.run(code)).html);
  }

  /** Completes at the `|` in the text. */
  complete(marked) {
    return this.request('complete_request', atCursor(marked));
  }

  async inspect(marked) {
    return (await this.request('inspect_request', { ...atCursor(marked), detail_level: 0 })).data['text/plain'];
  }
}

export function rowsOf(html) {
  const rows = html.split('<tbody>')[1].split('<tr>').slice(1);
  return rows.map((row) => Array.from(row.matchAll(/<td[^>]*>(.*?)<\/td>/g), ([, cell]) => cell));
}

function atCursor(marked) {
  return { code: marked.replace('|', ''), cursor_pos: Array.from(marked.split('|')[0]).length };
}

/** A kernel that the tests around the call share. */
export function sharedKernel(place, options = {}) {
  const client = new Client();
  beforeAll(() => client.start(place, options));
  afterAll(() => client.stop());
  return client;
}

export async function withKernel(place, options, work) {
  const client = await new Client().start(place, options);
  try {
    await work(client);
  } finally {
    await client.stop();
  }
}
