import { castValue } from '../../casts/cast.js';
import { creationOrder } from '../../catalog/creation-order.js';
import type { AttachedDatabase } from '../../catalog/database.js';
import { type Entry, KIND_NAMES, keyOfEntry, MAIN_SCHEMA, newEntryId, type TableEntry } from '../../catalog/entry.js';
import { Sequence } from '../../catalog/sequence.js';
import type { Workspace } from '../../catalog/workspace.js';
import { SmewError } from '../../errors/error.js';
import { locateError } from '../../errors/locate.js';
import { localPath } from '../../formats/io/locate.js';
import { files } from '../../platform/files.js';
import type * as ast from '../../sql/ast/index.js';
import { parseStatements } from '../../sql/parse.js';
import { printStatement } from '../../sql/print.js';
import { definitionSql, pathOf } from '../../system/definition-sql.js';
import { VARCHAR } from '../../types/logical-type.js';
import type { Attempt } from '../attempt.js';
import { type Planner, SUCCESS } from '../planned.js';
import type { Rows, Task } from '../request.js';
import { bindOptions } from './options.js';

/** COPY FROM DATABASE: the entries as they are, and the rows by INSERT. */
export function* copyDatabase({ from, to, only }: ast.CopyDatabase, attempt: Attempt, plan: Planner): Task<Rows> {
  const { resolver, transaction } = attempt;
  const [source, target] = [resolver.database(from), resolver.database(to)];
  if (source === target) throw new SmewError('Binder', `Cannot copy database "${from}" into itself`);
  const workspace = transaction.write(target);
  const entries = creationOrder(resolver.catalogOf(source));
  if (only !== 'data') copyEntries(entries, workspace);
  for (const entry of only === 'schema' ? [] : entries) {
    if (entry.kind !== 'table') continue;
    const table = { kind: 'table', name: [target.name, entry.schema, entry.name] } as const;
    yield* plan({ kind: 'insert', table, source: storedRows(source, entry) }, attempt).run();
  }
  return SUCCESS;
}

function copyEntries(entries: readonly Entry[], workspace: Workspace): void {
  const ids = new Map(entries.map(({ id }) => [id, newEntryId()]));
  const mapped = (id: number): number => ids.get(id) ?? id;
  for (const entry of entries) {
    if (workspace.state.catalog.entries.get(keyOfEntry(entry))) {
      if (entry.kind === 'schema') continue;
      throw new SmewError(
        'Catalog',
        `${KIND_NAMES[entry.kind]} with name "${entry.name}" already exists in "${workspace.database.name}"`,
      );
    }
    let copy = { ...entry, id: mapped(entry.id), dependencies: entry.dependencies.map(mapped) };
    if (copy.kind === 'index') copy = { ...copy, table: mapped(copy.table) };
    if (copy.kind === 'sequence') {
      const { definition, last } = copy.sequence;
      copy = { ...copy, sequence: new Sequence(definition, last), owner: copy.owner && mapped(copy.owner) };
    }
    workspace.apply({ kind: 'put', entry: copy });
  }
}

function storedNames(table: TableEntry): string[] {
  return table.columns.filter((column) => !column.generated).map((column) => column.name);
}

function storedRows(database: AttachedDatabase, table: TableEntry): ast.Query {
  const items = storedNames(table).map((name) => ({ kind: 'column', path: [name] }) as const);
  return { kind: 'select', items, from: { kind: 'table', name: [database.name, table.schema, table.name] } };
}

/** Options that say how to write a file, and that reading it back does not take. */
const WRITING_OPTIONS =
  /^(force_quote|compression_level|codec|row_groups?_\w+|field_ids|parquet_version|overwrite\w*|per_thread_output|use_tmp_file)$/i;

/** An export writes NULL as nothing and the empty string as "". */
const QUOTED_IS_NOT_NULL: ast.StatementOption = {
  name: 'allow_quoted_nulls',
  value: { kind: 'boolean', value: false },
};

