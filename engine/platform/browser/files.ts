import { SmewError } from '../../errors/error.js';
import type * as node from '../files.js';

function refuse(path: unknown): never {
  const fix = 'Read a file from a whole URL, a File or its bytes, and take results with toArrow or toObjects';
  throw new SmewError('IO', `Cannot open "${String(path)}": a browser has no file system. ${fix}`);
}

/** Every member takes a path first, and refuses it. */
export const files = new Proxy({}, { get: () => refuse }) as typeof node.files;
