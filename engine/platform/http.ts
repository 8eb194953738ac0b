// Synchronous HTTP. Node only fetches asynchronously, so a helper thread does it while the caller waits.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';

export interface HttpRequest {
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  /** How long the server may stay silent. */
  readonly timeoutMilliseconds: number;
  readonly mostBytes: number;
}

export interface HttpResponse {
  readonly status: number;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string>>;
  /** Empty unless the status tells of success. */
  readonly body: Uint8Array;
}

/** Why there is no response. */
export interface HttpFailure {
  readonly failure: string;
  readonly mayPass: boolean;
}

export interface FetchThreadData {
  readonly port: MessagePort;
  /** Rises with each sign of life: a piece of a body, or an answer. */
  readonly pulse: Int32Array;
}

const POLL_MILLISECONDS = 50;
/** The helper keeps the time-out itself. This much later, it is taken for dead. */
const GRACE_MILLISECONDS = 30_000;

let helper: (FetchThreadData & { readonly worker: Worker }) | undefined;

function startHelper(): NonNullable<typeof helper> {
  const { port1, port2 } = new MessageChannel();
  const pulse = new Int32Array(new SharedArrayBuffer(4));
  const workerData: FetchThreadData = { port: port2, pulse };
  const entry = new URL('./fetch-thread.js', import.meta.url);
  const worker = new Worker(entry, { workerData, transferList: [port2], execArgv: [] });
  worker.on('error', () => (helper = undefined)).unref();
  return { port: port1, pulse, worker };
}

/** A GET that follows redirects. `poll` is called while it waits, and may throw to give up. */
export function httpGet(request: HttpRequest, poll: () => void): HttpResponse | HttpFailure {
  const { port, pulse, worker } = (helper ??= startHelper());
  let answer: HttpResponse | HttpFailure | undefined;
  try {
    port.postMessage(request);
    for (let heardAt = performance.now(); ; poll()) {
      const seen = Atomics.load(pulse, 0);
      if ((answer = receiveMessageOnPort(port)?.message)) return answer;
      if (Atomics.wait(pulse, 0, seen, POLL_MILLISECONDS) !== 'timed-out') heardAt = performance.now();
      if (performance.now() - heardAt > request.timeoutMilliseconds + GRACE_MILLISECONDS) {
        return { failure: 'the thread that fetches it has stopped', mayPass: false };
      }
    }
  } finally {
    if (!answer) {
      helper = undefined;
      void worker.terminate();
    }
  }
}
