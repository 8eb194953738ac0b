import { heap } from '../../../memory/allocator.js';
import { crc32 } from '../../../platform/compression.js';
import { allocateCodes } from '../../../vector/concat.js';
import { dictionaryVector, type FlatVector, type Vector } from '../../../vector/vector.js';
import { Damage, locateDamage } from '../../damage.js';
import { decompress } from '../codecs/codecs.js';
import { type ChunkCipher, openModule, pageModules } from '../encryption.js';
import { LARGEST_PAGE, MOST_PAGE_VALUES } from '../limits.js';
import type { LeafShape } from '../metadata/schema.js';
import { type Codec, type Encoding, pageHeader, type PageHeader } from '../metadata/structures.js';
import { decodeThrift, ThriftReader } from '../metadata/thrift.js';
import { Buffers } from './buffers.js';
import { toVector } from './convert.js';
import { Cursor } from './cursor.js';
import { decodeValues } from './encodings.js';
import { bitWidth, isOneRun, readBitPacked, readHybrid } from './hybrid.js';

/** Where the pages of one column of a row group are. */
export interface ChunkPlace {
  readonly start: number;
  readonly length: number;
  readonly codec: Codec;
  readonly valueCount: number;
  readonly startsWithDictionary: boolean;
  readonly cipher?: ChunkCipher;
}

export interface Page {
  /** Of its entries, which count NULLs and empty lists. */
  readonly count: number;
  /** Absent when all are 0. */
  readonly repetitions?: Uint8Array;
  /** Absent when every entry is a value. */
  readonly definitions?: Uint8Array;
  /** The entries that are values. */
  readonly values: Vector;
}

/** Decodes the data pages of a column chunk in turn. A page's arrays are reused for the next. */
export class PageReader {
  /** The memory of the current page. */
  readonly memory = new Buffers();
  readonly #unpacked = new Buffers();
  readonly #leaf: LeafShape;
  readonly #place: ChunkPlace;
  readonly #stored: Cursor;
  readonly #origin: number;
  readonly #file: string;
  #pageStart: number;
  #valuesLeft: number;
  #decryptedPages = 0;
  #dictionary: FlatVector | undefined;

  constructor(leaf: LeafShape, place: ChunkPlace, stored: Cursor, file: string) {
    this.#leaf = leaf;
    this.#place = place;
    this.#stored = stored;
    this.#file = file;
    this.#origin = place.start - stored.at;
    this.#pageStart = stored.at;
    this.#valuesLeft = place.valueCount;
  }

