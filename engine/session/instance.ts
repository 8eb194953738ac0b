import { AttachedDatabase } from '../catalog/database.js';
import type { FunctionRecord } from '../functions/record.js';
import { FunctionRegistry } from '../functions/registry.js';
import { Settings } from '../system/settings.js';
import { BIGINT, type LogicalType, VARCHAR } from '../types/logical-type.js';
import type { OpenOptions } from './request.js';

/** What the sessions of one `connect` share: the attached databases, the settings, and functions and types from JS. */
export class Instance {
  readonly settings = new Settings();
  /** By lower-case name. */
  readonly databases = new Map<string, AttachedDatabase>();
  /** The database that a new session starts in. */
  readonly main: AttachedDatabase;
  readonly functions = new FunctionRegistry();
  readonly functionRecords: FunctionRecord[] = [];
  readonly types = new Map<string, LogicalType>();
  #sessionCount = 0;

  constructor(path: string, { threads, memoryLimit, readOnly }: OpenOptions) {
    if (threads !== undefined) this.settings.set('threads', { type: BIGINT, value: threads });
    if (memoryLimit !== undefined) {
      const value = typeof memoryLimit === 'number' ? `${memoryLimit} bytes` : memoryLimit;
      this.settings.set('memory_limit', { type: VARCHAR, value });
    }
    this.main = new AttachedDatabase('memory', readOnly);
    this.databases.set(this.main.name.toLowerCase(), this.main);
  }

  join(): void {
    this.#sessionCount++;
  }

  /** The last session to leave closes the databases. */
  leave(): void {
    if (--this.#sessionCount > 0) return;
    for (const database of this.databases.values()) database.close();
  }
}
