import type * as node from '../processes.js';
import { unavailable } from './unavailable.js';

const refuse = unavailable('locking a file');

export const thisProcess: typeof node.thisProcess = refuse;
export const isRunning: typeof node.isRunning = refuse;
export const atExit: typeof node.atExit = () => () => undefined;
