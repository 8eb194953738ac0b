import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { relative } from 'node:path';

const SECTOR = 512;

type Write = { position: number; bytes: Buffer } | { size: number };

interface File {
  synced: Buffer;
  unsynced: Write[];
}

/** Called before each write, truncation, sync and rename. It makes the step fail by giving an error code. */
export type Watcher = (step: string) => string | undefined | void;

/**
 * Stands between Node and one folder, which starts empty, and knows what a power cut could leave in it: all that was
 * synced, any of the sectors written since, and the first few changes of names since the folder was synced.
 */
export class Disk {
  watcher: Watcher = () => {};
  /** The bytes read and written, for tests that count them. */
  readonly traffic = { read: 0, written: 0 };
  readonly #folder;
  readonly #real = { ...fs };
  readonly #handles = new Map<number, { name: string; file?: File }>();
  #names = new Map<string, File>();
  /** The folder's names as last synced, and then after each change. */
  #listings = [new Map<string, File>()];

  constructor(folder: string) {
    this.#folder = fs.realpathSync(folder);
    const real = this.#real;
    const sync = (handle) => (this.#handles.has(handle) ? this.#sync(handle) : real.fsyncSync(handle));
    this.#install({
      openSync: (path, ...rest) => this.#opened(real.openSync(path, ...rest), this.#nameOf(path)),
      closeSync: (handle) => (this.#handles.delete(handle), real.closeSync(handle)),
      readSync: (handle, ...rest) => {
        const count = real.readSync(handle, ...rest);
        if (this.#handles.has(handle)) this.traffic.read += count;
        return count;
      },
      writeSync: (handle, ...rest) =>
        this.#handles.has(handle) ? this.#write(handle, ...rest) : real.writeSync(handle, ...rest),
      ftruncateSync: (handle, size) => {
        this.#step(`truncate ${this.#handles.get(handle).name}`);
        this.#handles.get(handle).file.unsynced.push({ size });
        real.ftruncateSync(handle, size);
      },
      fsyncSync: sync,
      fdatasyncSync: sync,
      renameSync: (from, to) => {
        this.#step(`rename ${this.#nameOf(from)}`);
        real.renameSync(from, to);
        this.#relink(this.#nameOf(from), this.#nameOf(to), this.#names.get(this.#nameOf(from)));
      },
      rmSync: (path, options) => {
        real.rmSync(path, options);
        if (this.#names.has(this.#nameOf(path))) this.#relink(this.#nameOf(path));
      },
    });
  }

  unplug() {
    this.#install(this.#real);
  }

  /** The files after a power cut. `choose(n)` picks a number below n: 0 loses the most, and n - 1 nothing. */
  afterPowerCut(choose: (count: number) => number) {
    const listing = [...this.#listings[choose(this.#listings.length)]].filter(([name]) => !name.includes('.lock'));
    return new Map(
      listing.map(([name, { synced, unsynced }]) => [
        name,
        apply(
          synced,
          unsynced.filter(() => choose(2) === 1),
        ),
      ]),
    );
  }

  #install(functions) {
    for (const [name, replacement] of Object.entries(functions)) if (name.endsWith('Sync')) fs[name] = replacement;
    syncBuiltinESMExports();
  }

  #nameOf(path) {
    return relative(this.#folder, String(path));
  }

  #opened(handle: number, name: string) {
    if (name.startsWith('..')) return handle;
    if (name !== '' && !this.#names.has(name)) this.#relink(name, name, { synced: Buffer.alloc(0), unsynced: [] });
    this.#handles.set(handle, { name, file: this.#names.get(name) });
    return handle;
  }

  #relink(from: string, to?: string, file?: File) {
    this.#names = new Map(this.#names);
    this.#names.delete(from);
    if (to && file) this.#names.set(to, file);
    this.#listings.push(this.#names);
  }

  #step(step: string, partly = () => {}) {
    const code = this.watcher(step);
    if (!code) return;
    partly();
    throw Object.assign(new Error(`${code} in ${step}`), { code });
  }

  #write(handle, bytes, offset, length, position) {
    const { name, file } = this.#handles.get(handle);
    const write = (count) => {
      const copy = Buffer.from(bytes.subarray(offset, offset + count));
      for (let done = 0, end; done < count; done = end) {
        end = Math.min(count, done + SECTOR - ((position + done) % SECTOR));
        file.unsynced.push({ position: position + done, bytes: copy.subarray(done, end) });
      }
      this.traffic.written += count;
      return this.#real.writeSync(handle, bytes, offset, count, position);
    };
    this.#step(`write ${name}`, () => void write(length >> 1));
    return write(length);
  }

  #sync(handle: number) {
    const { name, file } = this.#handles.get(handle);
    // As on Linux, a sync that fails forgets the writes, which still read back until the power goes.
    this.#step(`sync ${name || 'folder'}`, () => void (file && (file.unsynced = [])));
    if (file) Object.assign(file, { synced: apply(file.synced, file.unsynced), unsynced: [] });
    else this.#listings = [this.#names];
  }
}

function apply(start: Buffer, writes: Write[]) {
  const ends = writes.map((write) => ('size' in write ? write.size : write.position + write.bytes.length));
  const contents = Buffer.alloc(ends.reduce((a, b) => Math.max(a, b), start.length));
  let size = start.copy(contents);
  writes.forEach((write, i) => {
    if ('size' in write) contents.fill(0, (size = write.size));
    else size = Math.max(size, (write.bytes.copy(contents, write.position), ends[i]));
  });
  return contents.subarray(0, size);
}
