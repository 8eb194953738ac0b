import { SmewError } from '../../errors/error.js';
import { decrypt, encrypt, type Encryption } from '../../platform/crypto.js';
import { files, type OpenFile } from '../../platform/files.js';

/** Where a query may put what does not fit in memory. */
export interface TemporaryPlace {
  readonly folder: string;
  /** Its key is made for one query and never stored. */
  readonly encryption: Encryption | undefined;
}

/** Some bytes in a temporary file, which any thread can read. */
export interface Extent {
  readonly handle: number;
  readonly offset: number;
  readonly length: number;
}

/** A private file that loses its name as soon as it is made, so that it goes when it is closed or the process ends. */
export function openNameless(folder: string): OpenFile {
  const path = `${folder}/smew-${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}.tmp`;
  files.makeFolder(folder);
  const file = files.open(path, 'private');
  files.remove(path);
  return file;
}

/** A nameless file that is only added to. */
export class TemporaryFile {
  readonly #file: OpenFile;
  readonly #encryption: Encryption | undefined;
  #length = 0;

  constructor({ folder, encryption }: TemporaryPlace) {
    this.#file = openNameless(folder);
    this.#encryption = encryption;
  }

  append(plain: Uint8Array): Extent {
    const offset = this.#length;
    const bytes = this.#encryption ? encrypt(this.#encryption, plain, contextOf(offset)) : plain;
    this.#file.write(bytes, offset);
    this.#length += bytes.length;
    return { handle: this.#file.handle, offset, length: bytes.length };
  }

  close(): void {
    this.#file.close();
  }
}

/** The bytes, at the start of a buffer of their own. */
export function readExtent({ handle, offset, length }: Extent, place: TemporaryPlace): Uint8Array {
  const bytes = new Uint8Array(length);
  const count = files.adopt(handle, place.folder).read(bytes, offset);
  const plain = place.encryption ? decrypt(place.encryption, bytes, contextOf(offset)) : bytes;
  if (count < length || !plain) throw new SmewError('IO', `A temporary file in "${place.folder}" has been damaged`);
  return plain.byteOffset === 0 ? plain : new Uint8Array(plain);
}

function contextOf(offset: number): Uint8Array {
  return new Uint8Array(Float64Array.of(offset).buffer);
}
