import { closeSync, openSync } from 'node:fs';
import { SmewError } from '../../engine/errors/error.js';
import { readBlocks } from '../../engine/platform/descriptors.js';
import { systemError } from '../command-error.js';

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
  let unfinished = '';
  for (const text of readText(handle, name)) {
    for (const piece of splitLines(text)) {
      unfinished += piece;
      if (!piece.endsWith('\n')) continue;
      yield unfinished;
      unfinished = '';
    }
  }
  if (unfinished !== '') yield unfinished;
}

function* readText(handle: number, name: string): Generator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  try {
    for (const block of readBlocks(handle)) {
      decoder ??= new TextDecoder(encodingOf(block), { fatal: true });
      yield decoder.decode(block, { stream: true });
    }
    yield decoder?.decode() ?? '';
  } catch (error) {
    if (error instanceof TypeError)
      throw new SmewError('InvalidInput', `The text of ${name} is not UTF-8. Save it as UTF-8`);
    throw systemError(`read ${name}`, error);
  }
}

/** By the byte-order mark, which the decoder then drops. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8';
}
