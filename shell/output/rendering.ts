import { exportText } from '../../engine/host/rows-out.js';
import type { TextRow } from '../../engine/host/text-table.js';
import type { Field } from '../../engine/types/logical-type.js';
import { sliceChunk } from '../../engine/vector/slice.js';
import type { Chunk } from '../../engine/vector/vector.js';
import type { Settings } from '../settings.js';
import { printable } from './output.js';
import type { Paint } from './theme.js';

/** Text is made this many rows at a time, which bounds both its size and the wait for Ctrl-C. */
const PIECE_ROWS = 2048;

/** A result, and how to write it. */
export interface Rendering {
  readonly columns: readonly Field[];
  /** Can be read once. `undefined` is a pause. */
  readonly chunks: Iterable<Chunk | undefined>;
  readonly settings: Settings;
  readonly timeZone: string;
  readonly isTerminal: boolean;
  readonly paint: Paint;
  readonly maxRows: number;
  readonly maxWidth: number;
  /** Whether to say that `.last` shows what was left out. */
  readonly offersLast: boolean;
}

/** Gives a result's text in pieces. An empty piece is a pause. */
export type Renderer = (rendering: Rendering) => Iterable<string>;

/** The result in chunks of a bounded size. */
export function* piecesOf({ chunks }: Rendering): Generator<Chunk | undefined> {
  for (const chunk of chunks) {
    if (!chunk) yield undefined;
    else
      for (let start = 0; start < chunk.count; start += PIECE_ROWS)
        yield sliceChunk(chunk, start, Math.min(start + PIECE_ROWS, chunk.count));
  }
}

/** Writes each row as it comes. Control characters reach a file or a pipe as they are, and a terminal as escapes. */
export function* eachRow(rendering: Rendering, write: (row: TextRow, index: number) => string): Generator<string> {
  const { columns, timeZone, isTerminal } = rendering;
  let index = 0;
  for (const chunk of piecesOf(rendering)) {
    const rows = chunk ? exportText({ columns, chunks: [chunk] }, timeZone) : [];
    let text = '';
    for (const row of rows) text += write(isTerminal ? row.map((cell) => cell && printable(cell)) : row, index++);
    yield text;
  }
}

export function namesOf({ columns, isTerminal }: Rendering): string[] {
  return columns.map(({ name }) => (isTerminal ? printable(name) : name));
}
