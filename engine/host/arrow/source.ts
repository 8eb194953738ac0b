import { SmewError } from '../../errors/error.js';
import { decompressors, loadArrow } from '../../platform/packages.js';
import type { TableSource } from '../../vector/source.js';
import { batchSource, type BatchTable } from '../batch-source.js';
import { bytesOf, kindOfObject } from '../value-kind.js';
import { decoderOf } from './decode.js';
import {
  type ArrowData,
  type ArrowField,
  type ArrowTable,
  isArrowBatch,
  isArrowTable,
  isArrowVector,
} from './layout.js';

const FILE_MAGIC = [0x41, 0x52, 0x52, 0x4f, 0x57, 0x31];
const STREAM_MAGIC = [0xff, 0xff, 0xff, 0xff];

/** The rows of an Arrow table, record batch, array of batches, vector, or IPC bytes; `undefined` for anything else. */
export function openArrow(value: object, name: string): TableSource | undefined {
  if (isArrowVector(value)) {
    const batches = value.data.map((data) => ({ length: data.length, children: [data] }));
    return arrowSource(name, [{ name: 'value', type: value.type }], batches);
  }
  const table = arrowTableOf(value, name);
  if (!table) return undefined;
  return arrowSource(
    name,
    table.schema.fields,
    table.batches.map((batch) => batch.data),
  );
}

function arrowTableOf(value: object, name: string): ArrowTable | undefined {
  if (isArrowTable(value)) return value;
  if (kindOfObject(value) === 'bytes')
    return isArrowIpc(bytesOf(value)) ? parseArrowIpc(bytesOf(value), name) : undefined;
  const batches: unknown[] = Array.isArray(value) ? value : [value];
  if (!isArrowBatch(batches[0])) return undefined;
  const { schema } = batches[0];
  const signature = (fields: readonly ArrowField[]): string => fields.map((f) => `${f.name} ${String(f.type)}`).join();
  const odd = batches.findIndex(
    (each) => !isArrowBatch(each) || signature(each.schema.fields) !== signature(schema.fields),
  );
  if (odd < 0) return { schema, batches: batches as ArrowTable['batches'] };
  throw new SmewError(
    'InvalidInput',
    `Item ${odd} of ${name} is not an Arrow record batch with the first one's schema`,
  );
}

function arrowSource(
  name: string,
  fields: readonly ArrowField[],
  batches: readonly Pick<ArrowData, 'length' | 'children'>[],
): TableSource {
  const decoders = fields.map(decoderOf);
  const columns = fields.map((field, i) => ({ name: field.name ?? '', type: decoders[i].type }));
  const parts = batches.map(({ length, children }): BatchTable => ({
    rowCount: length,
    columns,
    reader: (wanted) => (start, count) => wanted.map((i) => decoders[i].read(children[i], start, count)),
  }));
  return batchSource(name, columns, parts);
}

/** A stream starts with a marker and the length of its schema, which is a multiple of eight. */
export function isArrowIpc(bytes: Uint8Array): boolean {
  const startsWith = (magic: readonly number[]): boolean => magic.every((byte, i) => bytes[i] === byte);
  return startsWith(FILE_MAGIC) || (startsWith(STREAM_MAGIC) && bytes[4] % 8 === 0 && bytes[7] === 0);
}

/** The library, able to read compressed bodies. */
export function loadArrowWithCodecs(): ReturnType<typeof loadArrow> {
  const { CompressionType, compressionRegistry } = loadArrow();
  const codecs = [
    [CompressionType.LZ4_FRAME, decompressors.lz4],
    [CompressionType.ZSTD, decompressors.zstd],
  ] as const;
  for (const [compression, decompress] of codecs) {
    const registered = compressionRegistry.get(compression);
    const decode = (frame: Uint8Array): Uint8Array => aligned(decompress(frame));
    if (!registered?.decode) compressionRegistry.set(compression, { ...registered, decode });
  }
  return loadArrow();
}

/** Reads an IPC file or stream. The table shares the bytes, unless its bodies are compressed. */
export function parseArrowIpc(bytes: Uint8Array, name: string): ArrowTable {
  const { tableFromIPC } = loadArrowWithCodecs();
  try {
    return tableFromIPC(bytes) as unknown as ArrowTable;
  } catch (cause) {
    const reason = `${name} is not whole Arrow IPC data, or has a type that cannot be read: ${(cause as Error).message}`;
    throw new SmewError('InvalidInput', reason, { cause });
  }
}

/** Arrow lays arrays of up to eight bytes an element over a buffer, wherever it starts. */
function aligned(bytes: Uint8Array): Uint8Array {
  return bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
}
