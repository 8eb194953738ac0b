import type * as Arrow from 'apache-arrow';
import { SmewError } from '../../errors/error.js';
import type { Decoder } from '../../host/arrow/buffers.js';
import { decoderOf } from '../../host/arrow/decode.js';
import type { ArrowData, ArrowField } from '../../host/arrow/layout.js';
import { loadArrowWithCodecs } from '../../host/arrow/source.js';
import { withDistinctNames } from '../../host/names.js';
import type { Field, LogicalType } from '../../types/logical-type.js';
import { representationOf } from '../../types/representation.js';
import { childTypes } from '../../types/traits.js';
import type { Scan, ScanRequest, TableSource } from '../../vector/source.js';
import type { Chunk, Vector } from '../../vector/vector.js';
import { Damage } from '../damage.js';
import { type InputFile, readBytes } from '../io/input.js';
import { isUtf8 } from '../utf8-check.js';
import { atByte, type Message, messagesOf } from './messages.js';

const CHUNK_ROWS = 1 << 13;

/** Feeds the library one message at a time, and gives any fault the place of the last. */
class BatchReader {
  readonly #file: InputFile;
  readonly #reader: Arrow.RecordBatchReader;
  #message: Message | undefined;
  /** The library would take an error from its input for the end of it. */
  #inputError: unknown;

  constructor(file: InputFile) {
    this.#file = file;
    this.#reader = this.guard(() => loadArrowWithCodecs().RecordBatchReader.from(this.#bytes()).open());
  }

  get fields(): readonly ArrowField[] {
    return this.#reader.schema.fields as unknown as ArrowField[];
  }

  next(): ArrowData | undefined {
    return this.guard(() => (this.#reader.next() as IteratorResult<{ data: ArrowData }, null>).value?.data);
  }

  guard<Result>(work: () => Result): Result {
    let result: Result;
    try {
      result = work();
    } catch (error) {
      if (this.#inputError) throw this.#inputError;
      if (error instanceof SmewError && (error.kind === 'NotImplemented' || error.kind === 'OutOfMemory')) throw error;
      return atByte(this.#file, this.#message?.offset ?? 0, () => {
        throw new Damage(error instanceof SmewError ? error.reason : (error as Error).message, { cause: error });
      });
    }
    if (this.#inputError) throw this.#inputError;
    return result;
  }

  *#bytes(): Generator<Uint8Array> {
    try {
      for (const message of messagesOf(this.#file)) {
        this.#message = message;
        yield message.bytes ?? readBytes(this.#file, message.offset, message.end - message.offset);
      }
    } catch (error) {
      this.#inputError = error;
    }
  }
}

/** An Arrow IPC file or stream as a table. */
export class ArrowFileSource implements TableSource {
  readonly name: string;
  readonly columns: readonly Field[];
  readonly #file: InputFile;
  readonly #decoders: readonly Decoder[];

  constructor(file: InputFile) {
    const reader = new BatchReader(file);
    this.name = file.name;
    this.#file = file;
    this.#decoders = reader.guard(() => checkedDecoders(reader.fields));
    this.columns = withDistinctNames(
      reader.fields.map(({ name }, i) => ({ name: name || `C${i}`, type: this.#decoders[i].type })),
    );
  }

  estimateRows(): number {
    for (const { rowCount, offset, end } of messagesOf(this.#file))
      if (rowCount > 0) return Math.round((rowCount * (this.#file.size - offset)) / (end - offset));
    return 0;
  }

  scan({ columns }: ScanRequest): Scan {
    return { kind: 'local', morselCount: 1, read: () => this.#chunks(columns) };
  }

  *#chunks(columns: readonly number[]): Generator<Chunk> {
    const reader = new BatchReader(this.#file);
    for (let batch; (batch = reader.next());) {
      const { length, children } = batch;
      for (let start = 0; start < length; start += CHUNK_ROWS) {
        const count = Math.min(CHUNK_ROWS, length - start);
        const decode = (column: number): Vector =>
          checkedText(this.#decoders[column].read(children[column], start, count));
        yield { count, vectors: reader.guard(() => columns.map(decode)) };
      }
    }
  }
}

function checkedDecoders(fields: readonly ArrowField[]): Decoder[] {
  const decoders = fields.map(decoderOf);
  if (decoders.length === 0) throw new Damage('it has no columns');
  decoders.forEach((decoder) => checkType(decoder.type));
  return decoders;
}

/** A unit or a size that the format does not have leaves a type incomplete. */
function checkType(type: LogicalType | undefined): void {
  const isSound =
    type !== undefined &&
    (type.id !== 'DECIMAL' || (type.width > 0 && type.scale >= 0 && type.scale <= type.width)) &&
    (type.id !== 'ARRAY' || type.size > 0);
  if (!isSound) throw new Damage('its schema has a type that cannot exist');
  childTypes(type).forEach(checkType);
}

function checkedText(vector: Vector): Vector {
  const isText = vector.encoding === 'bytes' && representationOf(vector.type) === 'string';
  if (isText && !isUtf8(vector.bytes, vector.offsets, vector.length)) throw new Damage('a string is not valid UTF-8');
  return vector;
}
