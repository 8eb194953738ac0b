import { SmewError } from '../../errors/error.js';
import { crc32 } from '../../platform/compression.js';
import type { Encryption } from '../../platform/crypto.js';
import type { OpenFile } from '../../platform/files.js';
import { type BlockReference, type BlockSource, compressBlock, damagedFile, readBlock, readReference, SEAL_LENGTH, sealBlock, writeReference } from './block.js';
import { ByteReader, ByteWriter } from './bytes.js';
import type { Prologue } from './prologue.js';
import { PAGE_SIZE, Space } from './space.js';

/** Names the current checkpoint. */
export interface Root {
  /** Counts checkpoints from 1. */
  readonly generation: number;
  readonly directory: BlockReference;
}

/** The root is kept twice and written to one place after the other, so one copy is always whole. */
const ROOT_OFFSETS = [PAGE_SIZE, 2 * PAGE_SIZE];
const ROOT_LENGTH = 64;

/** The main file of a database: blocks that are never overwritten while in use, and the root that points into them. */
export class BlockFile implements BlockSource {
  readonly space = new Space(3 * PAGE_SIZE);
  readonly encryption: Encryption | undefined;
  /** The number of the newest transaction, for `space`. */
  newest = 0;
  #root: Root | undefined;
  /** The copies on disk may differ from `#root`, and must be made equal to it before anything else is written. */
  #rootInDoubt = false;
  #size: number;
  #file: OpenFile | undefined;

  constructor(
    readonly path: string,
    file: OpenFile,
    readonly prologue: Prologue,
  ) {
    this.#file = file;
    this.encryption = prologue.encryption;
    this.#size = file.size();
  }

  get file(): OpenFile {
    if (this.#file) return this.#file;
    throw new SmewError('Connection', `"${this.path}" has been closed or detached`);
  }

  get generation(): number {
    return this.#root?.generation ?? 0;
  }

  loadRoot(): Root {
    const copies = ROOT_OFFSETS.map((offset) => this.#readRoot(offset));
    const [root] = copies.filter((copy) => copy !== undefined).sort((a, b) => b.generation - a.generation);
    if (!root) throw damagedFile(this.path, 'both copies of its root fail their check');
    this.#rootInDoubt = copies.some((copy) => copy?.generation !== root.generation);
    return (this.#root = root);
  }

  read(reference: BlockReference): ByteReader {
    return readBlock(this, reference);
  }

  write(contents: ByteWriter): BlockReference {
    this.settleRoot();
    const compressed = compressBlock(contents.finish());
    const offset = this.space.allocate(compressed.length + (this.encryption ? SEAL_LENGTH : 0), this.newest);
    const { stored, reference } = sealBlock(compressed, offset, this.encryption);
    this.#size = Math.max(this.#size, offset + stored.length);
    this.file.write(stored, offset);
    return reference;
  }

  /** Makes a checkpoint the current one, in one step. If this throws, the old one stays. */
  publish(directory: BlockReference, blocks: readonly BlockReference[]): void {
    const root = { generation: this.generation + 1, directory };
    this.file.sync();
    this.#rootInDoubt = true;
    try {
      this.#writeRoot(root, ROOT_OFFSETS[0]);
    } catch (error) {
      ignoringFaults(() => this.settleRoot());
      throw error;
    }
    this.#root = root;
    this.space.settle([directory, ...blocks], this.newest);
    ignoringFaults(() => {
      this.#writeRoot(root, ROOT_OFFSETS[1]);
      this.#rootInDoubt = false;
    });
  }

  /** Mends a copy of the root that a failed or interrupted checkpoint left different. */
  settleRoot(): void {
    const root = this.#root;
    if (!this.#rootInDoubt || !root) return;
    // A copy that reads back right may not have reached the disk, so both are written, the wrong one first.
    const isRight = (offset: number): number => Number(this.#readRoot(offset)?.generation === root.generation);
    for (const offset of ROOT_OFFSETS.toSorted((a, b) => isRight(a) - isRight(b))) this.#writeRoot(root, offset);
    this.#rootInDoubt = false;
  }

  /** Frees the blocks that no transaction from number `oldest` on can read, and gives back the file's unused end. */
  sweep(oldest: number): void {
    if (this.#rootInDoubt || !this.#file) return;
    this.space.sweep(oldest);
    if (this.space.end >= this.#size) return;
    ignoringFaults(() => this.file.truncate(this.space.end));
    this.#size = this.space.end;
  }

  close(): void {
    const file = this.#file;
    this.#file = undefined;
    file?.close();
  }

  #readRoot(offset: number): Root | undefined {
    const bytes = new Uint8Array(ROOT_LENGTH);
    this.file.read(bytes, offset);
    if (new DataView(bytes.buffer).getUint32(0, true) !== crc32(bytes.subarray(4))) return undefined;
    const reader = new ByteReader(bytes.subarray(4));
    return { generation: reader.count(), directory: readReference(reader) };
  }

  #writeRoot({ generation, directory }: Root, offset: number): void {
    const writer = new ByteWriter();
    writer.count(generation);
    writeReference(writer, directory);
    const bytes = new Uint8Array(ROOT_LENGTH);
    bytes.set(writer.finish(), 4);
    new DataView(bytes.buffer).setUint32(0, crc32(bytes.subarray(4)), true);
    this.file.write(bytes, offset);
    this.file.sync();
  }
}

/** Does a step that nothing rests on yet, and that is tried again before anything does. */
export function ignoringFaults(step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error instanceof SmewError && error.kind === 'IO')) throw error;
  }
}
