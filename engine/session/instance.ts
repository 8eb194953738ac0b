import { AttachedDatabase } from '../catalog/database.js';
import { MAIN_SCHEMA } from '../catalog/entry.js';
import type { TableMemory } from '../catalog/overflow.js';
import { SYSTEM_DATABASE, TEMP_DATABASE } from '../catalog/resolver.js';
import { SmewError } from '../errors/error.js';
import { localPath } from '../formats/io/locate.js';
import type { FunctionRecord } from '../functions/record.js';
import { FunctionRegistry } from '../functions/registry.js';
import { files } from '../platform/files.js';
import type { Secret } from '../storage/file/prologue.js';
import { SegmentCache } from '../storage/file/segment-cache.js';
import { Settings } from '../system/settings.js';
import { BIGINT, type LogicalType, VARCHAR } from '../types/logical-type.js';
import type { OpenOptions } from './request.js';

export const RESERVED_DATABASE_NAMES: readonly string[] = [MAIN_SCHEMA, TEMP_DATABASE, SYSTEM_DATABASE];

/** The share of `memory_limit` that the columns read from files may keep. */
const CACHE_SHARE = 0.3;
/** The share that the tables of databases in memory may keep. */
const TABLE_SHARE = 0.4;

/** The instances whose first database is a file, by its canonical path. */
const openInstances = new Map<string, Instance>();

export function isInMemory(path: string): boolean {
  return path === '' || path.startsWith(':memory:');
}

/** The one name of a database's file. */
export function locate(path: string): string {
  return files.canonical(localPath(path));
}

/** The name that a database has when ATTACH gives it none: its file's, up to the first dot. */
export function defaultDatabaseName(path: string): string {
  if (isInMemory(path)) return 'memory';
  const name = /([^./\\]+)[^/\\]*$/.exec(path)?.[1] ?? 'database';
  return RESERVED_DATABASE_NAMES.includes(name.toLowerCase()) ? `${name}_db` : name;
}

/** What the sessions on one database share: all that is attached, the settings, and functions and types from JS. */
export class Instance {
  readonly settings = new Settings();
  /** By lower-case name. */
  readonly databases = new Map<string, AttachedDatabase>();
  /** The database that a new session starts in. */
  readonly main: AttachedDatabase;
  readonly cache = new SegmentCache(() => CACHE_SHARE * this.settings.number('memory_limit'));
  readonly tableMemory: TableMemory = {
    used: 0,
    cache: this.cache,
    limit: () => TABLE_SHARE * this.settings.number('memory_limit'),
    folder: () => this.settings.kept('temp_directory') as string,
  };
  readonly functions = new FunctionRegistry();
  readonly functionRecords: FunctionRecord[] = [];
  readonly types = new Map<string, LogicalType>();
  #sessionCount = 0;

  private constructor(path: string, options: OpenOptions) {
    this.#configure(options);
    this.main = this.attach(defaultDatabaseName(path), path, options.readOnly === true, { key: options.encryptionKey });
  }

  /** A file that this thread already has open is shared, so that running `connect` again in a notebook works. */
  static open(path: string, options: OpenOptions): Instance {
    if (isInMemory(path)) return new Instance(path, options);
    const canonical = locate(path);
    const known = openInstances.get(canonical);
    if (!known || known.databases.get(known.main.name.toLowerCase()) !== known.main) {
      const instance = new Instance(path, options);
      openInstances.set(canonical, instance);
      return instance;
    }
    known.main.file?.checkSecret({ key: options.encryptionKey });
    if (known.main.readOnly !== (options.readOnly === true)) {
      const mode = known.main.readOnly ? 'in read-only mode' : 'for writing';
      throw new SmewError(
        'Connection',
        `This process already has "${path}" open ${mode}. Close those connections first`,
      );
    }
    known.#configure(options);
    return known;
  }

  attach(name: string, path: string, readOnly: boolean, secret: Secret): AttachedDatabase {
    if (isInMemory(path) && (readOnly || secret.key !== undefined)) {
      throw new SmewError(
        'InvalidInput',
        `A database in memory cannot be ${readOnly ? 'read-only' : 'encrypted'}: name a file`,
      );
    }
    const database = isInMemory(path)
      ? AttachedDatabase.inMemory(name, this.tableMemory)
      : this.#openFile(name, path, readOnly, secret);
    this.databases.set(name.toLowerCase(), database);
    return database;
  }

  /** Opens a file without attaching it. The caller closes it. */
  openToRead(path: string): AttachedDatabase {
    return this.#openFile(defaultDatabaseName(path), path, true, {});
  }

  detach(database: AttachedDatabase): void {
    const key = database.name.toLowerCase();
    if (this.databases.get(key) === database) this.databases.delete(key);
    database.close(this.settings.flag('checkpoint_on_shutdown'));
  }

  /** What `memory_limit` leaves for a query. */
  get queryMemory(): number {
    const held = [this.cache, this.tableMemory].reduce((sum, each) => sum + Math.min(each.used, each.limit()), 0);
    return this.settings.number('memory_limit') - held;
  }

  join(): void {
    this.#sessionCount++;
  }

  /** The last session to leave closes the databases. */
  leave(): void {
    if (--this.#sessionCount > 0) return;
    for (const [path, instance] of openInstances) if (instance === this) openInstances.delete(path);
    for (const database of this.databases.values()) this.detach(database);
  }

  #openFile(name: string, path: string, readOnly: boolean, secret: Secret): AttachedDatabase {
    const logLimit = (): number => this.settings.number('checkpoint_threshold');
    return AttachedDatabase.open(name, path, locate(path), { ...secret, readOnly, cache: this.cache, logLimit });
  }

  #configure({ threads, memoryLimit }: OpenOptions): void {
    if (threads !== undefined) this.settings.set('threads', { type: BIGINT, value: threads });
    if (memoryLimit === undefined) return;
    const value = typeof memoryLimit === 'number' ? `${memoryLimit} bytes` : memoryLimit;
    this.settings.set('memory_limit', { type: VARCHAR, value });
  }
}
