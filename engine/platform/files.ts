import * as fs from 'node:fs';
import * as paths from 'node:path';
import { SmewError } from '../errors/error.js';
import { readBlocks, STANDARD_DESCRIPTORS, writeAll } from './descriptors.js';

export interface OpenFile {
  /** Lets another thread of this process read the file, through `FileSystem.adopt`. */
  readonly handle: number;
  size(): number;
  /** Fills `target` from a position, and gives the count of bytes read: fewer only at the end of the file. */
  read(target: Uint8Array, position: number): number;
  /** Writes all of `bytes`. */
  write(bytes: Uint8Array, position: number): void;
  truncate(size: number): void;
  /** Returns once everything written is on the disk. */
  sync(): void;
  close(): void;
}

/** `update` opens an existing file to read and write; `create` makes a new one or fails; `replace` empties or makes; `private` creates for the owner alone. */
export type OpenMode = 'read' | 'update' | 'create' | 'replace' | 'private';

export interface FileStatus {
  readonly isFolder: boolean;
  /** A pipe or a device, which has no size and no positions. */
  readonly isStream?: boolean;
  readonly permissions?: number;
  readonly size: number;
  /** In milliseconds since 1970. */
  readonly modified: number;
}

/** All that the engine asks of a file system. Every call is synchronous, and fails with an IO error. */
export interface FileSystem {
  open(path: string, mode: OpenMode): OpenFile;
  /** A file that another thread has open, and will close. */
  adopt(handle: number, path: string): OpenFile;
  /** Nothing when there is no such file. */
  status(path: string): FileStatus | undefined;
  /** Reads to the end, as a pipe needs. */
  readAll(path: string): Uint8Array;
  /** Adds to the end of a file, which is made with these permissions if need be. */
  append(path: string, bytes: Uint8Array, permissions?: number): void;
  list(folder: string): string[];
  /** Makes its parents too. */
  makeFolder(path: string): void;
  /** Replaces `to` in one step. */
  rename(from: string, to: string): void;
  /** Removes a file or an empty folder, if it is there. */
  remove(path: string): void;
  /** Makes the creation, renaming or removal of a file last, by syncing its folder. */
  syncEntry(path: string): void;
  /** The one absolute name of a file, links resolved. The file need not exist. */
  canonical(path: string): string;
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EEXIST: 'it already exists',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than the system allows',
  EROFS: 'the file system is read-only',
  EMFILE: 'too many files are open',
};

function attempt<Result>(action: string, path: string, call: () => Result): Result {
  try {
    return call();
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new SmewError('IO', `Cannot ${action} "${path}": ${CAUSES[code] ?? message}`, { cause });
  }
}

/** Node reads and writes at most 2 GB in one call. */
const LARGEST_TRANSFER = 2 ** 30;

function nodeFile(handle: number, path: string): OpenFile {
  return {
    handle,
    size: () => attempt('read', path, () => fs.fstatSync(handle).size),
    read(target, position) {
      let done = 0;
      for (let count = -1; count !== 0 && done < target.length; done += count) {
        const length = Math.min(target.length - done, LARGEST_TRANSFER);
        count = attempt('read', path, () => fs.readSync(handle, target, done, length, position + done));
      }
      return done;
    },
    write(bytes, position) {
      for (let done = 0; done < bytes.length;) {
        const length = Math.min(bytes.length - done, LARGEST_TRANSFER);
        done += attempt('write', path, () => fs.writeSync(handle, bytes, done, length, position + done));
      }
    },
    truncate: (size) => attempt('write', path, () => fs.ftruncateSync(handle, size)),
    sync: () => attempt('write', path, () => fs.fdatasyncSync(handle)),
    close: () => attempt('close', path, () => fs.closeSync(handle)),
  };
}

const FLAGS: Readonly<Record<OpenMode, string>> = {
  read: 'r',
  update: 'r+',
  create: 'wx+',
  replace: 'w+',
  private: 'wx+',
};

function open(path: string, mode: OpenMode): OpenFile {
  const handle = attempt('open', path, () => fs.openSync(path, FLAGS[mode], mode === 'private' ? 0o600 : 0o666));
  return nodeFile(handle, path);
}

function status(path: string): FileStatus | undefined {
  const found = attempt('look at', path, () => {
    try {
      return fs.statSync(path, { throwIfNoEntry: false });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOTDIR') return undefined;
      throw error;
    }
  });
  if (!found) return undefined;
  const isFolder = found.isDirectory();
  const isStream = !isFolder && !found.isFile();
  return { isFolder, isStream, permissions: found.mode & 0o777, size: found.size, modified: found.mtimeMs };
}

function canonical(path: string): string {
  const absolute = paths.resolve(path);
  if (status(absolute)) return attempt('look at', path, () => fs.realpathSync(absolute));
  const folder = paths.dirname(absolute);
  return folder === absolute ? absolute : paths.join(canonical(folder), paths.basename(absolute));
}

function readAll(path: string): Uint8Array {
  const descriptor = STANDARD_DESCRIPTORS.get(path);
  return attempt('read', path, () =>
    descriptor === undefined ? fs.readFileSync(path) : Buffer.concat([...readBlocks(descriptor)]),
  );
}

function append(path: string, bytes: Uint8Array, mode?: number): void {
  const descriptor = STANDARD_DESCRIPTORS.get(path);
  attempt('write', path, () =>
    descriptor === undefined ? fs.appendFileSync(path, bytes, { mode }) : writeAll(descriptor, bytes),
  );
}

function syncEntry(path: string): void {
  // Windows cannot open a folder, and journals its entries by itself.
  if (process.platform === 'win32') return;
  attempt('write', path, () => {
    const folder = fs.openSync(paths.dirname(path), 'r');
    try {
      fs.fsyncSync(folder);
    } finally {
      fs.closeSync(folder);
    }
  });
}

/** The file system in use. Callers look its members up at each call, so a test may replace them to inject faults. */
export const files: FileSystem = {
  open,
  adopt: nodeFile,
  status,
  readAll,
  append,
  list: (folder) => attempt('list', folder, () => fs.readdirSync(folder)),
  makeFolder: (path) => void attempt('make the folder', path, () => fs.mkdirSync(path, { recursive: true })),
  rename: (from, to) => attempt('replace', to, () => fs.renameSync(from, to)),
  remove: (path) =>
    attempt('remove', path, () => (status(path)?.isFolder ? fs.rmdirSync(path) : fs.rmSync(path, { force: true }))),
  syncEntry,
  canonical,
};
