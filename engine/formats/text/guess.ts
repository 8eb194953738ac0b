import type { Guess } from '../../host/reading.js';
import { StaleGuess } from '../../host/stale-guess.js';
import { sharedBuffer } from '../../memory/allocator.js';
import type { FileSession, ReadCall } from '../format.js';
import type { InputFile } from '../io/input.js';
import { evenCuts, type Morsels, sharedCounter } from './morsels.js';
import { isSeekable, type TextFile } from './window.js';

/** What a look at a text file, or at its start, has found. It is plain data. */
export interface Findings {
  readonly form: Omit<TextFile, 'file'>;
  readonly isWhole: boolean;
  /** Starts of rows, about a morsel apart, as far as the look went. The first is that of the first row of data. */
  readonly cuts: readonly number[];
  readonly rowsPerByte: number;
}

/** How far a look goes, and how far apart its cuts are. */
export interface Reach {
  readonly limit: number;
  readonly morselBytes: number;
}

export interface Looker<Found extends Findings> {
  look(file: InputFile, reach: Reach): Found;
  /** What of the findings a statement rests on. */
  conclusion(found: Found): unknown;
}

const SAMPLE_BYTES = 512 << 10;
const LEAST_SAMPLE_BYTES = 64 << 10;
const MORSEL_BYTES = 8 << 20;
/** For tests, so that small files are sampled and shared among threads as large ones are. */
const TINY_BYTES = 64;
/** A statement that does not read its files through has them looked at whole, unless they are larger than this. */
const CONFIRMED_BYTES = 128 << 20;
const TYPICAL_PACKING = 4;
const MOST_REMEMBERED = 20_000;

/** What is known of a large file under some options: whole findings for one version of it, or that a guess failed. */
interface Memory {
  readonly doubt: Int32Array;
  version?: string;
  found?: Findings;
}

const memories = new Map<string, Memory>();

function memoryOf(key: string): Memory {
  const memory = memories.get(key) ?? { doubt: sharedCounter() };
  memories.delete(key);
  memories.set(key, memory);
  if (memories.size > MOST_REMEMBERED) memories.delete(memories.keys().next().value as string);
  return memory;
}

interface Reading {
  readonly morsels: Morsels;
  readonly columns: readonly string[];
}

/** One file's layout: certain, or guessed from its start and checked by the scans that read it. */
export class FileGuess<Found extends Findings> {
  found: Found;
  readonly readings: Reading[] = [];
  readonly #looker: Looker<Found>;
  readonly #morselBytes: number;
  readonly #key: string;
  readonly #version: string;

