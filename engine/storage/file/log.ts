import { crc32 } from '../../platform/compression.js';
import { decrypt, encrypt } from '../../platform/crypto.js';
import { files, type OpenFile } from '../../platform/files.js';
import { ignoringFaults } from './block-file.js';
import { damagedFile } from './block.js';
import { ByteWriter } from './bytes.js';
import type { Prologue } from './prologue.js';

/** A record's header is four 32-bit numbers: its place in the log from 1, its length, its check, and their check. */
const HEADER_LENGTH = 16;

/** The file grows by this many zeros at a time. Syncing a write that leaves its size alone is much faster. */
const GROWTH = 256 * 1024;

/**
 * The write-ahead log: one record for each commit since the last checkpoint. The checks are seeded with the database's
 * salt and the checkpoint's generation, so what is left of an older log reads as no record at all.
 */
export class WriteAheadLog {
  /** The bytes of its records. */
  length = 0;
  #count = 0;
  #generation: number;
  #seed = 0;
  #file: OpenFile | undefined;
  /** How far the file is known to be zeros after the records. Until that is known, it must be cut off there. */
  #capacity: number | undefined;

  constructor(
    readonly path: string,
    readonly prologue: Prologue,
    generation: number,
  ) {
    this.#generation = generation;
    this.restart(generation);
  }

  /** The records, without a last one that was torn as it was written. Changes nothing on disk. */
  *replay(): Generator<Uint8Array, void, undefined> {
    const bytes = this.#readAll();
    const view = new DataView(bytes.buffer);
    while (this.#placeAt(view, this.length) === this.#count + 1) {
      const start = this.length + HEADER_LENGTH;
      const stored = bytes.subarray(start, start + view.getUint32(this.length + 4, true));
      if (crc32(stored) !== view.getUint32(this.length + 8, true)) break;
      const { encryption } = this.prologue;
      const record = encryption ? decrypt(encryption, stored, this.#context(this.#count + 1)) : stored;
      if (!record) throw damagedFile(this.path, `the commit at byte ${this.length} has been altered`);
      this.length = start + stored.length;
      this.#count++;
      yield record;
    }
    // A commit is on disk before the next begins, so a later record proves that the bad one was once whole.
    for (let offset = this.length; offset < bytes.length; offset++) {
      if (this.#placeAt(view, offset) > this.#count + 1) {
        throw damagedFile(this.path, `the commit at byte ${this.length} fails its check, and later ones follow it`);
      }
    }
  }

  /** Returns once the record is on disk. If this throws, the record is taken back. */
  append(record: Uint8Array): void {
    const frame = this.#frame(record);
    const end = this.length + frame.length;
    try {
      const { file, capacity } = this.#prepare();
      if (end > capacity) file.write(new Uint8Array(GROWTH), end);
      file.write(frame, this.length);
      file.sync();
      if (end > capacity) this.#capacity = end + GROWTH;
    } catch (error) {
      this.#capacity = undefined;
      ignoringFaults(() => this.#prepare());
      throw error;
    }
    this.length = end;
    this.#count++;
  }

  /** Starts afresh after a checkpoint. */
  restart(generation: number): void {
    this.#generation = generation;
    this.#seed = crc32(this.#context(0));
    this.length = 0;
    this.#count = 0;
    this.#capacity = undefined;
  }

  /** Leaves a file that ends with its last commit, or none if there is no commit. */
  close(): void {
    if (this.#count > 0) ignoringFaults(() => this.#file?.truncate(this.length));
    this.#file?.close();
    this.#file = undefined;
    if (this.#count === 0) ignoringFaults(() => files.remove(this.path));
  }

  #prepare(): { file: OpenFile; capacity: number } {
    const file = (this.#file ??= files.open(this.path, files.status(this.path) ? 'update' : 'create'));
    if (this.#capacity === undefined) {
      file.truncate(this.length);
      file.sync();
      files.syncEntry(this.path);
      this.#capacity = this.length;
    }
    return { file, capacity: this.#capacity };
  }

  #frame(record: Uint8Array): Uint8Array {
    const { encryption } = this.prologue;
    const stored = encryption ? encrypt(encryption, record, this.#context(this.#count + 1)) : record;
    const frame = new Uint8Array(HEADER_LENGTH + stored.length);
    const view = new DataView(frame.buffer);
    view.setUint32(0, this.#count + 1, true);
    view.setUint32(4, stored.length, true);
    view.setUint32(8, crc32(stored), true);
    view.setUint32(12, crc32(frame.subarray(0, 12), this.#seed), true);
    frame.set(stored, HEADER_LENGTH);
    return frame;
  }

  /** The place in the log of the record whose header is at an offset, or 0 if none is. */
  #placeAt(view: DataView, offset: number): number {
    if (offset + HEADER_LENGTH > view.byteLength) return 0;
    const place = view.getUint32(offset, true);
    if (place === 0 || place > view.byteLength / HEADER_LENGTH) return 0;
    return crc32(new Uint8Array(view.buffer, offset, 12), this.#seed) === view.getUint32(offset + 12, true) ? place : 0;
  }

  #context(place: number): Uint8Array {
    const writer = new ByteWriter();
    writer.raw(this.prologue.salt);
    writer.count(this.#generation);
    writer.count(place);
    return writer.finish();
  }

  #readAll(): Uint8Array {
    if (!files.status(this.path)) return new Uint8Array(0);
    const file = files.open(this.path, 'read');
    try {
      const bytes = new Uint8Array(file.size());
      file.read(bytes, 0);
      return bytes;
    } finally {
      file.close();
    }
  }
}
