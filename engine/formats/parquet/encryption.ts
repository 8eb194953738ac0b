// Parquet's modular encryption, with one key for the footer and all columns.
import { notImplemented, SmewError } from '../../errors/error.js';
import type { FunctionSession, TableFunction } from '../../functions/record.js';
import { decrypt, encrypt } from '../../platform/crypto.js';
import { encodeText } from '../../types/byte-stream.js';
import { BOOLEAN, VARCHAR } from '../../types/logical-type.js';
import { chunkSource } from '../../vector/source.js';
import { viewOf } from '../../vector/utf8.js';
import { Damage } from '../damage.js';
import { optionError, type Options } from '../options.js';
import type { Cursor } from './read/cursor.js';
import { joinBytes } from './write/bytes.js';

/** Plain data, so that it can go to other threads. */
export interface FileCipher {
  readonly key: Uint8Array;
  /** Binds each module to its file. Early DuckDB files have none, and bind nothing. */
  readonly fileId: Uint8Array;
  /** Pages are encrypted without a tag. */
  readonly usesCounterMode?: boolean;
}

const MODULE_CODES = { footer: 0, dataPage: 2, dictionaryPage: 3, dataPageHeader: 4, dictionaryPageHeader: 5 };

/** A part of a file that is encrypted by itself, then its row group, column and page, as far as it has them. */
export type Module = readonly [kind: keyof typeof MODULE_CODES, ...ordinals: number[]];

/** For the pages of a column chunk. */
export interface ChunkCipher extends FileCipher {
  readonly rowGroup: number;
  readonly column: number;
}

/** The header and the body of a data page, or with no `page` those of the dictionary. */
export function pageModules({ rowGroup, column }: ChunkCipher, page?: number): [header: Module, body: Module] {
  if (page === undefined)
    return [
      ['dictionaryPageHeader', rowGroup, column],
      ['dictionaryPage', rowGroup, column],
    ];
  return [
    ['dataPageHeader', rowGroup, column, page],
    ['dataPage', rowGroup, column, page],
  ];
}

function contextOf({ fileId }: FileCipher, [kind, ...ordinals]: Module): Uint8Array {
  if (fileId.length === 0) return fileId;
  if (ordinals.some((ordinal) => ordinal >= 2 ** 15))
    throw new SmewError('InvalidInput', 'An encrypted Parquet file can have at most 32,768 row groups or columns');
  return Uint8Array.of(...fileId, MODULE_CODES[kind], ...ordinals.flatMap((ordinal) => [ordinal & 255, ordinal >> 8]));
}

export function sealModule(cipher: FileCipher, module: Module, plain: Uint8Array): Uint8Array {
  const sealed = encrypt({ cipher: 'GCM', key: cipher.key }, plain, contextOf(cipher, module));
  const length = new Uint8Array(4);
  viewOf(length).setUint32(0, sealed.length, true);
  return joinBytes([length, sealed]);
}

export function openModule(cipher: FileCipher, module: Module, source: Cursor): Uint8Array {
  const { key } = cipher;
  const sealed = source.take(source.uint32());
  const context = contextOf(cipher, module);
  const plain =
    cipher.usesCounterMode && module[0].endsWith('Page')
      ? decrypt(
          { cipher: 'CTR', key },
          joinBytes([sealed.subarray(0, 12), Uint8Array.of(0, 0, 0, 1), sealed.subarray(12)]),
          context,
        )
      : decrypt({ cipher: 'GCM', key }, sealed, context);
  if (!plain) throw new Damage('it cannot be decrypted, so the key is wrong or the file has been changed');
  return plain;
}

const KEY_LENGTHS = [16, 24, 32];
const keyRings = new WeakMap<object, Map<string, Uint8Array>>();

function keyRing(session: FunctionSession): Map<string, Uint8Array> {
  const owner = session.connection ?? session;
  const ring = keyRings.get(owner) ?? new Map<string, Uint8Array>();
  keyRings.set(owner, ring);
  return ring;
}

function parseKey(text: string): Uint8Array {
  const isBase64 = /^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/.test(text);
  const decoded = isBase64 ? [Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0))] : [];
  const key = [encodeText(text), ...decoded].find((each) => KEY_LENGTHS.includes(each.length));
  if (!key) throw new SmewError('InvalidInput', 'A Parquet key must have 16, 24 or 32 bytes, as they are or in Base64');
  return key;
}

export const addParquetKey: TableFunction = {
  kind: 'table',
  name: 'pragma_add_parquet_key',
  description: 'Names a key of 16, 24 or 32 bytes for this connection, with which to read and write Parquet files.',
  example: "pragma_add_parquet_key('mine', '0123456789abcdef')",
  signatures: [
    {
      parameters: { name: VARCHAR, key: VARCHAR },
      open({ name, arguments: [keyName, key], session }) {
        keyRing(session).set(String(keyName.value), parseKey(String(key.value)));
        return chunkSource(name, [{ name: 'Success', type: BOOLEAN }], []);
      },
    },
  ],
};

/** The key that the option `encryption_config` names. */
export function configuredKey(options: Options, session: FunctionSession): Uint8Array | undefined {
  const config = options.value('encryption_config');
  if (!config) return undefined;
  const fields = config.type.id === 'STRUCT' ? config.type.fields.map(({ name }) => name.toLowerCase()) : [];
  if (fields.includes('column_keys')) throw notImplemented('A key of its own for a Parquet column');
  if (fields.length !== 1 || !/^footer_key(_value)?$/.test(fields[0]))
    throw optionError("The option encryption_config takes {footer_key: 'name'}");
  const [value] = config.value as readonly unknown[];
  if (value instanceof Uint8Array && KEY_LENGTHS.includes(value.length)) return value;
  const key = fields[0] === 'footer_key' ? keyRing(session).get(String(value)) : parseKey(String(value));
  if (!key)
    throw optionError(`There is no key named "${String(value)}". Add it with PRAGMA add_parquet_key('name', 'key')`);
  return key;
}
