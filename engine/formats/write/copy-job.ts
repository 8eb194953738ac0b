import { formatter, type Formatter } from '../../casts/format.js';
import { SmewError } from '../../errors/error.js';
import { heap } from '../../memory/allocator.js';
import { files } from '../../platform/files.js';
import type { Field } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { compactChunk } from '../../vector/gather.js';
import { chunkValues } from '../../vector/read.js';
import { sliceChunk } from '../../vector/slice.js';
import type { Chunk } from '../../vector/vector.js';
import type { ByteSink, RowWriter } from '../format.js';
import { filesWithin } from '../io/glob.js';
import { escapePartition, NULL_PARTITION } from '../multi-file/hive.js';
import type { Layout } from './layout.js';
import { type OutputFile, Outputs } from './outputs.js';

interface OpenWriter {
  readonly file: OutputFile;
  readonly writer: RowWriter;
}

/** One run of COPY TO, which sends rows to their files. No file appears or changes before `publish`. */
export class CopyJob {
  rowCount = 0;
  readonly #layout: Layout;
  readonly #start: (output: ByteSink) => RowWriter;
  readonly #outputs = new Outputs();
  /** By partition: `/key=value` for each column. */
  readonly #writers = new Map<string, OpenWriter>();
  readonly #fileCounts = new Map<string, number>();
  readonly #folderNames: readonly ((value: Value) => string)[];
  readonly #oldFiles: readonly string[];

  constructor(layout: Layout, columns: readonly Field[], start: (output: ByteSink) => RowWriter, timeZone: string) {
    this.#layout = layout;
    this.#start = start;
    this.#folderNames = layout.partitionBy.map((i) =>
      folderNamer(columns[i].name, formatter(columns[i].type, timeZone)),
    );
    this.#oldFiles = layout.isFolder ? filesToReplace(layout) : [];
  }

  write(chunk: Chunk): void {
    const { partitionBy, written } = this.#layout;
    const vectors = written.map((column) => chunk.vectors[column]);
    this.rowCount += chunk.count;
    if (partitionBy.length === 0) return this.#writeTo('', { ...chunk, vectors });
    for (const [partition, rows] of this.#split(chunk)) {
      this.#writeTo(partition, compactChunk({ count: rows.length, vectors, rows: Int32Array.from(rows) }, heap));
    }
  }

  /** Ends the files and gives them their names, which it returns. */
  publish(): string[] {
    const { isFolder, path, partitionBy, writesEmptyFile } = this.#layout;
    if (this.rowCount === 0 && writesEmptyFile) {
      if (isFolder) this.#outputs.makeFolder(path);
      if (partitionBy.length === 0) this.#open('');
    }
    for (const [partition, open] of this.#writers) this.#close(partition, open);
    this.#outputs.publish();
    const paths = this.#outputs.created.map((file) => file.path);
    const fresh = new Set(paths);
    for (const old of this.#oldFiles) if (!fresh.has(old)) files.remove(old);
    return paths;
  }

  discard(): void {
    this.#outputs.discard();
  }

  #split(chunk: Chunk): Map<string, number[]> {
    const keys = this.#layout.partitionBy.map((column) => chunkValues(chunk, column));
    const partitions = new Map<string, number[]>();
    for (let row = 0; row < chunk.count; row++) {
      let partition = '';
      for (let i = 0; i < keys.length; i++) partition += this.#folderNames[i](keys[i][row]);
      const rows = partitions.get(partition);
      if (rows) rows.push(row);
      else partitions.set(partition, [row]);
    }
    return partitions;
  }

  #writeTo(partition: string, chunk: Chunk): void {
    for (let start = 0, count = 0; start < chunk.count; start += count) {
      const open = this.#writers.get(partition) ?? this.#open(partition);
      count = Math.min(chunk.count - start, open.writer.rowsWanted ?? Infinity);
      open.writer.write(sliceChunk(chunk, start, start + count));
      if (open.file.size >= this.#layout.fileSize || open.writer.isFull) this.#close(partition, open);
    }
  }

  #open(partition: string): OpenWriter {
    const { isFolder, path, compression } = this.#layout;
    const file = this.#outputs.create(isFolder ? this.#nextPath(partition) : path, compression);
    const open = { file, writer: this.#start(file) };
    this.#writers.set(partition, open);
    return open;
  }

  #close(partition: string, { file, writer }: OpenWriter): void {
    writer.finish();
    file.close();
    this.#writers.delete(partition);
  }

  #nextPath(partition: string): string {
    const { path, hasPartitionFolders, pattern, extension } = this.#layout;
    const folder = hasPartitionFolders ? path + partition : path;
    const index = this.#fileCounts.get(folder) ?? 0;
    this.#fileCounts.set(folder, index + 1);
    this.#outputs.makeFolder(folder);
    const name = pattern.replaceAll('{i}', String(index)).replace(/\{uuid(v[47])?\}/g, (_, version) => uuid(version));
    return `${folder}/${name}${extension && '.'}${extension}`;
  }
}

function uuid(version: string | undefined): string {
  const random = crypto.randomUUID();
  const time = Date.now().toString(16).padStart(12, '0');
  return version === 'v7' ? `${time.slice(0, 8)}-${time.slice(8)}-7${random.slice(15)}` : random;
}

function folderNamer(column: string, format: Formatter): (value: Value) => string {
  const prefix = `/${escapePartition(column)}=`;
  const known = new Map<Value, string>([[null, prefix + NULL_PARTITION]]);
  return (value) => {
    const name = known.get(value) ?? prefix + escapePartition(format(value));
    if (typeof value !== 'object') known.set(value, name);
    return name;
  };
}

function filesToReplace({ path, existing }: Layout): string[] {
  const status = files.status(path);
  if (status && !status.isFolder) throw new SmewError('IO', `Cannot write files into "${path}": it is not a folder`);
  const old = status && (existing === 'refuse' || existing === 'overwrite') ? filesWithin(path) : [];
  if (old.length === 0 || existing === 'overwrite') return old;
  throw new SmewError(
    'IO',
    `The folder "${path}" is not empty. Add the option OVERWRITE, OVERWRITE_OR_IGNORE or APPEND`,
  );
}
