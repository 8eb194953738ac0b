import { notImplemented, SmewError } from '../../errors/error.js';
import { listOf, type TableCall, type TableSignature } from '../../functions/record.js';
import { shared } from '../../memory/allocator.js';
import { files } from '../../platform/files.js';
import { homeFolder } from '../../platform/machine.js';
import { BLOB, VARCHAR } from '../../types/logical-type.js';
import type { TypedValue, Value } from '../../types/value.js';
import type { TableSource } from '../../vector/source.js';
import type { FileSession, ReadCall } from '../format.js';
import { Options, type OptionTypes } from '../options.js';
import { expandGlob, filesWithin } from './glob.js';
import type { InputFile } from './input.js';
import { remoteFile } from './remote.js';

export interface FileSearch {
  readonly mayBeNone?: boolean;
  /** A folder stands for the files in and below it that have one of these. */
  readonly extensions?: readonly string[];
}

/** The signatures of a table function whose argument is a path, a glob, a URL, a list of those, or a file's bytes. */
export function fileSignatures(
  options: OptionTypes,
  open: (call: ReadCall) => TableSource,
  search: FileSearch = {},
): TableSignature[] {
  const openCall = (call: TableCall): TableSource => {
    const session = call.session as FileSession;
    const found = locateFiles(call.arguments[0], session, search);
    return open({ files: found, options: new Options(call.options), session });
  };
  return [{ path: VARCHAR }, { paths: listOf(VARCHAR) }, { bytes: BLOB }].map((parameters) => ({
    parameters: parameters as unknown as TableSignature['parameters'],
    options,
    open: openCall,
  }));
}

/** The files that an argument stands for. This is the only way to a file, so it checks that access is allowed. */
export function locateFiles({ value }: TypedValue, session: FileSession, search: FileSearch = {}): InputFile[] {
  const { mayBeNone, extensions } = search;
  if (value instanceof Uint8Array) return [memoryFile('the given bytes', value)];
  const patterns = Array.isArray(value) ? (value as Value[]) : [value];
  if (patterns.includes(null)) throw new SmewError('InvalidInput', 'The name of a file cannot be NULL');
  if (patterns.length === 0 && !mayBeNone) throw new SmewError('IO', 'The list of files to read is empty');
  return (patterns as string[]).flatMap((pattern) => {
    session.requireExternalAccess(`read "${pattern}"`);
    if (/^https?:\/\//i.test(pattern)) return remoteFile(pattern, session);
    const path = localPath(pattern);
    const isFolder = extensions && files.status(path)?.isFolder;
    const found = (isFolder ? filesOfKind(path, extensions) : expandGlob(path)).map(localFile);
    if (found.length > 0 || mayBeNone) return found;
    throw new SmewError('IO', `No files found that match "${pattern}"`);
  });
}

/** In lower case. A further `.gz` or `.zst` and a URL's query do not count. */
export function extensionOf(path: string): string {
  const bare = /^https?:/i.test(path) ? path.replace(/[?#].*/s, '') : path;
  return /\.(\w+?)(?:\.(?:gz|zst))?$/.exec(bare.toLowerCase())?.[1] ?? '';
}

function filesOfKind(folder: string, extensions: readonly string[]): string[] {
  const all = filesWithin(folder.replace(/[/\\]$/, ''));
  return all.filter((path) => extensions.includes(extensionOf(path))).sort();
}

/** A path on this machine, which may start with `~` or `file://`. */
export function localPath(path: string): string {
  if (/^file:\//i.test(path)) return path.replace(/^file:(\/\/(localhost)?)?/i, '');
  const scheme = /^[a-z]\w+:\/\//i.exec(path)?.[0];
  if (scheme) throw notImplemented(/^http/i.test(scheme) ? 'Writing to a URL' : `A path that starts with ${scheme}`);
  return path.replace(/^~(?=[/\\]|$)/, homeFolder);
}

export function memoryFile(name: string, contents: Uint8Array): InputFile {
  const bytes = shared.allocate(Uint8Array, contents.length);
  bytes.set(contents);
  return { name, size: bytes.length, bytes };
}

function localFile(name: string): InputFile {
  const status = files.status(name);
  if (status?.isStream) return memoryFile(name, files.readAll(name));
  return { name, size: status?.size ?? 0, modified: status?.modified };
}
