import { heap } from '../../../memory/allocator.js';
import { randomBytes } from '../../../platform/crypto.js';
import { encodeText } from '../../../types/byte-stream.js';
import type { Field, GeometryType } from '../../../types/logical-type.js';
import { concatVectors } from '../../../vector/concat.js';
import type { Chunk } from '../../../vector/vector.js';
import { locateDamage } from '../../damage.js';
import type { ByteSink, FileWriter, RowWriter } from '../../format.js';
import { estimateBytes } from '../../write/estimate.js';
import { type FileCipher, sealModule } from '../encryption.js';
import { geoKeyValue, type GeometryColumn } from '../geoparquet.js';
import { ENCRYPTED_MAGIC, MAGIC } from '../metadata/footer.js';
import { readSchema, type Schema } from '../metadata/schema.js';
import {
  type ColumnChunk,
  fileEncryption,
  fileMetadata,
  type FileMetadata,
  type RowGroup,
  type SchemaElement,
} from '../metadata/structures.js';
import { encodeThrift } from '../metadata/thrift.js';
import { joinBytes, littleEndian } from './bytes.js';
import { writeColumnChunk, type WrittenChunk } from './column-chunk.js';
import { entriesOf } from './entries.js';
import { type ColumnLayout, layOut } from './layout.js';
import { WRITE_OPTIONS, writeSettings, type WriteSettings } from './settings.js';

interface FilePlan {
  readonly columns: readonly Field[];
  readonly settings: WriteSettings;
  readonly layouts: readonly ColumnLayout[];
  readonly elements: readonly SchemaElement[];
  readonly schema: Schema;
}

export const parquetWriter: FileWriter = {
  options: WRITE_OPTIONS,
  splittingOptions: ['row_groups_per_file'],
  prepare(call) {
    const { columns } = call;
    const settings = writeSettings(call);
    const layouts = layOut(columns, settings);
    const root: SchemaElement = { name: 'schema', repetition: 'REQUIRED', childCount: columns.length };
    const elements = [root, ...layouts.flatMap((layout) => layout.elements)];
    const geometries = new Map(
      columns.filter(({ type }) => type.id === 'GEOMETRY').map(({ name, type }) => [name, type]),
    );
    const schema = locateDamage(
      () => 'back the Parquet file that these columns would make',
      () => readSchema(elements, { geometries }),
    );
    return (output) => new ParquetWriter({ columns, settings, layouts, elements, schema }, output);
  },
};

class ParquetWriter implements RowWriter {
  readonly #plan: FilePlan;
  readonly #output: ByteSink;
  readonly #cipher: FileCipher | undefined;
  readonly #magic: Uint8Array;
  readonly #rowGroups: RowGroup[] = [];
  #pending = { chunks: [] as Chunk[], rows: 0, bytes: 0 };

  constructor(plan: FilePlan, output: ByteSink) {
    const { key } = plan.settings;
    this.#plan = plan;
    this.#output = output;
    this.#cipher = key && { key, fileId: randomBytes(8) };
    this.#magic = encodeText(key ? ENCRYPTED_MAGIC : MAGIC);
    output.write(this.#magic);
  }

  get rowsWanted(): number {
    return this.#plan.settings.rowGroupRows - this.#pending.rows;
  }

  get isFull(): boolean {
    return this.#rowGroups.length >= this.#plan.settings.rowGroupsPerFile;
  }

  write(chunk: Chunk): void {
    if (chunk.count === 0) return;
    const pending = this.#pending;
    const vectors = chunk.vectors.map((vector) => ({ ...vector, length: chunk.count }));
    pending.chunks.push({ count: chunk.count, vectors });
    pending.rows += chunk.count;
    for (const vector of vectors) pending.bytes += estimateBytes(vector);
    if (this.rowsWanted <= 0 || pending.bytes >= this.#plan.settings.rowGroupBytes) this.#writeRowGroup();
  }

  finish(): void {
    if (this.#pending.rows > 0) this.#writeRowGroup();
    const cipher = this.#cipher;
    let footer = encodeThrift(fileMetadata, this.#metadata());
    if (cipher) {
      const encryption = encodeThrift(fileEncryption, { algorithm: { AES_GCM_V1: { aadFileUnique: cipher.fileId } } });
      footer = joinBytes([encryption, sealModule(cipher, ['footer'], footer)]);
    }
    for (const part of [footer, littleEndian(footer.length, 4), this.#magic]) this.#output.write(part);
  }

  #writeRowGroup(): void {
    const { columns, layouts, schema, settings } = this.#plan;
    const { chunks, rows } = this.#pending;
    const output = this.#output;
    const fileOffset = output.size;
    const rowGroup = this.#rowGroups.length;
    const written = columns.flatMap(({ type }, i) => {
      const vector = concatVectors(
        type,
        chunks.map((chunk) => chunk.vectors[i]),
        heap,
      );
      return entriesOf(schema.columns[i], vector, layouts[i].convert).map((entries) =>
        writeColumnChunk(
          entries,
          output,
          settings,
          this.#cipher && { ...this.#cipher, rowGroup, column: entries.leaf.index },
        ),
      );
    });
    this.#rowGroups.push({
      rowCount: rows,
      fileOffset,
      byteSize: written.reduce((sum, chunk) => sum + chunk.metadata.uncompressedSize, 0),
      compressedSize: output.size - fileOffset,
      ordinal: this.#cipher && rowGroup,
      columns: written.map((chunk, leaf) => this.#finishChunk(chunk, leaf)),
    });
    this.#pending = { chunks: [], rows: 0, bytes: 0 };
  }

  /** Bloom filters follow their row group, so that they need not be kept until the end. */
  #finishChunk({ metadata, bloomFilter }: WrittenChunk, leaf: number): ColumnChunk {
    const filter = bloomFilter && { bloomFilterOffset: this.#output.size, bloomFilterLength: bloomFilter.length };
    if (bloomFilter) this.#output.write(bloomFilter);
    const { path } = this.#plan.schema.leaves[leaf];
    return {
      fileOffset: 0,
      metadata: { ...metadata, ...filter, path },
      encryption: this.#cipher && { withFooterKey: {} },
    };
  }

  #metadata(): FileMetadata {
    const { elements, schema, settings } = this.#plan;
    const geometries = settings.geoParquet === 'none' ? [] : this.#geometryColumns();
    const geo =
      geometries.length > 0 ? [geoKeyValue(geometries, settings.geoParquet === 'v2' ? '2.0.0' : '1.0.0')] : [];
    const keyValues = [...settings.keyValues, ...geo];
    return {
      version: settings.version,
      schema: elements,
      rowCount: this.#rowGroups.reduce((sum, group) => sum + group.rowCount, 0),
      rowGroups: this.#rowGroups,
      keyValues: keyValues.length > 0 ? keyValues : undefined,
      createdBy: 'Smew',
      columnOrders: schema.leaves.map(() => ({ TYPE_ORDER: {} })),
    };
  }

  #geometryColumns(): GeometryColumn[] {
    return this.#plan.schema.columns.flatMap((shape) => {
      if (shape.kind !== 'leaf' || shape.type.id !== 'GEOMETRY') return [];
      const surveys = this.#rowGroups.flatMap((group) => group.columns[shape.index].metadata?.geospatial ?? []);
      return { name: shape.name, type: shape.type as GeometryType, surveys };
    });
  }
}
