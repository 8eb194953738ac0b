import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, extname, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

/** The Chromium that the CHROMIUM variable names, or else the one on the PATH. It contacts no one of its own accord. */
export function launchChromium(): Promise<Browser> {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Chromium is needed: put `chromium` on the PATH, or its path in CHROMIUM');
  const quiet = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--no-first-run', ...quiet] });
}

export const ISOLATING_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.wasm': 'application/wasm',
};

export interface Site {
  readonly url: string;
  /** Each body that has been sent. */
  readonly sent: { path: string; body: Uint8Array }[];
  close(): void;
}

/** Serves a folder on the loopback interface, with ranges. */
export async function serve(folder: string, headers: Record<string, string> = {}): Promise<Site> {
  const sent: Site['sent'] = [];
  const server = createServer((request, response) => {
    const path = new URL(request.url ?? '', 'http://localhost').pathname;
    const file = join(folder, path);
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return void response.writeHead(404, headers).end();
    const whole = readFileSync(file);
    const range = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? '');
    const start = Number(range?.[1] ?? 0);
    const body = range ? whole.subarray(start, Number(range[2]) + 1) : whole;
    sent.push({ path, body });
    response.writeHead(range ? 206 : 200, {
      ...headers,
      'Content-Type': MEDIA_TYPES[extname(path)] ?? 'application/octet-stream',
      ...(range && { 'Content-Range': `bytes ${start}-${start + body.length - 1}/${whole.length}` }),
    });
    response.end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, sent, close: () => server.close().closeAllConnections() };
}
