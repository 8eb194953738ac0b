import { notImplemented } from '../../../errors/error.js';
import { decodeText } from '../../../types/byte-stream.js';
import { viewOf } from '../../../vector/utf8.js';
import { Damage, locateDamage } from '../../damage.js';
import { type InputFile, readBytes } from '../../io/input.js';
import { LARGEST_FOOTER } from '../limits.js';
import { fileMetadata, type FileMetadata } from './structures.js';
import { decodeThrift, ThriftReader } from './thrift.js';

export const MAGIC = 'PAR1';
const ENCRYPTED_MAGIC = 'PARE';

/** Most footers come with the first read of this many bytes. */
const TAIL_BYTES = 1 << 16;

export interface Footer {
  readonly metadata: FileMetadata;
  readonly byteLength: number;
}

/** Runs some work on a file's footer, where any damage is then said to be. */
export function inFooter<Result>(file: InputFile, work: () => Result): Result {
  return locateDamage(() => `the footer of the Parquet file "${file.name}"`, work);
}

export function readFooter(file: InputFile): Footer {
  return inFooter(file, () => {
    if (file.size < 12) throw new Damage(`the file has only ${file.size} bytes`);
    const tailLength = Math.min(file.size, TAIL_BYTES);
    const tail = readBytes(file, file.size - tailLength, tailLength);
    const magic = decodeText(tail, tailLength - 4, tailLength);
    if (magic === ENCRYPTED_MAGIC) throw notImplemented('Encrypted Parquet');
    if (magic !== MAGIC)
      throw new Damage(`the file does not end in ${MAGIC} at byte ${file.size}, so it is cut short or is not Parquet`);
    const byteLength = viewOf(tail).getUint32(tailLength - 8, true);
    if (byteLength > Math.min(file.size - 12, LARGEST_FOOTER))
      throw new Damage(`it is said to have ${byteLength} bytes, in a file of ${file.size}`);
    const bytes =
      byteLength + 8 <= tailLength
        ? tail.subarray(-8 - byteLength, -8)
        : readBytes(file, file.size - 8 - byteLength, byteLength);
    return { metadata: decodeThrift(fileMetadata, new ThriftReader(bytes)), byteLength };
  });
}
