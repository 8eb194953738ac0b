// A file holds entries as JSON of the shapes here. Expressions and queries are SQL text in it, and each member is named
// below, so that the syntax tree and the entries in memory are free to change.
import { SmewError } from '../errors/error.js';
import type * as ast from '../sql/ast/index.js';
import { parseExpression, parseQuery, parseStatements } from '../sql/parse.js';
import { printExpression, printQuery, printStatement } from '../sql/print.js';
import { toInt } from '../types/integer.js';
import type { Int } from '../types/value.js';
import { type ColumnEntry, type Entry, reserveEntryId } from './entry.js';
import { Sequence } from './sequence.js';
import { restoreType, type StoredType, storeType } from './stored-type.js';

interface StoredColumn {
  readonly name: string;
  readonly type: StoredType;
  readonly default?: string;
  readonly generated?: string;
  readonly comment?: string;
}

type Names = readonly string[];

type StoredConstraint = { name?: string } & (
  | { kind: 'notNull'; column: string }
  | { kind: 'check'; condition: string }
  | { kind: 'primaryKey' | 'unique'; columns: Names }
  | { kind: 'foreignKey'; columns: Names; referencedTable: Names; referencedColumns?: Names }
);

interface StoredSequence extends Record<'start' | 'increment' | 'minimum' | 'maximum', string> {
  kind: 'sequence';
  cycle: boolean;
  last?: string;
  owner?: number;
}

type StoredDetails =
  | { kind: 'schema' }
  | { kind: 'table'; columns: StoredColumn[]; constraints: StoredConstraint[] }
  | { kind: 'view'; query: string; columnAliases?: Names; columns: StoredColumn[] }
  | { kind: 'index'; table: number; unique: boolean; keys: string[] }
  | StoredSequence
  | { kind: 'type'; type: StoredType }
  | { kind: 'macro' | 'tableMacro'; definition: string };

export type StoredEntry = StoredDetails & {
  id: number;
  schema: string;
  name: string;
  comment?: string;
  dependencies: readonly number[];
};

const known = new WeakMap<Entry, StoredEntry>();

/** Fails for an entry that could not be read back, since that would keep the whole file from opening. */
export function storeEntry(entry: Entry): StoredEntry {
  let stored = known.get(entry);
  if (stored) return stored;
  const { id, schema, name, comment, dependencies } = entry;
  try {
    restoreEntry((stored = { id, schema, name, comment, dependencies, ...storeDetails(entry) }));
  } catch (cause) {
    const reason = cause instanceof SmewError ? cause.reason : 'it is nested too deeply';
    throw new SmewError('InvalidInput', `The definition of "${name}" cannot be kept in a file: ${reason}`, { cause });
  }
  if (entry.kind !== 'sequence') known.set(entry, stored);
  return stored;
}

function storeDetails(entry: Entry): StoredDetails {
  switch (entry.kind) {
    case 'schema':
      return { kind: 'schema' };
    case 'type':
      return { kind: 'type', type: storeType(entry.type) };
    case 'table':
      return {
        kind: 'table',
        columns: entry.columns.map(storeColumn),
        constraints: entry.constraints.map(storeConstraint),
      };
    case 'view':
      return {
        kind: 'view',
        query: printQuery(entry.query),
        columnAliases: entry.columnAliases,
        columns: entry.columns.map(storeColumn),
      };
    case 'index':
      return {
        kind: 'index',
        table: entry.table,
        unique: entry.unique,
        keys: entry.keys.map((key) => printExpression(key)),
      };
    case 'sequence': {
      const { definition, last } = entry.sequence;
      const [start, increment, minimum, maximum] = [
        definition.start,
        definition.increment,
        definition.minimum,
        definition.maximum,
      ].map(String);
      return {
        kind: 'sequence',
        start,
        increment,
        minimum,
        maximum,
        cycle: definition.cycle,
        last: last?.toString(),
        owner: entry.owner,
      };
    }
    case 'macro':
    case 'tableMacro':
      return {
        kind: entry.kind,
        definition: printStatement({ kind: 'createMacro', name: [entry.name], overloads: entry.overloads }),
      };
  }
}

export function restoreEntry(stored: StoredEntry): Entry {
  const { id, schema, name, comment, dependencies } = stored;
  const base = { id, schema, name, comment, dependencies };
  reserveEntryId(id);
  switch (stored.kind) {
    case 'schema':
      return stored;
    case 'type':
      return { ...stored, type: restoreType(stored.type) };
    case 'table':
      return {
        ...stored,
        columns: stored.columns.map(restoreColumn),
        constraints: stored.constraints.map(restoreConstraint),
      };
    case 'view':
      return { ...stored, query: parseQuery(stored.query), columns: stored.columns.map(restoreColumn) };
    case 'index':
      return { ...stored, keys: stored.keys.map((key) => parseExpression(key)) };
    case 'sequence': {
      const [start, increment, minimum, maximum] = [stored.start, stored.increment, stored.minimum, stored.maximum].map(
        restoreInteger,
      );
      const last = stored.last === undefined ? undefined : restoreInteger(stored.last);
      const sequence = new Sequence({ start, increment, minimum, maximum, cycle: stored.cycle }, last);
      return { ...base, kind: 'sequence', owner: stored.owner, sequence };
    }
    case 'macro':
    case 'tableMacro': {
      const [{ statement }] = parseStatements(stored.definition);
      return { ...base, kind: stored.kind, overloads: (statement as ast.CreateMacro).overloads };
    }
  }
}

export function restoreInteger(text: string): Int {
  return toInt(BigInt(text));
}

function storeColumn({ name, type, default: fallback, generated, comment }: ColumnEntry): StoredColumn {
  return {
    name,
    type: storeType(type),
    default: fallback && printExpression(fallback),
    generated: generated && printExpression(generated),
    comment,
  };
}

function restoreColumn(column: StoredColumn): ColumnEntry {
  const parse = (text: string | undefined): ast.Expression | undefined => (text ? parseExpression(text) : undefined);
  return {
    ...column,
    type: restoreType(column.type),
    default: parse(column.default),
    generated: parse(column.generated),
  };
}

function storeConstraint(constraint: ast.Constraint): StoredConstraint {
  const { kind, name } = constraint;
  if (kind === 'notNull') return { kind, name, column: constraint.column };
  if (kind === 'check') return { kind, name, condition: printExpression(constraint.condition) };
  if (kind !== 'foreignKey') return { kind, name, columns: constraint.columns };
  const { columns, referencedTable, referencedColumns } = constraint;
  return { kind, name, columns, referencedTable, referencedColumns };
}

function restoreConstraint(constraint: StoredConstraint): ast.Constraint {
  return constraint.kind === 'check' ? { ...constraint, condition: parseExpression(constraint.condition) } : constraint;
}
