import { valuesOf } from '../../../vector/read.js';
import type { ByteSink } from '../../format.js';
import { buildBloomFilter } from '../bloom-filter.js';
import { COMPRESSORS } from '../codecs/codecs.js';
import { type ChunkCipher, pageModules, sealModule } from '../encryption.js';
import { surveyGeometries } from '../geoparquet.js';
import { type ColumnMetadata, type Encoding, pageHeader, type PageHeader } from '../metadata/structures.js';
import { encodeThrift } from '../metadata/thrift.js';
import { bitWidth } from '../read/hybrid.js';
import { joinBytes, littleEndian, startOf } from './bytes.js';
import { type ChunkValues, prepareValues } from './dictionary.js';
import { encodeHybrid, encodeValues, valueEncoding } from './encodings.js';
import type { LeafEntries } from './entries.js';
import type { WriteSettings } from './settings.js';
import { boundsOfValues } from './statistics.js';

/** A page ends at the first row past either of these. */
const PAGE_BYTES = 1 << 20;
const PAGE_ENTRIES = 1 << 20;

export interface WrittenChunk {
  readonly metadata: Omit<ColumnMetadata, 'path'>;
  readonly bloomFilter?: Uint8Array;
}

/** Writes pages, and counts their bytes. */
class PageWriter {
  unpackedSize = 0;
  #dataPages = 0;

  constructor(
    readonly output: ByteSink,
    readonly settings: WriteSettings,
    readonly cipher: ChunkCipher | undefined,
  ) {}

  write(description: Pick<PageHeader, 'type' | 'data' | 'dictionary'>, plain: Uint8Array): void {
    const { cipher, settings } = this;
    const modules = cipher && pageModules(cipher, description.data && this.#dataPages++);
    const seal = (part: 0 | 1, bytes: Uint8Array): Uint8Array =>
      cipher && modules ? sealModule(cipher, modules[part], bytes) : bytes;
    const body = seal(1, COMPRESSORS[settings.codec](plain, settings.level));
    const header = seal(
      0,
      encodeThrift(pageHeader, { ...description, uncompressedSize: plain.length, compressedSize: body.length }),
    );
    this.output.write(header);
    this.output.write(body);
    this.unpackedSize += header.length + plain.length;
  }
}

export function writeColumnChunk(
  entries: LeafEntries,
  output: ByteSink,
  settings: WriteSettings,
  cipher?: ChunkCipher,
): WrittenChunk {
  const { leaf, definitions, values } = entries;
  const limits = {
    entries: settings.dictionaryEntries ?? Math.floor(definitions.length / 5),
    bytes: settings.dictionaryBytes,
  };
  const prepared = prepareValues(values, leaf, limits);
  const { raw, codes } = prepared;
  const codeEncoding = settings.version === 1 ? 'PLAIN_DICTIONARY' : 'RLE_DICTIONARY';
  const encoding = codes ? codeEncoding : valueEncoding(leaf, settings.version);
  const pages = new PageWriter(output, settings, cipher);
  const start = output.size;
  if (codes) {
    const dictionary = { valueCount: raw.count, encoding: 'PLAIN' } as const;
    pages.write({ type: 'DICTIONARY_PAGE', dictionary }, encodeValues('PLAIN', raw, 0, raw.count, leaf));
  }
  const dataPageOffset = output.size;
  writeDataPages(entries, prepared, encoding, pages);
  const counts = { nullCount: definitions.length - values.length, distinctCount: codes && raw.count };
  const { falsePositiveRatio } = settings;
  return {
    metadata: {
      type: leaf.physical,
      encodings: [encoding],
      codec: settings.codec,
      valueCount: definitions.length,
      uncompressedSize: pages.unpackedSize,
      compressedSize: output.size - start,
      dataPageOffset,
      dictionaryPageOffset: codes && start,
      statistics: { ...boundsOfValues(raw, leaf), ...counts },
      geospatial: leaf.type.id === 'GEOMETRY' ? surveyGeometries(valuesOf(values) as Uint8Array[]) : undefined,
    },
    bloomFilter: codes && falsePositiveRatio ? buildBloomFilter(raw, leaf.width, falsePositiveRatio) : undefined,
  };
}

function writeDataPages(
  { leaf, repetitions, definitions }: LeafEntries,
  { raw, codes }: ChunkValues,
  encoding: Encoding,
  pages: PageWriter,
): void {
  const codeWidth = Math.max(1, bitWidth(raw.count - 1));
  for (
    let from = 0, to = 0, firstValue = 0, endValue = 0;
    from < definitions.length;
    from = to, firstValue = endValue
  ) {
    const lastByte = codes ? Infinity : startOf(raw, leaf.width, firstValue) + PAGE_BYTES;
    const hasRoom = (): boolean =>
      to - from < PAGE_ENTRIES && (codes !== undefined || startOf(raw, leaf.width, endValue) < lastByte);
    while (to < definitions.length && (hasRoom() || (repetitions !== undefined && repetitions[to] !== 0)))
      endValue += +(definitions[to++] === leaf.defined);
    const values = codes
      ? [Uint8Array.of(codeWidth), encodeHybrid(codes.subarray(firstValue, endValue), codeWidth)]
      : [encodeValues(encoding, raw, firstValue, endValue, leaf)];
    const levels = [
      ...encodeLevels(repetitions?.subarray(from, to), leaf.repeated),
      ...encodeLevels(definitions.subarray(from, to), leaf.defined),
    ];
    const data = { valueCount: to - from, encoding, definitionEncoding: 'RLE', repetitionEncoding: 'RLE' } as const;
    pages.write({ type: 'DATA_PAGE', data }, joinBytes([...levels, ...values]));
  }
}

function encodeLevels(levels: Uint8Array | undefined, largest: number): Uint8Array[] {
  if (!levels) return [];
  const encoded = encodeHybrid(new Int32Array(levels), bitWidth(largest));
  return [littleEndian(encoded.length, 4), encoded];
}
