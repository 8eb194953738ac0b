// The entry of the thread that fetches for `httpGet`.
import { workerData } from 'node:worker_threads';
import type { FetchThreadData, HttpFailure, HttpRequest, HttpResponse } from './http.js';

const { port, pulse } = workerData as FetchThreadData;

/** The longest delay that a timer takes. */
const LONGEST_DELAY = 2 ** 31 - 1;

function beat(): void {
  Atomics.add(pulse, 0, 1);
  Atomics.notify(pulse, 0);
}

async function get({ url, headers, timeoutMilliseconds, mostBytes }: HttpRequest): Promise<HttpResponse | HttpFailure> {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), Math.min(timeoutMilliseconds, LONGEST_DELAY));
  try {
    const response = await fetch(url, { headers, signal: controller.signal });
    const tooLarge = { failure: `the server sends it whole, and it is over ${mostBytes} bytes`, mayPass: false };
    if (response.ok && Number(response.headers.get('content-length')) > mostBytes) return tooLarge;
    const pieces: Uint8Array[] = [];
    let size = 0;
    for await (const piece of response.ok && response.body ? response.body : []) {
      if ((size += piece.length) > mostBytes) return tooLarge;
      pieces.push(piece);
      timer.refresh();
      beat();
    }
    const body = new Uint8Array(new SharedArrayBuffer(size));
    pieces.reduce((at, piece) => (body.set(piece, at), at + piece.length), 0);
    return { status: response.status, headers: Object.fromEntries(response.headers), body };
  } catch (error) {
    const { cause, message } = error as Error & { cause?: NodeJS.ErrnoException };
    if (!controller.signal.aborted) return { failure: cause?.message || cause?.code || message, mayPass: !!cause };
    return { failure: `the server was silent for ${timeoutMilliseconds / 1000} s (see http_timeout)`, mayPass: true };
  } finally {
    clearTimeout(timer);
    controller.abort();
  }
}

port.on('message', async (request: HttpRequest) => {
  port.postMessage(await get(request));
  beat();
});
