import { closeSync, openSync, readSync } from 'node:fs';
import { SmewError } from '../../engine/errors/error.js';
import { whenReady } from '../blocking.js';
import { systemError } from '../command-error.js';

const BLOCK_BYTES = 65_536;

/** Each line keeps its line break, which may be part of a string. */
export function splitLines(text: string): string[] {
  return text.split(/(?<=\n)/);
}

export function* readFileLines(path: string): Generator<string> {
  let handle: number;
  try {
    handle = openSync(path, 'r');
  } catch (error) {
    throw systemError(`open "${path}"`, error);
  }
  try {
    yield* readLines(handle, `"${path}"`);
  } finally {
    closeSync(handle);
  }
}

/** Gives each line as soon as it arrives, so that another program can hold a conversation through pipes. */
export function* readLines(handle: number, name: string): Generator<string> {
  const block = new Uint8Array(BLOCK_BYTES);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let unfinished = '';
  for (let count = -1; count !== 0;) {
    let text: string;
    try {
      count = whenReady(() => readSync(handle, block));
      decoder ??= new TextDecoder(encodingOf(block), { fatal: true });
      text = decoder.decode(block.subarray(0, count), { stream: count > 0 });
    } catch (error) {
      if (error instanceof TypeError)
        throw new SmewError('InvalidInput', `The text of ${name} is not UTF-8. Save it as UTF-8`);
      // Windows reports the end of a pipe as an error.
      if ((error as NodeJS.ErrnoException).code === 'EOF') break;
      throw systemError(`read ${name}`, error);
    }
    for (const piece of splitLines(text)) {
      unfinished += piece;
      if (!piece.endsWith('\n')) continue;
      yield unfinished;
      unfinished = '';
    }
  }
  if (unfinished !== '') yield unfinished;
}

/** By the byte-order mark, which the decoder then drops. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8';
}