  constructor(
    readonly file: InputFile,
    looker: Looker<Found>,
    { files, options, session, target }: ReadCall,
    purpose: string,
  ) {
    const isTiny = session.setting('debug_tiny_batches').value === true;
    const sample = isTiny ? TINY_BYTES : Math.max(LEAST_SAMPLE_BYTES, SAMPLE_BYTES / files.length);
    this.#looker = looker;
    this.#morselBytes = isTiny ? TINY_BYTES : MORSEL_BYTES;
    this.#key = describe([purpose, file.name, [...options.given], target, session.timeZone, isTiny]);
    this.#version = describe([file.size, file.modified, file.remote?.version]);
    const memory = memories.get(this.#key);
    // A file that is small, or has no time of change, could differ from what is remembered without showing it.
    const isKnown = memory?.version === this.#version && file.size > LEAST_SAMPLE_BYTES && file.modified !== undefined;
    if (file.bytes) this.found = looker.look(file, { limit: Infinity, morselBytes: this.#morselBytes });
    else if (isKnown) this.found = memory.found as Found;
    else if (memory?.doubt[0] || options.integer('sample_size') === -1) this.found = this.#lookAtWhole();
    else this.found = looker.look(file, { limit: sample, morselBytes: this.#morselBytes });
  }

  get text(): TextFile {
    const { compression, encoding } = this.found.form;
    return { file: this.file, compression, encoding };
  }

  /** About how many bytes of text the file has. */
  get textSize(): number {
    return this.file.size * (this.found.form.compression === 'none' ? 1 : TYPICAL_PACKING);
  }

  get isDoubted(): boolean {
    return !this.found.isWhole && memories.get(this.#key)?.doubt[0] === 1;
  }

  /** From now on, the layout is certain. */
  settle(): Found {
    return this.found.isWhole ? this.found : (this.found = this.#lookAtWhole());
  }

  #lookAtWhole(): Found {
    const found = this.#looker.look(this.file, { limit: Infinity, morselBytes: this.#morselBytes });
    Object.assign(memoryOf(this.#key), { version: this.#version, found }).doubt[0] = 0;
    return found;
  }

  /** Has the next statement look at the whole file. */
  doubt(): void {
    memoryOf(this.#key).doubt[0] = 1;
  }

  /** Looks at the whole file, and says whether the guess holds. */
  verify(): boolean {
    const [guessed, actual] = [this.found, this.#lookAtWhole()].map((found) =>
      describe(this.#looker.conclusion(found)),
    );
    if (guessed === actual) this.found = memoryOf(this.#key).found as Found;
    else this.doubt();
    return guessed === actual;
  }

  /** Cuts the file up for a scan, which will check the guess for these columns. */
  morsels(columns: readonly string[], isShared: boolean): Morsels {
    const { isWhole, cuts: known } = this.found;
    let cuts = isShared && isSeekable(this.text) ? known : [known[0]];
    if (isShared && isSeekable(this.text) && !isWhole) cuts = evenCuts(known[0], this.file.size, this.#morselBytes);
    const seams = isWhole ? undefined : new BigInt64Array(sharedBuffer(8 * cuts.length));
    const morsels = { cuts, seams, finished: sharedCounter(), doubt: isWhole ? undefined : memoryOf(this.#key).doubt };
    this.readings.push({ morsels, columns });
    return morsels;
  }
}

function describe(data: unknown): string {
  return JSON.stringify(data, (_, value) => (typeof value === 'bigint' ? String(value) : value));
}

/** Sees to it that a statement's answer is the one that a look at its whole files would give. */
export class FilesGuess implements Guess {
  constructor(
    readonly guesses: readonly FileGuess<Findings>[],
    /** The columns whose types are guessed. */
    readonly columns: readonly string[],
    /** Whether a later row could add a column. */
    readonly mayGrow: boolean,
    readonly session: FileSession,
  ) {}

  confirm(mentioned: ReadonlySet<string> | 'all'): void {
    const doubted = this.guesses.find((guess) => guess.isDoubted);
    const names = mentioned === 'all' ? undefined : new Set(Array.from(mentioned, (name) => name.toLowerCase()));
    const needed = this.columns.filter((name) => names?.has(name.toLowerCase()) ?? true);
    // Files that a scan passed over, as it does other partitions, are judged by their start alone.
    const read = this.guesses.filter((guess) => guess.readings.length > 0);
    const open = (read.length > 0 ? read : this.guesses).filter((guess) => !guess.found.isWhole);
    if (doubted) {
      // One more try must settle it, however many files would fail in turn.
      for (const guess of open) guess.doubt();
      throw new StaleGuess(`"${doubted.file.name}"`);
    }
    const unchecked = needed.length > 0 || this.mayGrow ? open.filter((guess) => !isChecked(guess, needed)) : [];
    if (unchecked.reduce((sum, guess) => sum + guess.textSize, 0) > CONFIRMED_BYTES) {
      const { name } = unchecked[0].file;
      return this.session.warn(
        `Column types were judged by part of "${name}". With sample_size = -1, all of it counts`,
      );
    }
    const [failed] = unchecked.filter((guess) => !guess.verify());
    if (failed) throw new StaleGuess(`"${failed.file.name}"`);
  }
}

function isChecked({ readings }: FileGuess<Findings>, needed: readonly string[]): boolean {
  const complete = readings.filter(({ morsels }) => morsels.finished[0] === morsels.cuts.length);
  return complete.length > 0 && needed.every((name) => complete.some(({ columns }) => columns.includes(name)));
}