/** EXPORT DATABASE: a folder with `schema.sql`, a data file for each table, and `load.sql`, as DuckDB has it. */
export function* exportDatabase(
  { database: name, path: folder, options: given }: ast.ExportDatabase,
  attempt: Attempt,
  plan: Planner,
): Task<Rows> {
  attempt.requireExternalAccess('export a database');
  const path = localPath(folder);
  const database = attempt.resolver.database(name);
  const catalog = attempt.resolver.catalogOf(database);
  const chosen = bindOptions(given, attempt).get('format');
  const format = chosen ? (castValue(chosen, VARCHAR) as string).toLowerCase() : 'csv';
  const options = withDefaults(given, format);
  const kept = options.filter(
    ({ name }) => !WRITING_OPTIONS.test(name) && (format !== 'parquet' || name.toLowerCase() === 'format'),
  );
  const reading = format === 'csv' ? [...kept, QUOTED_IS_NOT_NULL] : kept;
  const entries = creationOrder(catalog).filter((entry) => entry.kind !== 'schema' || entry.name !== MAIN_SCHEMA);
  const taken = new Set<string>();
  const loads: string[] = [];
  files.makeFolder(path);
  for (const entry of entries) {
    if (entry.kind !== 'table') continue;
    const file = {
      kind: 'string',
      value: `${path}/${freshFileName(entry, taken)}.${format.replace(/\W/g, '')}`,
    } as const;
    yield* plan({ kind: 'copyTo', query: storedRows(database, entry), path: file, options }, attempt).run();
    loads.push(`${printStatement({ kind: 'copyFrom', table: pathOf(entry), path: file, options: reading })};`);
  }
  writeLines(
    `${path}/schema.sql`,
    entries.map((entry) => definitionSql(entry, catalog)),
  );
  writeLines(`${path}/load.sql`, loads);
  return SUCCESS;
}

/** Spells out what a reader would otherwise have to guess. */
function withDefaults(given: readonly ast.StatementOption[], format: string): ast.StatementOption[] {
  const has = (...names: string[]): boolean => given.some(({ name }) => names.includes(name.toLowerCase()));
  const text = (name: string, value: string): ast.StatementOption => ({ name, value: { kind: 'string', value } });
  const options = has('format') ? [...given] : [text('format', format), ...given];
  if (format !== 'csv') return options;
  if (!has('header')) options.push({ name: 'header', value: { kind: 'boolean', value: true } });
  if (!has('delimiter', 'delim', 'sep', 'separator')) options.push(text('delimiter', ','));
  if (!has('quote')) options.push(text('quote', '"'));
  return options;
}

function freshFileName(table: TableEntry, taken: Set<string>): string {
  const stem = pathOf(table)
    .join('_')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '_')
    .slice(0, 200);
  let name = stem;
  for (let count = 1; taken.has(name); count++) name = `${stem}_${count}`;
  taken.add(name);
  return name;
}

/** IMPORT DATABASE: runs the two scripts of an export, reading each data file from the folder wherever that now is. */
export function* importDatabase({ path: folder }: ast.ImportDatabase, attempt: Attempt, plan: Planner): Task<Rows> {
  attempt.requireExternalAccess('import a database');
  const path = localPath(folder);
  for (const script of [`${path}/schema.sql`, `${path}/load.sql`]) {
    const sql = new TextDecoder().decode(files.readAll(script));
    try {
      const statements = parseStatements(sql).map(({ statement }) =>
        statement.kind === 'copyFrom' ? withinFolder(statement, path) : statement,
      );
      yield* runScript(statements, attempt, plan);
    } catch (error) {
      throw locateError(error, sql);
    }
  }
  return SUCCESS;
}

/** DuckDB may list a view or macro ahead of another that it names, so one that cannot be made yet goes last. */
function* runScript(statements: readonly ast.Statement[], attempt: Attempt, plan: Planner): Task<void> {
  const waiting: ast.Statement[] = [];
  for (const statement of statements) {
    attempt.used.length = 0;
    try {
      yield* plan(statement, attempt).run();
    } catch (error) {
      const mayWait = statement.kind === 'createView' || statement.kind === 'createMacro';
      if (
        !mayWait ||
        !(error instanceof SmewError && error.kind === 'Catalog') ||
        waiting.push(statement) === statements.length
      )
        throw error;
    }
  }
  if (waiting.length > 0) yield* runScript(waiting, attempt, plan);
}

/** DuckDB's scripts do not say that a quoted field is never NULL, though it holds for their files too. */
function withinFolder(statement: ast.CopyFrom, folder: string): ast.CopyFrom {
  const { path, options } = statement;
  if (path.kind !== 'string') return statement;
  const named = (name: string): ast.StatementOption | undefined =>
    options.find((option) => option.name.toLowerCase() === name);
  const isCsv = /\.csv(\.\w+)?$/i.test(path.value) && !named('allow_quoted_nulls');
  const exact = isCsv ? [QUOTED_IS_NOT_NULL] : [];
  return {
    ...statement,
    path: { ...path, value: `${folder}/${path.value.replace(/^.*[/\\]/, '')}` },
    options: [...options, ...exact],
  };
}

function writeLines(path: string, lines: readonly string[]): void {
  const file = files.open(path, 'replace');
  try {
    file.write(new TextEncoder().encode(lines.map((line) => `${line}\n`).join('')), 0);
  } finally {
    file.close();
  }
}
