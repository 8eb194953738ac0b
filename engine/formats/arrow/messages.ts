// Cuts an Arrow IPC file or stream into its messages, so that only one record batch is in memory at a time.
import { notImplemented } from '../../errors/error.js';
import { decodeText } from '../../types/byte-stream.js';
import { viewOf } from '../../vector/utf8.js';
import { Damage, locateDamage } from '../damage.js';
import { type InputFile, readBytes } from '../io/input.js';
import { FlatTable } from './flatbuffer.js';

const MAGIC = 'ARROW1';
const CONTINUATION = 0xffffffff;
const LARGEST_MESSAGE = 2 ** 31 - 1;
const DEEPEST_NESTING = 128;

// The numbers of the fields of Arrow's tables, and of the kinds of message.
const MESSAGE = { kind: 1, header: 2, bodyLength: 3, metadata: 4 };
const KIND = { schema: 1, dictionary: 2, batch: 3 };
const FOOTER = { version: 0, schema: 1, dictionaries: 2, batches: 3 };
const SCHEMA = { endianness: 0, fields: 1, metadata: 2 };
const FIELD = { children: 5, metadata: 6 };
const BATCH = { length: 0, nodes: 1, buffers: 2, variadicCounts: 4 };
const DICTIONARY_DATA = 1;

export interface Message {
  readonly offset: number;
  /** Of a record batch; otherwise 0. */
  readonly rowCount: number;
  /** Where its metadata and its body end. */
  readonly end: number;
  /** Present when it is not in the file as it stands. */
  readonly bytes?: Uint8Array;
}

export function atByte<Result>(file: InputFile, offset: number, work: () => Result): Result {
  return locateDamage(() => `the Arrow file "${file.name}" at byte ${offset}`, work);
}

/** The schema, and then the dictionaries and record batches, as a stream would have them. */
export function* messagesOf(file: InputFile): Generator<Message> {
  if (textAt(file, 0) === MAGIC) {
    const [schema, offsets] = atByte(file, file.size, () => readFooter(file));
    yield schema;
    for (const offset of offsets) yield readMessage(file, offset, false) ?? atByte(file, offset, isMissing);
    return;
  }
  let message: Message | undefined = readMessage(file, 0, true) ?? atByte(file, 0, isMissing);
  for (; message; message = message.end < file.size ? readMessage(file, message.end, false) : undefined) yield message;
}

function isMissing(): never {
  throw new Damage('there is no Arrow message there');
}

function textAt(file: InputFile, offset: number): string {
  return file.size < 2 * MAGIC.length ? '' : decodeText(readBytes(file, offset, MAGIC.length), 0, MAGIC.length);
}

function bytesWithin(file: InputFile, offset: number, length: number): Uint8Array {
  if (offset >= 0 && length >= 0 && offset + length <= file.size) return readBytes(file, offset, length);
  throw new Damage('a message runs past the end, so the file is cut short or is not Arrow IPC data');
}

function readFooter(file: InputFile): [schema: Message, offsets: number[]] {
  const end = file.size - MAGIC.length - 4;
  if (textAt(file, end + 4) !== MAGIC) throw new Damage(`it does not end in ${MAGIC}, so it is cut short`);
  const length = viewOf(readBytes(file, end, 4)).getInt32(0, true);
  const bytes = bytesWithin(file, end - length, length);
  const footer = FlatTable.root(bytes);
  const schema = footer.table(FOOTER.schema) ?? isMissing();
  checkSchema(schema);
  const blocks = [...footer.structs(FOOTER.dictionaries, 3), ...footer.structs(FOOTER.batches, 3)];
  const message = schemaMessage(bytes, schema.position, footer.integer(FOOTER.version, 2));
  return [{ offset: end - length, end, rowCount: 0, bytes: message }, blocks.map(([offset]) => offset)];
}

