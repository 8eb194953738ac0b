import type * as node from '../threads.js';
import { Mailbox } from './mailbox.js';

/** Whether this is a page's own thread, which may not block, rather than a worker. */
export const isPage = typeof document === 'object';

/** Set once a worker has failed to load, as when the bundler left its script out or the page's policy forbids it. */
let cannotStart = false;

export const processorCount: typeof node.processorCount = () =>
  crossOriginIsolated ? navigator.hardwareConcurrency : 1;

export const startWorker: typeof node.startWorker = () => {
  if (cannotStart || !crossOriginIsolated) return undefined;
  let worker: Worker;
  try {
    // Bundlers recognise exactly this expression, and build the worker's script from it.
    worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
  } catch {
    cannotStart = true;
    return undefined;
  }
  const mailbox = new Mailbox();
  let hasEnded = false;
  worker.addEventListener('error', () => (hasEnded = cannotStart = true));
  worker.postMessage(mailbox.memory);
  return {
    send: (message) => worker.postMessage(message),
    receive: () => mailbox.take(),
    probe() {},
    hasEnded: () => hasEnded,
    end: () => worker.terminate(),
  };
};

export const serveParent: typeof node.serveParent = (handle) => {
  let mailbox: Mailbox | undefined;
  addEventListener('message', ({ data }) => {
    const replies = mailbox;
    if (replies) handle(data as never, (answer) => replies.put(answer));
    else mailbox = new Mailbox(data as SharedArrayBuffer);
  });
};

export const later: typeof node.later = (milliseconds, action) => {
  const timer = setTimeout(action, milliseconds);
  return () => clearTimeout(timer);
};

export const waitForChange: typeof node.waitForChange = (array, index, value, milliseconds) => {
  if (!isPage) return void Atomics.wait(array, index, value, milliseconds);
  for (const end = performance.now() + milliseconds; Atomics.load(array, index) === value && performance.now() < end;);
};

export const pause: typeof node.pause = (milliseconds) => {
  for (const end = performance.now() + milliseconds; performance.now() < end;);
};

/** A message, since timers are slowed to 4 ms when nested and to a second in a hidden tab. */
export const nextTurn: typeof node.nextTurn = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
