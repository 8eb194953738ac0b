import { SmewError } from '../../errors/error.js';
import { skipAscii, viewOf } from '../../vector/utf8.js';
import { type Compression, detectCompression } from '../io/compression.js';
import { damaged, type InputFile } from '../io/input.js';
import { rawPieces, type TextFile } from './window.js';

/** The standard name of an encoding that a user gave. */
export function encodingNamed(name: string): string {
  for (const label of [name, name.replace(/[-_]/g, ''), name.replaceAll('_', '-')]) {
    try {
      return new TextDecoder(label).encoding;
    } catch {
      continue;
    }
  }
  const examples = "'utf-8', 'utf-16', 'latin-1', 'windows-1251', 'shift_jis' or 'gbk'";
  throw new SmewError('InvalidInput', `There is no encoding named '${name}'. Try one such as ${examples}`);
}

/** The length of the UTF-8 sequence that a byte beyond ASCII starts, or 0 if it is not valid. */
function sequenceLength(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || at + length > end) return 0;
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (bytes[at + 1] < least || bytes[at + 1] > most) return 0;
  for (let i = 2; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  return length;
}

/** The position of the first byte that is not valid UTF-8, or `end`. */
export function skipValidUtf8(bytes: Uint8Array, start: number, end: number): number {
  const view = viewOf(bytes);
  let at = skipAscii(bytes, view, start, end);
  for (let length; at < end && (length = sequenceLength(bytes, at, end)) > 0;) {
    at += length;
    if (bytes[at] < 0x80) at = skipAscii(bytes, view, at, end);
  }
  return at;
}

/** Bytes that Windows-1252 leaves unused. */
const NOT_WESTERN = new Set([0x81, 0x8d, 0x8f, 0x90, 0x9d]);

/** Whether text with bytes beyond ASCII is mostly not UTF-8, and has them scattered as Western languages do. */
function looksWestern(bytes: Uint8Array, isLast: boolean): boolean {
  let valid = 0;
  let invalid = 0;
  let inRuns = 0;
  // The piece may end within a character.
  const end = bytes.length - (isLast ? 0 : 3);
  for (let at = 0; at < end; at++) {
    if (bytes[at] === 0) return false;
    if (bytes[at] < 0x80) continue;
    const length = sequenceLength(bytes, at, bytes.length);
    if (length > 0) {
      valid++;
      at += length - 1;
      continue;
    }
    if (NOT_WESTERN.has(bytes[at])) return false;
    invalid++;
    if (bytes[at + 1] >= 0x80 && (bytes[at - 1] >= 0x80 || bytes[at + 2] >= 0x80)) inRuns++;
  }
  return invalid > 4 * valid && inRuns < invalid / 3;
}

/** By its mark, or else by the zeros that ASCII characters have in UTF-16. */
function wideEncoding(head: Uint8Array): string | undefined {
  const [a, b, c, d] = head;
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe)) return 'utf-32';
  if (a === 0xff && b === 0xfe) return 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  for (const [i, byte] of head.entries()) if (byte === 0) zeros[i % 2]++;
  if (head.length < 4 || Math.min(...zeros) > head.length / 16 || Math.max(...zeros) < head.length / 4)
    return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

export interface TextHints {
  readonly compression?: Compression;
  readonly encoding?: string;
  /** Text that is not UTF-8 may be taken for Windows-1252. */
  readonly guessesEncoding: boolean;
}

export interface TextForm extends Omit<TextFile, 'file'> {
  /** The offset after any byte-order mark. */
  readonly start: number;
  readonly warnings: readonly string[];
}

/** Looks at a file in the form that its start suggests, and again if a later byte shows it to have another. */
export function inDetectedForm<Found extends { readonly faultOffset?: number }>(
  file: InputFile,
  hints: TextHints,
  look: (form: TextForm) => Found,
): Found {
  const form = detectTextForm(file, hints, 1);
  const found = look(form);
  if (found.faultOffset === undefined) return found;
  const revised = detectTextForm(file, hints, found.faultOffset + 1);
  return revised.encoding === form.encoding ? found : look(revised);
}

/** How a file is packed and encoded, judged by at least its first `limit` bytes. */
function detectTextForm(file: InputFile, hints: TextHints, limit: number): TextForm {
  const compression = hints.compression ?? detectCompression(file);
  const pieces = rawPieces(file, compression);
  const first: Uint8Array = pieces.next().value ?? new Uint8Array(0);
  const wide = wideEncoding(first.subarray(0, 256));
  if (wide === 'utf-32') throw damaged(file, 'it is in UTF-32. Save it as UTF-8');
  const hasUtf8Mark = first[0] === 0xef && first[1] === 0xbb && first[2] === 0xbf;
  const given = wide && hints.encoding?.startsWith('utf-16') ? wide : hints.encoding;
  const encoding = given ?? wide ?? 'utf-8';
  const hasMark = encoding === 'utf-8' ? hasUtf8Mark : encoding === wide && first[0] >= 0xfe && first[1] >= 0xfe;
  const form = { compression, encoding, start: hasMark ? 3 : 0, warnings: [] };
  if (given || wide || hasMark || !hints.guessesEncoding) return form;

  for (let piece: Uint8Array | undefined = first, seen = 0; piece; piece = pieces.next().value) {
    const isAscii = skipAscii(piece, viewOf(piece), 0, piece.length) === piece.length;
    if (!isAscii && looksWestern(piece, pieces.next().done === true)) {
      const warning = `"${file.name}" is not UTF-8, so it was read as Windows-1252. The option encoding names another`;
      return { ...form, encoding: 'windows-1252', warnings: [warning] };
    }
    if (!isAscii || (seen += piece.length) >= limit) break;
  }
  return form;
}
