import { SmewError } from '../../errors/error.js';
import { grow, heap } from '../../memory/allocator.js';
import { randomBytes } from '../../platform/crypto.js';
import { files } from '../../platform/files.js';
import type { ByteSink } from '../format.js';
import { compress, type Compression } from '../io/compression.js';

const BUFFER_BYTES = 1 << 20;

/** A file that is written under a temporary name beside its own. It is open only during a write. */
export class OutputFile implements ByteSink {
  size = 0;
  /** What has reached the disk, after compression. */
  storedSize = 0;
  readonly #target: string;
  /** Absent for a pipe or a device, which is written as it stands. */
  readonly #temporary: string | undefined;
  readonly #compression: Compression;
  readonly #permissions: number | undefined;
  #buffer: Uint8Array = new Uint8Array(256);
  #buffered = 0;

  constructor(
    readonly path: string,
    compression: Compression,
  ) {
    const existing = files.status(path);
    if (existing?.isFolder) throw new SmewError('IO', `Cannot write "${path}": it is a folder`);
    const isStream = existing?.isStream || /^\/dev\/(std(out|err)|fd\/\d+)$/.test(path);
    this.#target = isStream ? path : files.canonical(path);
    const folder = this.#target.replace(/[^/\\]*$/, '');
    if (!isStream && !files.status(folder))
      throw new SmewError('IO', `Cannot write "${path}": there is no such folder`);
    const unique = Array.from(randomBytes(6), (byte) => byte.toString(16)).join('');
    this.#temporary = isStream ? undefined : `${folder}.smew-${unique}.tmp`;
    this.#compression = compression;
    this.#permissions = existing?.permissions;
  }

  write(bytes: Uint8Array): void {
    this.size += bytes.length;
    if (this.#buffered + bytes.length > BUFFER_BYTES && this.#buffered > 0) this.#flush();
    if (bytes.length > BUFFER_BYTES / 2 && this.#buffered === 0) return this.#store(bytes);
    this.#buffer = grow(this.#buffer, this.#buffered + bytes.length, heap);
    this.#buffer.set(bytes, this.#buffered);
    this.#buffered += bytes.length;
  }

  close(): void {
    if (this.#buffered > 0 || this.storedSize === 0) this.#flush();
    this.#buffer = new Uint8Array(0);
    if (!this.#temporary || this.#permissions === undefined) return;
    // An old file gives way only to one that would survive a loss of power.
    const file = files.open(this.#temporary, 'update');
    try {
      file.sync();
    } finally {
      file.close();
    }
  }

  publish(): void {
    if (this.#temporary) files.rename(this.#temporary, this.#target);
  }

  discard(): void {
    if (this.#temporary) files.remove(this.#temporary);
  }

  #flush(): void {
    this.#store(this.#buffer.subarray(0, this.#buffered));
    this.#buffered = 0;
  }

  #store(bytes: Uint8Array): void {
    const packed = compress(bytes, this.#compression);
    files.append(this.#temporary ?? this.#target, packed, this.#permissions);
    this.storedSize += packed.length;
  }
}

/** The files and folders of one statement, which appear together once it has succeeded. */
export class Outputs {
  readonly created: OutputFile[] = [];
  readonly #folders: string[] = [];
  #isPublished = false;

  create(path: string, compression: Compression): OutputFile {
    const file = new OutputFile(path, compression);
    this.created.push(file);
    return file;
  }

  makeFolder(path: string): void {
    if (path === '' || files.status(path)?.isFolder) return;
    this.makeFolder(path.replace(/[/\\]*[^/\\]*[/\\]*$/, ''));
    files.makeFolder(path);
    this.#folders.push(path);
  }

  publish(): void {
    for (const file of this.created) file.publish();
    this.#isPublished = true;
  }

  /** Removes whatever has not been published. */
  discard(): void {
    if (this.#isPublished) return;
    for (const file of this.created) file.discard();
    for (const folder of this.#folders.reverse()) if (files.list(folder).length === 0) files.remove(folder);
  }
}
