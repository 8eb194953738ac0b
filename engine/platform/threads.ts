import { availableParallelism } from 'node:os';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker, workerData } from 'node:worker_threads';

/** A thread that runs the engine's worker entry. It never keeps the process alive. */
export interface WorkerThread {
  send(message: unknown): void;
  /** The next message from the worker, without waiting. */
  receive(): unknown;
  hasEnded(): boolean;
  /** Finds out what `hasEnded` cannot know while this thread is blocked: that the worker ran out of heap. */
  probe(): void;
  end(): void;
}

interface WorkerData {
  readonly port: MessagePort;
  readonly ended: Int32Array;
}

export function processorCount(): number {
  return availableParallelism();
}

/** Gives `undefined` where threads cannot be had. */
export function startWorker(): WorkerThread | undefined {
  const { port1: near, port2: far } = new MessageChannel();
  const ended = new Int32Array(new SharedArrayBuffer(4));
  const markEnded = (): void => void Atomics.store(ended, 0, 1);
  let worker: Worker;
  try {
    const data: WorkerData = { port: far, ended };
    // The host's flags, such as --input-type or a loader, are not meant for the worker.
    worker = new Worker(new URL('./worker.js', import.meta.url), {
      workerData: data,
      transferList: [far],
      execArgv: [],
    });
  } catch {
    return undefined;
  }
  worker.on('error', markEnded).on('exit', markEnded).unref();
  return {
    send: (message) => near.postMessage(message),
    receive: () => receiveMessageOnPort(near)?.message,
    hasEnded: () => Atomics.load(ended, 0) !== 0,
    // Node says whether a message had anywhere to go.
    probe: () => ((near.postMessage(undefined) as unknown) === false ? markEnded() : undefined),
    end: () => void worker.terminate(),
  };
}

/** On a worker: answers each message from the thread that started it. */
export function serveParent(
  handle: (message: never, reply: (message: unknown, handedOver?: readonly ArrayBuffer[]) => void) => void,
): void {
  const { port, ended } = workerData as WorkerData;
  process.on('exit', () => Atomics.store(ended, 0, 1));
  port.on(
    'message',
    (message) => message && handle(message as never, (answer, handedOver) => port.postMessage(answer, handedOver)),
  );
}

/** Calls `action` after a delay, unless the process has ended by then. Returns the way to call it off. */
export function later(milliseconds: number, action: () => void): () => void {
  const timer = setTimeout(action, milliseconds).unref();
  return () => clearTimeout(timer);
}

/** Blocks until an element of shared memory is no longer `value`, or for at most so long. */
export function waitForChange(array: Int32Array, index: number, value: number, milliseconds: number): void {
  Atomics.wait(array, index, value, milliseconds);
}

/** Resolves once the event loop has had a turn. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Blocks this thread. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
