// The thread that owns the sockets, so that heartbeats and control requests are answered while a cell runs.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { CLOSED, type SocketThreadData } from './protocol/link.js';
import { Server } from './sockets/server.js';

const data = workerData as SocketThreadData;
process.on('exit', () => {
  Atomics.store(data.signals, CLOSED, 1);
  Atomics.notify(data.signals, CLOSED);
});
await new Server(parentPort as MessagePort, data).start();