/** Not every writer starts a file with its schema, so a message is put before the footer that points at the one in it. */
function schemaMessage(footer: Uint8Array, schemaPosition: number, version: number): Uint8Array {
  const layout = [10, 12, 8, 10, 4, 0];
  const bytes = new Uint8Array(40 + 8 * Math.ceil(footer.length / 8));
  new Uint32Array(bytes.buffer).set([CONTINUATION, bytes.length - 8, 16, 0, 0, 0, 12, 12 + schemaPosition]);
  new Uint16Array(bytes.buffer, 12).set(layout);
  new Uint16Array(bytes.buffer, 32).set([version, KIND.schema]);
  bytes.set(footer, 40);
  return bytes;
}

/** Nothing at the mark that ends a stream. */
function readMessage(file: InputFile, offset: number, isSchema: boolean): Message | undefined {
  return atByte(file, offset, () => {
    const wordAt = (at: number): number => viewOf(bytesWithin(file, at, 4)).getUint32(0, true);
    // Before version 0.15 the length had no marker before it.
    const start = wordAt(offset) === CONTINUATION ? offset + 8 : offset + 4;
    const length = wordAt(start - 4);
    if (length === 0) return undefined;
    const message = FlatTable.root(bytesWithin(file, start, length));
    const bodyLength = message.integer(MESSAGE.bodyLength, 8);
    const end = start + length + bodyLength;
    if (bodyLength < 0 || end > file.size) throw new Damage('the body of a message runs past the end of the file');
    if (end - offset > LARGEST_MESSAGE) throw new Damage('a message has more than 2 GiB');
    return { offset, end, rowCount: checkHeader(message, bodyLength, isSchema) };
  });
}

/** Gives the count of rows. */
function checkHeader(message: FlatTable, bodyLength: number, isSchema: boolean): number {
  const kind = message.integer(MESSAGE.kind, 1);
  const header = message.table(MESSAGE.header) ?? isMissing();
  message.tables(MESSAGE.metadata);
  if (isSchema && kind === KIND.schema && bodyLength === 0) checkSchema(header);
  else if (!isSchema && kind === KIND.dictionary) checkBatch(header.table(DICTIONARY_DATA) ?? isMissing(), bodyLength);
  else if (!isSchema && kind === KIND.batch) return checkBatch(header, bodyLength);
  else throw new Damage(`the message is not ${isSchema ? 'a schema' : 'a record batch or a dictionary'}`);
  return 0;
}

function checkSchema(schema: FlatTable): void {
  if (schema.integer(SCHEMA.endianness, 2) !== 0) throw notImplemented('Big-endian Arrow data');
  // Every part has a pointer of four bytes to itself alone, unless parts overlap.
  let partsLeft = schema.view.byteLength / 4 - schema.tables(SCHEMA.metadata).length;
  const check = (fields: readonly FlatTable[], depth: number): void => {
    if (depth > DEEPEST_NESTING) throw new Damage(`its schema is nested more than ${DEEPEST_NESTING} levels deep`);
    for (const field of fields) {
      if ((partsLeft -= 1 + field.tables(FIELD.metadata).length) < 0)
        throw new Damage('the parts of its schema overlap');
      check(field.tables(FIELD.children), depth + 1);
    }
  };
  check(schema.tables(SCHEMA.fields), 0);
}

function checkBatch(batch: FlatTable, bodyLength: number): number {
  const rowCount = batch.integer(BATCH.length, 8);
  const nodes = batch.structs(BATCH.nodes, 2);
  const buffers = batch.structs(BATCH.buffers, 2);
  const isSound =
    rowCount === (nodes[0]?.[0] ?? 0) &&
    nodes.every(([length, nullCount]) => nullCount >= 0 && nullCount <= length && length < 2 ** 31) &&
    buffers.every(([offset, length]) => offset >= 0 && length >= 0 && offset + length <= bodyLength) &&
    batch.structs(BATCH.variadicCounts, 1).every(([count]) => count >= 0 && count <= buffers.length);
  if (!isSound) throw new Damage('the lengths in a record batch do not fit together');
  return rowCount;
}
