// Reads the entries of a zip file. fflate's readers check no checksum, and unpack an entry whole unless they go through
// all of them in order, so the directory is read here.
import { crc32 } from '../../platform/compression.js';
import { loadPako } from '../../platform/stream-codecs.js';
import { decodeText } from '../../types/byte-stream.js';
import { viewOf } from '../../vector/utf8.js';
import { Damage } from '../damage.js';
import { type InputFile, readBytes } from '../io/input.js';

const SIGNATURE = {
  entry: 0x04034b50,
  listing: 0x02014b50,
  end: 0x06054b50,
  wideLocator: 0x07064b50,
  compound: 0xe011cfd0,
};
const METHOD = { stored: 0, deflated: 8 };
/** In a field of 32 bits: the true value is in the Zip64 extension. */
const IS_WIDE = 0xffffffff;
const LONGEST_ENDING = 22 + 0xffff + 20;

/** Beyond its first bytes, an entry may unpack to this many times its size. Real sheets stay below 100. */
const MOST_EXPANSION = 500;
const FREE_BYTES = 16 << 20;
const READ_BYTES = 1 << 20;
/** DEFLATE expands at most a thousandfold. */
const PIECE_BYTES = 16 << 10;

export interface ArchiveEntry {
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

function viewAt(file: InputFile, offset: number, length: number): DataView {
  if (offset + length > file.size) throw new Damage(`it refers to byte ${offset + length}, and has only ${file.size}`);
  return viewOf(readBytes(file, offset, length));
}

function directoryOf(file: InputFile): DataView {
  if (file.size >= 4 && viewAt(file, 0, 4).getUint32(0, true) === SIGNATURE.compound)
    throw new Damage('it is an old .xls workbook or has a password. Save it as .xlsx, without a password');
  const length = Math.min(file.size, LONGEST_ENDING);
  const tail = viewAt(file, file.size - length, length);
  let end = length - 22;
  while (end >= 0 && tail.getUint32(end, true) !== SIGNATURE.end) end--;
  if (end < 0) throw new Damage(`no zip directory ends at byte ${file.size}, so the file is cut short or is not xlsx`);
  if (end < 20 || tail.getUint32(end - 20, true) !== SIGNATURE.wideLocator)
    return viewAt(file, tail.getUint32(end + 16, true), tail.getUint32(end + 12, true));
  const wideEnd = viewAt(file, Number(tail.getBigUint64(end - 12, true)), 56);
  return viewAt(file, Number(wideEnd.getBigUint64(48, true)), Number(wideEnd.getBigUint64(40, true)));
}

/** By name, in lower case. */
export function listArchive(file: InputFile): Map<string, ArchiveEntry> {
  const view = directoryOf(file);
  const entries = new Map<string, ArchiveEntry>();
  for (let at = 0; at < view.byteLength;) {
    if (view.getUint32(at, true) !== SIGNATURE.listing) throw new Damage('its zip directory is corrupt');
    const nameEnd = at + 46 + view.getUint16(at + 28, true);
    const extraEnd = nameEnd + view.getUint16(at + 30, true);
    let wide = nameEnd;
    while (wide + 4 <= extraEnd && view.getUint16(wide, true) !== 1) wide += 4 + view.getUint16(wide + 2, true);
    wide -= 4;
    const [size, packedSize, offset] = [24, 20, 42]
      .map((field) => view.getUint32(at + field, true))
      .map((value) => (value === IS_WIDE ? Number(view.getBigUint64((wide += 8), true)) : value));
    const name = decodeText(new Uint8Array(view.buffer), at + 46, nameEnd)
      .replaceAll('\\', '/')
      .toLowerCase();
    entries.set(name, {
      method: view.getUint16(at + 10, true),
      checksum: view.getUint32(at + 16, true),
      size,
      packedSize,
      offset,
    });
    at = extraEnd + view.getUint16(at + 32, true);
  }
  return entries;
}

/** Shows the unpacked bytes to `take`, a piece at a time. */
export function unpackEntry(file: InputFile, entry: ArchiveEntry, take: (piece: Uint8Array) => void): void {
  const { method, size, packedSize, offset } = entry;
  if (method !== METHOD.stored && method !== METHOD.deflated)
    throw new Damage(`it is packed by the unknown method ${method}`);
  if (size > FREE_BYTES + MOST_EXPANSION * Math.min(packedSize, file.size))
    throw new Damage(`it unpacks to more than ${MOST_EXPANSION} times its size`);
  const header = viewAt(file, offset, 30);
  if (header.getUint32(0, true) !== SIGNATURE.entry) throw new Damage(`there is no zip entry at byte ${offset}`);
  const start = offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  const corrupt = (): Damage => new Damage(`its packed data from byte ${start} is corrupt`);
  let unpacked = 0;
  let checksum = 0;
  const emit = (piece: Uint8Array): void => {
    if ((unpacked += piece.length) > size) throw corrupt();
    checksum = crc32(piece, checksum);
    take(piece);
  };
  const inflate = new (loadPako().Inflate)({ raw: true });
  inflate.onData = emit;
  for (let done = 0; done < packedSize; done += READ_BYTES) {
    const block = new Uint8Array(viewAt(file, start + done, Math.min(READ_BYTES, packedSize - done)).buffer);
    for (let at = 0; at < block.length && !inflate.ended; at += PIECE_BYTES) {
      const piece = block.subarray(at, at + PIECE_BYTES);
      if (method === METHOD.stored) emit(piece);
      else if (!inflate.push(piece, done + at + piece.length === packedSize)) throw corrupt();
    }
  }
  if (unpacked !== size || checksum !== entry.checksum) throw corrupt();
}
