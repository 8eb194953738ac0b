// The thread that owns the sockets, so that heartbeats and control requests are answered while a cell runs.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { SocketThreadData } from './protocol/link.js';
import { Server } from './sockets/server.js';

await new Server(parentPort as MessagePort, workerData as SocketThreadData).start();
