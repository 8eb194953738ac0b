import { decompress, type Compression } from '../io/compression.js';
import { damaged, type InputFile, readBytes, readInto } from '../io/input.js';

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;

/** A file of text. Offsets in it count the bytes of its UTF-8 form, once unpacked. */
export interface TextFile {
  readonly file: InputFile;
  readonly compression: Compression;
  /** As `TextDecoder` names it. */
  readonly encoding: string;
}

/** Whether reading can start anywhere at no cost, so that threads can share the file. */
export function isSeekable({ compression, encoding }: TextFile): boolean {
  return compression === 'none' && encoding === 'utf-8';
}

const BLOCK_BYTES = 512 << 10;
const REMOTE_BLOCK_BYTES = 4 << 20;
/** Past the offset where a reader means to stop, its last row seldom runs further than this. */
const OVERRUN_BYTES = 16 << 10;

/** A stretch of a text file in UTF-8, which slides forward. */
export class TextWindow {
  /** A line feed follows the text, so that loops need not test for its end. After that is as much room again. */
  bytes: Uint8Array = Uint8Array.of(LINE_FEED);
  end = 0;
  /** The offset of `bytes[0]`. */
  base: number;
  isLast = false;
  readonly #text: TextFile;
  readonly #stop: number;
  readonly #pieces: Iterator<Uint8Array> | undefined;
  #piece: Uint8Array = new Uint8Array(0);
  #toSkip: number;

  /** `stop` is only a hint of how far the reader will go. */
  constructor(text: TextFile, start: number, stop = Infinity) {
    this.#text = text;
    this.#stop = stop;
    this.base = this.#toSkip = start;
    this.#pieces = isSeekable(text) ? undefined : piecesOf(text);
    this.slide(0);
  }

  /** Drops what lies before `from`, and reads more: at least as much as it keeps. */
  slide(from: number): void {
    const { file } = this.#text;
    const kept = this.end - from;
    const position = this.base + this.end;
    const left = Math.min(this.#pieces ? Infinity : file.size - position, this.#stop - position) + OVERRUN_BYTES;
    const block = Math.min(file.remote ? REMOTE_BLOCK_BYTES : BLOCK_BYTES, Math.max(left, OVERRUN_BYTES));
    const length = kept + Math.max(kept, block);
    const old = this.bytes;
    if (old.length < 2 * length + 8) this.bytes = new Uint8Array(2 * (length + OVERRUN_BYTES));
    this.bytes.set(old.subarray(from, this.end));
    const target = this.bytes.subarray(kept, length);
    const count = this.#pieces ? this.#drain(this.#pieces, target) : readInto(file, target, position);
    this.base += from;
    this.end = kept + count;
    this.isLast = count < target.length;
    this.bytes[this.end] = LINE_FEED;
  }

  #drain(pieces: Iterator<Uint8Array>, target: Uint8Array): number {
    let count = 0;
    while (count < target.length) {
      if (this.#piece.length === 0) {
        const next = pieces.next();
        if (next.done) break;
        this.#piece = next.value.subarray(this.#toSkip);
        this.#toSkip -= next.value.length - this.#piece.length;
      }
      const part = this.#piece.subarray(0, target.length - count);
      target.set(part, count);
      count += part.length;
      this.#piece = this.#piece.subarray(part.length);
    }
    return count;
  }
}

/** The file's bytes, unpacked but not decoded. */
export function* rawPieces(file: InputFile, compression: Compression): Generator<Uint8Array> {
  if (compression !== 'none') return yield* decompress(file, compression);
  for (let at = 0; at < file.size; at += BLOCK_BYTES) yield readBytes(file, at, Math.min(BLOCK_BYTES, file.size - at));
}

function* piecesOf({ file, compression, encoding }: TextFile): Generator<Uint8Array> {
  if (encoding === 'utf-8') return yield* rawPieces(file, compression);
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  const encoder = new TextEncoder();
  let offset = 0;
  const recode = (piece?: Uint8Array): Uint8Array => {
    offset += piece?.length ?? 0;
    try {
      return encoder.encode(decoder.decode(piece, { stream: piece !== undefined }));
    } catch {
      throw damaged(file, `the text before offset ${offset} is not valid ${encoding}. Set the option encoding`);
    }
  };
  for (const piece of rawPieces(file, compression)) yield recode(piece);
  yield recode();
}

/** The line, from 1, of each of some ascending offsets. It reads the file again, so it is for errors only. */
export function linesAt(text: TextFile, offsets: readonly number[]): number[] {
  const window = new TextWindow(text, 0, offsets.at(-1));
  let line = 1;
  let at = 0;
  let previous = 0;
  return offsets.map((offset) => {
    for (;;) {
      const { bytes } = window;
      for (const end = Math.min(window.end, offset - window.base); at < end; previous = bytes[at++]) {
        if (bytes[at] === CARRIAGE_RETURN || (bytes[at] === LINE_FEED && previous !== CARRIAGE_RETURN)) line++;
      }
      if (window.base + at >= offset || window.isLast) return line;
      window.slide(at);
      at = 0;
    }
  });
}
