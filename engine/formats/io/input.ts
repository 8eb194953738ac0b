import { SmewError } from '../../errors/error.js';
import { files } from '../../platform/files.js';
import { readRemote, type Remote } from './remote.js';

/**
 * A file to read: on disk, on a web server or in memory. It is plain data that holds nothing open, so any thread can
 * read it and nobody closes it. Each read has a cost of its own (for a URL, a request), so reads should be large.
 */
export interface InputFile {
  /** The path or URL, as `filename` and errors give it. */
  readonly name: string;
  readonly size: number;
  /** In milliseconds since 1970, where known. */
  readonly modified?: number;
  /** The contents, when they are in memory. */
  readonly bytes?: Uint8Array;
  readonly remote?: Remote;
}

/** Fills `target` from a position, and gives the count of bytes read: fewer only at the end of the file. */
export function readInto(file: InputFile, target: Uint8Array, position: number): number {
  const length = Math.max(0, Math.min(target.length, file.size - position));
  if (length === 0) return 0;
  if (file.bytes) target.set(file.bytes.subarray(position, position + length));
  else if (file.remote) readRemote(file, file.remote, target.subarray(0, length), position);
  else readLocal(file, target.subarray(0, length), position);
  return length;
}

/** A copy of exactly these bytes. A range that leaves the file, as a damaged offset gives, is an error. */
export function readBytes(file: InputFile, position: number, length: number): Uint8Array {
  if (!(position >= 0 && length >= 0 && position + length <= file.size)) {
    throw damaged(file, `it has ${file.size} bytes, but refers to ${length} at offset ${position}`);
  }
  const bytes = new Uint8Array(length);
  readInto(file, bytes, position);
  return bytes;
}

/** The error for a file that is cut or corrupt. `cause` should name the line or offset. */
export function damaged(file: Pick<InputFile, 'name'>, cause: string): SmewError {
  return new SmewError('InvalidInput', `Cannot read "${file.name}": ${cause}`);
}

function readLocal(file: InputFile, target: Uint8Array, position: number): void {
  const open = files.open(file.name, 'read');
  try {
    const count = open.read(target, position);
    // A file that has only grown, as a log does, is read as far as it went at first.
    const isRewritten = open.size() <= file.size && files.status(file.name)?.modified !== file.modified;
    if (count < target.length || isRewritten) {
      throw new SmewError('IO', `"${file.name}" changed while it was being read`);
    }
  } finally {
    open.close();
  }
}
