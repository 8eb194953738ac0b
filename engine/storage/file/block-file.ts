import { SmewError } from '../../errors/error.js';
import { crc32 } from '../../platform/compression.js';
import type { Encryption } from '../../platform/crypto.js';
import type { OpenFile } from '../../platform/files.js';
import {
  type BlockReference,
  type BlockSource,
  type BlockTarget,
  damagedFile,
  readBlock,
  readReference,
  writeBlock,
  writeReference,
} from './block.js';
import { ByteReader, ByteWriter } from './bytes.js';
import { closeFile, isClosed, shareFile, useFile } from './gate.js';
import { checkVersion, FORMAT_VERSION } from './prologue.js';
import { PAGE_SIZE, Space } from './space.js';

/** Names the current checkpoint. */
interface Root {
  /** Counts checkpoints from 1. */
  readonly generation: number;
  readonly directory: BlockReference;
}

/** The root is kept twice and written to one place after the other, so one copy is always whole. */
const ROOT_OFFSETS = [PAGE_SIZE, 2 * PAGE_SIZE];
const ROOT_LENGTH = 256;

/** The right to write blocks from any thread. Those that are not kept by its end count as never written. */
export interface Loan {
  readonly target: BlockTarget;
  /** Keeps a block for as long as the transactions that are open now, and for good if a checkpoint has it by then. */
  keep(block: BlockReference): void;
  end(): void;
}

/** The main file of a database: blocks that are never overwritten while in use, and the root that points into them. */
export class BlockFile {
  readonly space = new Space(3 * PAGE_SIZE);
  readonly source: BlockSource;
  /** The number of the newest transaction, for `space`. */
  newest = 0;
  /** A sync that fails may drop every write before it, so what the transactions up to this number wrote is suspect. */
  newestSuspect = 0;
  #root: Root | undefined;
  /** The copies on disk may differ from `#root`, and must be made equal to it before anything else is written. */
  #rootInDoubt = false;

  constructor(
    readonly path: string,
    file: OpenFile,
    encryption: Encryption | undefined,
  ) {
    this.source = { ...shareFile(path, file), encryption };
  }

  get generation(): number {
    return this.#root?.generation ?? 0;
  }

  /** Finds the current checkpoint, and gives its directory. */
  loadRoot(): BlockReference {
    const copies = ROOT_OFFSETS.map((offset) => this.#readRoot(offset));
    const [root] = copies.filter((copy) => copy !== undefined).sort((a, b) => b.generation - a.generation);
    if (!root) throw damagedFile(this.path, 'both copies of its root fail their check');
    this.#rootInDoubt = copies.some((copy) => copy?.generation !== root.generation);
    return (this.#root = root).directory;
  }

  read(reference: BlockReference): ByteReader {
    return readBlock(this.source, reference);
  }

  borrow(): Loan {
    this.settleRoot();
    const { space } = this;
    return {
      target: { ...this.source, free: space.lend() },
      keep: (block) => space.retire(block, this.newest),
      end: () => space.endLoan(),
    };
  }

  /** Writes a checkpoint's directory and makes it the current one, in one step. If this throws, the old one stays. */
  publish(loan: Loan, contents: ByteWriter, blocks: readonly BlockReference[]): void {
    const root = { generation: this.generation + 1, directory: writeBlock(loan.target, contents.finish()) };
    this.#sync();
    this.#rootInDoubt = true;
    try {
      this.#writeRoot(root, ROOT_OFFSETS[0]);
    } catch (error) {
      ignoringFaults(() => this.settleRoot());
      throw error;
    }
    this.#root = root;
    this.space.settle([root.directory, ...blocks], this.newest);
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
    if (this.#rootInDoubt || isClosed(this.source) || !this.space.sweep(oldest)) return;
    const { end } = this.space;
    ignoringFaults(() => useFile(this.source, (file) => file.size() > end && file.truncate(end)));
  }

  close(): void {
    closeFile(this.source);
  }

  #readRoot(offset: number): Root | undefined {
    const bytes = new Uint8Array(ROOT_LENGTH);
    useFile(this.source, (file) => file.read(bytes, offset));
    if (new DataView(bytes.buffer).getUint32(0, true) !== crc32(bytes.subarray(4))) return undefined;
    const reader = new ByteReader(bytes.subarray(4));
    checkVersion(this.path, reader.count());
    return { generation: reader.count(), directory: readReference(reader) };
  }

  #writeRoot({ generation, directory }: Root, offset: number): void {
    const writer = new ByteWriter();
    writer.count(FORMAT_VERSION);
    writer.count(generation);
    writeReference(writer, directory);
    const bytes = new Uint8Array(ROOT_LENGTH);
    bytes.set(writer.finish(), 4);
    new DataView(bytes.buffer).setUint32(0, crc32(bytes.subarray(4)), true);
    useFile(this.source, (file) => file.write(bytes, offset));
    this.#sync();
  }

  #sync(): void {
    try {
      useFile(this.source, (file) => file.sync());
    } catch (error) {
      this.newestSuspect = this.newest;
      throw error;
    }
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
