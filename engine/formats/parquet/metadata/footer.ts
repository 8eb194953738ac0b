import { decodeText } from '../../../types/byte-stream.js';
import { viewOf } from '../../../vector/utf8.js';
import { Damage, locateDamage } from '../../damage.js';
import { type InputFile, readBytes } from '../../io/input.js';
import { type FileCipher, openModule } from '../encryption.js';
import { LARGEST_FOOTER } from '../limits.js';
import { Cursor } from '../read/cursor.js';
import { fileEncryption, fileMetadata, type FileMetadata } from './structures.js';
import { decodeThrift, ThriftReader } from './thrift.js';

export const MAGIC = 'PAR1';
export const ENCRYPTED_MAGIC = 'PARE';

/** Most footers come with the first read of this many bytes. */
const TAIL_BYTES = 1 << 17;

export interface Footer {
  readonly metadata: FileMetadata;
  readonly byteLength: number;
  readonly cipher?: FileCipher;
}

/** Runs some work on a file's footer, where any damage is then said to be. */
export function inFooter<Result>(file: InputFile, work: () => Result): Result {
  return locateDamage(() => `the footer of the Parquet file "${file.name}"`, work);
}

export function readFooter(file: InputFile, key?: Uint8Array): Footer {
  return inFooter(file, () => {
    if (file.size < 12) throw new Damage(`the file has only ${file.size} bytes`);
    const tailLength = Math.min(file.size, TAIL_BYTES);
    const tail = readBytes(file, file.size - tailLength, tailLength);
    checkMagic(decodeText(tail, tailLength - 4, tailLength), file, key);
    const byteLength = viewOf(tail).getUint32(tailLength - 8, true);
    if (byteLength > Math.min(file.size - 12, LARGEST_FOOTER))
      throw new Damage(`it is said to have ${byteLength} bytes, in a file of ${file.size}`);
    const bytes =
      byteLength + 8 <= tailLength
        ? tail.subarray(-8 - byteLength, -8)
        : readBytes(file, file.size - 8 - byteLength, byteLength);
    const [plain, cipher] = key ? decryptFooter(bytes, key) : [bytes];
    return { metadata: decodeThrift(fileMetadata, new ThriftReader(plain)), byteLength, cipher };
  });
}

function checkMagic(magic: string, file: InputFile, key: Uint8Array | undefined): void {
  if (magic === ENCRYPTED_MAGIC && !key) throw new Damage('it is encrypted; name its key in encryption_config');
  if (magic === MAGIC && key) throw new Damage('it is not encrypted, but encryption_config is set');
  if (magic !== MAGIC && magic !== ENCRYPTED_MAGIC)
    throw new Damage(`the file does not end in ${MAGIC} at byte ${file.size}, so it is cut short or is not Parquet`);
}

function decryptFooter(bytes: Uint8Array, key: Uint8Array): [Uint8Array, FileCipher] {
  const reader = new ThriftReader(bytes);
  const { AES_GCM_V1, AES_GCM_CTR_V1 } = decodeThrift(fileEncryption, reader).algorithm;
  const { aadPrefix = [], aadFileUnique = [] } = AES_GCM_V1 ?? AES_GCM_CTR_V1 ?? {};
  if (aadPrefix.length + aadFileUnique.length > 4096) throw new Damage('the identifier of the file is too long');
  const cipher = { key, fileId: Uint8Array.of(...aadPrefix, ...aadFileUnique), usesCounterMode: !AES_GCM_V1 };
  const plain = openModule(cipher, ['footer'], new Cursor(bytes, reader.at, bytes.length));
  return [new Uint8Array(plain), cipher];
}