  /** The next page that has entries, if there is one. */
  next(): Page | undefined {
    while (this.#valuesLeft > 0) {
      this.memory.recycle();
      const page = this.locate(() => this.#readPage());
      this.#unpacked.recycle();
      if (page?.count) return page;
    }
    return undefined;
  }

  /** Runs some work on the current page, whose place any damage is then said to have. */
  locate<Result>(work: () => Result): Result {
    const place = (): string =>
      `column "${this.#leaf.path.join('.')}" of the Parquet file "${this.#file}", in the page at byte ${this.#origin + this.#pageStart}`;
    return locateDamage(place, work);
  }

  #readPage(): Page | undefined {
    this.#pageStart = this.#stored.at;
    const { cipher } = this.#place;
    const [header, body] = cipher ? this.#decryptPage(cipher) : splitPage(this.#stored);
    const { type, dictionary, data, dataV2, uncompressedSize } = header;
    if (type === 'DATA_PAGE' && data) return this.#readFirstVersion(data, this.#unpack(body, uncompressedSize));
    if (type === 'DATA_PAGE_V2' && dataV2) return this.#readSecondVersion(dataV2, body, uncompressedSize);
    if (type === 'DICTIONARY_PAGE' && dictionary) {
      const raw = decodeValues('PLAIN', this.#unpack(body, uncompressedSize), dictionary.valueCount, this.#leaf, heap);
      this.#dictionary = toVector(raw, this.#leaf, heap);
    } else if (type !== 'INDEX_PAGE') throw new Damage('its header does not describe a page');
    return undefined;
  }

  #decryptPage(cipher: ChunkCipher): [PageHeader, Cursor] {
    const isDictionary = this.#place.startsWithDictionary && !this.#dictionary;
    const modules = pageModules(cipher, isDictionary ? undefined : this.#decryptedPages++);
    const header = decodeThrift(pageHeader, new ThriftReader(openModule(cipher, modules[0], this.#stored)));
    checkSizes(header);
    return [header, Cursor.over(openModule(cipher, modules[1], this.#stored))];
  }

  #unpack(body: Cursor, size: number): Cursor {
    return decompress(this.#place.codec, body, size, this.#unpacked);
  }

  #readFirstVersion(header: NonNullable<PageHeader['data']>, body: Cursor): Page {
    const count = this.#claim(header.valueCount);
    const levels = (encoding: Encoding, largest: number, usual: number): Uint8Array | undefined => {
      if (largest === 0) return undefined;
      if (encoding === 'RLE') return this.#readLevels(body.split(body.uint32()), count, largest, usual);
      if (encoding !== 'BIT_PACKED') throw new Damage(`levels cannot have the encoding ${encoding}`);
      const target = this.memory.allocate(Uint8Array, count);
      readBitPacked(body, bitWidth(largest), target, count);
      return target;
    };
    const { repeated, defined } = this.#leaf;
    const repetitions = levels(header.repetitionEncoding, repeated, 0);
    const definitions = levels(header.definitionEncoding, defined, defined);
    return this.#withValues(count, repetitions, definitions, header.encoding, body);
  }

  #readSecondVersion(header: NonNullable<PageHeader['dataV2']>, body: Cursor, size: number): Page {
    const count = this.#claim(header.valueCount);
    const { repeated, defined } = this.#leaf;
    const repetitions = this.#readLevels(body.split(header.repetitionLength), count, repeated, 0);
    const definitions = this.#readLevels(body.split(header.definitionLength), count, defined, defined);
    const valuesSize = size - header.repetitionLength - header.definitionLength;
    const values = header.isCompressed === false ? body : this.#unpack(body, valuesSize);
    return this.#withValues(count, repetitions, definitions, header.encoding, values);
  }

  #claim(count: number): number {
    if (count > this.#valuesLeft) throw new Damage('it has more values than the footer says');
    this.#valuesLeft -= count;
    return count;
  }

  /** Nothing when all are `usual`. */
  #readLevels(cursor: Cursor, count: number, largest: number, usual: number): Uint8Array | undefined {
    if (largest === 0 || count === 0 || isOneRun(cursor, bitWidth(largest), count, usual)) return undefined;
    const levels = this.memory.allocate(Uint8Array, count);
    readHybrid(cursor, bitWidth(largest), levels, count, largest);
    return levels;
  }

  #withValues(
    count: number,
    repetitions: Uint8Array | undefined,
    levels: Uint8Array | undefined,
    encoding: Encoding,
    body: Cursor,
  ): Page {
    const leaf = this.#leaf;
    const present = levels ? countEqual(levels, count, leaf.defined) : count;
    const values =
      encoding.endsWith('_DICTIONARY') && (present > 0 || this.#dictionary)
        ? this.#readCodes(body, present)
        : toVector(decodeValues(encoding, body, present, leaf, this.memory), leaf, this.memory);
    return { count, repetitions, definitions: present < count ? levels : undefined, values };
  }

  #readCodes(body: Cursor, count: number): Vector {
    const entries = this.#dictionary;
    if (!entries) throw new Damage('it has dictionary codes, but no dictionary comes before it');
    // One more code may be needed for NULL.
    const codes = allocateCodes(entries.length + 1, count, this.memory);
    if (count > 0) readHybrid(body, body.byte(), codes, count, entries.length - 1);
    return dictionaryVector(count, codes, entries);
  }
}

function splitPage(stored: Cursor): [PageHeader, Cursor] {
  const reader = new ThriftReader(stored.bytes, stored.at, stored.end);
  const header = decodeThrift(pageHeader, reader);
  checkSizes(header);
  stored.at = reader.at;
  const body = stored.split(header.compressedSize);
  if (header.crc !== undefined && (crc32(body.bytes.subarray(body.at, body.end)) | 0) !== (header.crc | 0))
    throw new Damage('its checksum is wrong');
  return [header, body];
}

function checkSizes({ uncompressedSize, data, dataV2, dictionary }: PageHeader): void {
  if (uncompressedSize < 0 || uncompressedSize > LARGEST_PAGE)
    throw new Damage(`it is said to unpack to ${uncompressedSize} bytes, and the limit is ${LARGEST_PAGE}`);
  for (const count of [data, dataV2, dictionary].map((part) => part?.valueCount ?? 0)) {
    if (count < 0 || count > MOST_PAGE_VALUES)
      throw new Damage(`it is said to have ${count} values, and the limit is ${MOST_PAGE_VALUES}`);
  }
}

function countEqual(levels: Uint8Array, count: number, level: number): number {
  let equal = 0;
  for (let i = 0; i < count; i++) equal += +(levels[i] === level);
  return equal;
}
