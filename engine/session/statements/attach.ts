import { castValue } from '../../casts/cast.js';
import type { AttachedDatabase } from '../../catalog/database.js';
import { sameName } from '../../catalog/entry.js';
import { notImplemented, SmewError } from '../../errors/error.js';
import { didYouMean } from '../../errors/suggest.js';
import type { CipherName } from '../../platform/crypto.js';
import type * as ast from '../../sql/ast/index.js';
import type { Secret } from '../../storage/file/prologue.js';
import { BOOLEAN, VARCHAR } from '../../types/logical-type.js';
import type { TypedValue } from '../../types/value.js';
import type { Attempt } from '../attempt.js';
import { defaultDatabaseName, isInMemory, locate, RESERVED_DATABASE_NAMES } from '../instance.js';
import { bindOptions } from './options.js';

/** How DuckDB is to lay out its own files. They cannot change an answer. */
const LAYOUT_HINTS = ['block_size', 'row_group_size', 'storage_version', 'compress'];
const OPTIONS = [
  'read_only',
  'readonly',
  'read_write',
  'readwrite',
  'type',
  'hidden',
  'encryption_key',
  'encryption_cipher',
  ...LAYOUT_HINTS,
];

export function attach(statement: ast.Attach, attempt: Attempt): void {
  const { instance } = attempt.facts;
  const { onConflict } = statement;
  const path = statement.path.replace(/^(duckdb|smew):/i, '');
  checkKey(statement.options, attempt);
  const { readOnly, secret, hidden, hints } = readOptions(bindOptions(statement.options, attempt));
  const name = statement.alias ?? defaultDatabaseName(path);
  if (/^[a-z][a-z0-9]+:/i.test(path)) throw notImplemented(`Attaching a database by "${path.split(':')[0]}:"`);
  if (!isInMemory(path)) attempt.requireExternalAccess('attach a file');
  checkName(name);

  const existing = instance.databases.get(name.toLowerCase());
  if (existing && !onConflict)
    throw new SmewError('Binder', `A database named "${name}" is already attached. Choose another name with AS`);
  const canonical = isInMemory(path) ? undefined : locate(path);
  const twin = [...instance.databases.values()].find(({ file }) => file && file.blocks.path === canonical);
  if (existing && (onConflict === 'ignore' || existing === twin)) {
    if (existing.readOnly === (readOnly ?? existing.readOnly))
      return existing === twin ? existing.file?.checkSecret(secret) : undefined;
    throw new SmewError(
      'Binder',
      `Database "${name}" is already attached ${existing.readOnly ? 'in read-only mode' : 'for writing'}. Detach it first`,
    );
  }
  if (twin) throw new SmewError('Binder', `"${path}" is already attached, as "${twin.name}"`);
  const database = instance.attach(name, path, readOnly === true, secret);
  Object.assign(database, { hidden, hints });
  if (existing) instance.detach(existing);
  attempt.transaction.onRollback(() => instance.detach(database));
}

/** An error from working out the key could quote it, so another takes its place. */
function checkKey(options: readonly ast.StatementOption[], attempt: Attempt): void {
  for (const option of options.filter(({ name }) => sameName(name, 'encryption_key'))) {
    try {
      bindOptions([option], attempt);
    } catch {
      throw new SmewError(
        'Binder',
        'ENCRYPTION_KEY must be a string, or an expression or a bound parameter that gives one',
      );
    }
  }
}

function checkName(name: string): void {
  if (RESERVED_DATABASE_NAMES.includes(name.toLowerCase()))
    throw new SmewError('Binder', `"${name}" is reserved, and cannot name a database`);
}

interface AttachOptions extends Pick<AttachedDatabase, 'hidden' | 'hints'> {
  readonly readOnly: boolean | undefined;
  readonly secret: Secret;
}

function readOptions(options: ReadonlyMap<string, TypedValue>): AttachOptions {
  for (const [name, { value }] of options) {
    if (name === 'default_table' || name === 'recovery_mode') throw notImplemented(`The option ${name.toUpperCase()}`);
    if (!OPTIONS.includes(name))
      throw new SmewError('Binder', `ATTACH has no option named "${name}"${didYouMean(name, OPTIONS)}`);
    if (value === null) throw new SmewError('Binder', `The option ${name.toUpperCase()} cannot be NULL`);
  }
  const read = (name: string, type = VARCHAR): unknown => {
    const given = options.get(name);
    return given && castValue(given, type);
  };
  const type = String(read('type') ?? 'smew').toLowerCase();
  if (type !== 'smew' && type !== 'duckdb') throw notImplemented(`Attaching a database of TYPE ${type}`);
  const key = read('encryption_key') as string | undefined;
  if (key !== undefined && options.get('encryption_key')?.type.id !== 'VARCHAR')
    throw new SmewError('Binder', 'ENCRYPTION_KEY must be text');
  const cipher = (read('encryption_cipher') as string | undefined)?.toUpperCase();
  if (cipher !== undefined && cipher !== 'GCM' && cipher !== 'CTR')
    throw new SmewError('Binder', "ENCRYPTION_CIPHER must be 'GCM' or 'CTR'");
  if (cipher && key === undefined) throw new SmewError('Binder', 'ENCRYPTION_CIPHER needs an ENCRYPTION_KEY');
  const readOnly =
    ['read_only', 'readonly'].some((name) => read(name, BOOLEAN) === true) ||
    ['read_write', 'readwrite'].some((name) => read(name, BOOLEAN) === false);
  const hasMode = [...options.keys()].some((name) => name.startsWith('read'));
  return {
    readOnly: hasMode ? readOnly : undefined,
    secret: { key, cipher: cipher as CipherName | undefined },
    hidden: read('hidden', BOOLEAN) === true,
    hints: LAYOUT_HINTS.filter((name) => options.has(name)).map((name) => [name, read(name) as string]),
  };
}

export function detach({ name, ifExists }: ast.Detach, attempt: Attempt): void {
  const { facts, resolver, transaction } = attempt;
  if (ifExists && !facts.find(name)) return;
  const database = resolver.database(name);
  if (database.temporary || sameName(database.name, facts.path[0].database)) {
    throw new SmewError('Binder', `Cannot detach "${name}", which is in use. Choose another database with USE first`);
  }
  if (transaction.hasChanged(database)) {
    throw new SmewError(
      'Transaction',
      `Cannot detach "${name}", which this transaction has changed. Commit or roll back first`,
    );
  }
  facts.instance.detach(database);
}

export function renameDatabase(database: AttachedDatabase, name: string, { facts }: Attempt): void {
  const { databases } = facts.instance;
  checkName(name);
  checkName(database.name);
  if (databases.has(name.toLowerCase()))
    throw new SmewError('Binder', `A database named "${name}" is already attached`);
  facts.path = facts.path.map((step) => (sameName(step.database, database.name) ? { ...step, database: name } : step));
  databases.delete(database.name.toLowerCase());
  databases.set(name.toLowerCase(), Object.assign(database, { name }));
}

export function checkpoint({ database: name }: ast.Checkpoint, { resolver, transaction }: Attempt): void {
  const database = resolver.database(name);
  if (database.file && transaction.hasChanged(database)) {
    throw new SmewError(
      'Transaction',
      'Cannot CHECKPOINT in a transaction that has changed the database. Commit first',
    );
  }
  database.checkpoint();
}
