import type * as Arrow from 'apache-arrow';
import { arrowSchemaOf, recordBatchOf } from '../../host/arrow/export.js';
import { loadArrowWithCodecs } from '../../host/arrow/source.js';
import { viewOf } from '../../vector/utf8.js';
import type { Chunk } from '../../vector/vector.js';
import type { ByteSink, FileWriter } from '../format.js';
import { anyOptions } from '../options.js';
import { estimateBytes } from '../write/estimate.js';
import { compressZstd } from '../zstd.js';

/** A record batch ends at either of these. */
const BATCH_ROWS = 1 << 16;
const BATCH_BYTES = 64 << 20;

type PackedBody = ReturnType<Arrow.RecordBatchWriter['_compressBodyBuffers']>;

/** The library's writer, but one that keeps nothing. */
function ipcWriter(form: 'file' | 'stream', usesZstd: boolean, output: ByteSink): Arrow.RecordBatchWriter {
  const arrow = loadArrowWithCodecs();
  const { ZSTD } = arrow.CompressionType;
  const codec = arrow.compressionRegistry.get(ZSTD);
  if (usesZstd && !codec?.encode)
    arrow.compressionRegistry.set(ZSTD, { ...codec, encode: (bytes) => compressZstd(bytes) });
  const Base: typeof Arrow.RecordBatchWriter =
    form === 'file' ? arrow.RecordBatchFileWriter : arrow.RecordBatchStreamWriter;
  class Writer extends Base {
    protected override _write({ buffer, byteOffset, byteLength }: ArrayBufferView): this {
      output.write(new Uint8Array(buffer, byteOffset, byteLength));
      this._position = output.size;
      return this;
    }

    /** Before a packed buffer the library puts its packed length, where the format wants the unpacked one. */
    protected override _compressBodyBuffers(buffers: ArrayBufferView[]): PackedBody {
      const body = super._compressBodyBuffers(buffers);
      buffers.forEach(({ byteLength }, i) => {
        const [prefix, packed] = body.buffers.slice(2 * i, 2 * i + 2);
        if (packed.byteLength < byteLength) viewOf(prefix as Uint8Array).setBigInt64(0, BigInt(byteLength), true);
      });
      return body;
    }

    /** The library leaves the schema out of the start of a file, where readers that go through it in order need it. */
    protected override _writeSchema(schema: Arrow.Schema): this {
      super._writeSchema(schema);
      return form === 'file' ? this._writeMessage(arrow.Message.from(schema)) : this;
    }
  }
  return new Writer({ compressionType: usesZstd ? ZSTD : null });
}

export function arrowWriter(form: 'file' | 'stream'): FileWriter {
  return {
    options: anyOptions('compression'),
    prepare({ columns, options, session }) {
      const usesZstd = options.choice(['none', 'uncompressed', 'zstd'], 'compression') === 'zstd';
      const schema = arrowSchemaOf(columns, session.timeZone);
      return (output) => {
        const writer = ipcWriter(form, usesZstd, output).reset(undefined, schema);
        let pending = { chunks: [] as Chunk[], rows: 0, bytes: 0 };
        const flush = (): void => {
          if (pending.rows > 0) writer.write(recordBatchOf(schema, { columns, chunks: pending.chunks }));
          pending = { chunks: [], rows: 0, bytes: 0 };
        };
        return {
          get rowsWanted() {
            return BATCH_ROWS - pending.rows;
          },
          write(chunk) {
            pending.chunks.push(chunk);
            pending.rows += chunk.count;
            for (const vector of chunk.vectors) pending.bytes += estimateBytes(vector);
            if (pending.rows >= BATCH_ROWS || pending.bytes >= BATCH_BYTES) flush();
          },
          finish() {
            flush();
            writer.finish();
          },
        };
      };
    },
  };
}
