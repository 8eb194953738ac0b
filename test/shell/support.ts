import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import xterm from '@xterm/headless';
import { expect, onTestFinished } from 'vitest';
import { python } from '../../scripts/python.js';

const CLIENT = fileURLToPath(new URL('../../dist/smew.js', import.meta.url));
const RELAY = fileURLToPath(new URL('pseudo-terminal.py', import.meta.url));

/** An empty folder for one test, which is both the client's home and its working folder. */
export function home(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'smew-client-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  const options = (env = {}) => ({
    cwd: folder,
    env: { PATH: process.env.PATH, HOME: folder, USERPROFILE: folder, TERM: 'xterm-256color', LANG: 'C.UTF-8', ...env },
  });
  const start = (args: string[]) => spawn(process.execPath, [CLIENT, ...args], options());
  return {
    folder,
    start,
    read: (name: string) => readFileSync(join(folder, name), 'utf8'),
    async run(args: string[], input: string | Uint8Array = '') {
      const child = start(args);
      child.stdin.on('error', () => undefined).end(input);
      const [out, err, [status]] = await Promise.all([
        textOf(child.stdout),
        textOf(child.stderr),
        once(child, 'close'),
      ]);
      return { out, err, status };
    },
    async terminal({ args = [] as string[], env = {}, columns = 80, rows = 24, background = '' } = {}) {
      const relay = spawn(python, [RELAY, `${columns}`, `${rows}`, process.execPath, CLIENT, ...args], {
        ...options(env),
        stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
      });
      onTestFinished(() => void relay.kill());
      const terminal = emulate(relay, columns, rows, background);
      await terminal.shows(/❯/);
      return terminal;
    },
  };
}

export async function textOf(stream: AsyncIterable<Buffer>) {
  const pieces = [];
  for await (const piece of stream) pieces.push(piece);
  return Buffer.concat(pieces).toString();
}

/** What a user would see, as xterm.js draws it. */
function emulate(relay: ReturnType<typeof spawn>, cols: number, rows: number, background: string) {
  const screen = new xterm.Terminal({ cols, rows, allowProposedApi: true });
  const type = (keys: string) => void relay.stdin?.write(keys);
  const bytes: Buffer[] = [];
  relay.stdout?.on('data', (data) => (bytes.push(data), screen.write(data)));
  screen.parser.registerOscHandler(11, () => (background && type(`\x1b]11;rgb:${background}\x1b\\`), true));
  const lineAt = (row: number) => screen.buffer.active.getLine(screen.buffer.active.baseY + row);
  const lines = () => Array.from({ length: screen.rows }, (_, row) => lineAt(row)?.translateToString().trimEnd() ?? '');
  const text = () => lines().join('\n').trimEnd();
  const poll = <Value>(read: () => Value) => expect.poll(read, { timeout: 60_000, interval: 10 });
  return {
    type,
    text,
    poll,
    raw: () => Buffer.concat(bytes).toString(),
    status: once(relay, 'close').then(([status]) => status),
    cursor: () => [screen.buffer.active.cursorY, screen.buffer.active.cursorX],
    shows: (pattern: RegExp) => poll(text).toMatch(pattern),
    /** Waits until the screen ends with these lines. */
    ends: (...last: string[]) => poll(() => text().split('\n').slice(-last.length)).toEqual(last),
    /** The colour number of the last place where some ASCII stands, or -1. */
    colorOf(word: string) {
      const row = lines().findLastIndex((line) => line.includes(word));
      return lineAt(row)?.getCell(lines()[row]?.lastIndexOf(word))?.getFgColor();
    },
    resize(columns: number, rows: number) {
      screen.resize(columns, rows);
      (relay.stdio[3] as Writable).write(`${columns} ${rows}\n`);
    },
  };
}
