import type * as node from '../crypto.js';
import { unavailable } from './unavailable.js';

const refuse = unavailable('encryption');

export const randomBytes: typeof node.randomBytes = (length) => crypto.getRandomValues(new Uint8Array(length));
export const deriveKey: typeof node.deriveKey = refuse;
export const encrypt: typeof node.encrypt = refuse;
export const decrypt: typeof node.decrypt = refuse;
