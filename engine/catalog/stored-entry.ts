import type * as ast from '../sql/ast/index.js';
import { parseExpression, parseQuery, parseStatements } from '../sql/parse.js';
import { printExpression, printQuery, printStatement } from '../sql/print.js';
import { toInt } from '../types/integer.js';
import type { LogicalType } from '../types/logical-type.js';
import type { Int } from '../types/value.js';
import { type ColumnEntry, type Entry, reserveEntryId } from './entry.js';
import { Sequence } from './sequence.js';

// A file holds entries as JSON. Expressions and queries are SQL text in it, so the syntax tree is free to change.

interface StoredColumn {
  readonly name: string;
  readonly type: LogicalType;
  readonly default?: string;
  readonly generated?: string;
  readonly comment?: string;
}

type StoredConstraint = Exclude<ast.Constraint, { kind: 'check' }> | { kind: 'check'; name?: string; condition: string };

export type StoredEntry = Pick<Entry, 'id' | 'schema' | 'name' | 'comment' | 'dependencies'> &
  (
    | { kind: 'schema' }
    | { kind: 'table'; columns: StoredColumn[]; constraints: StoredConstraint[] }
    | { kind: 'view'; query: string; columnAliases?: readonly string[]; columns: StoredColumn[] }
    | { kind: 'index'; table: number; unique: boolean; keys: string[] }
    | { kind: 'sequence'; owner?: number; start: string; increment: string; minimum: string; maximum: string; cycle: boolean; last?: string }
    | { kind: 'type'; type: LogicalType }
    | { kind: 'macro' | 'tableMacro'; definition: string }
  );

export function storeEntry(entry: Entry): StoredEntry {
  const { id, schema, name, comment, dependencies } = entry;
  const base = { id, schema, name, comment, dependencies };
  switch (entry.kind) {
    case 'schema':
    case 'type':
      return entry;
    case 'table':
      return { ...base, kind: 'table', columns: entry.columns.map(storeColumn), constraints: entry.constraints.map(storeConstraint) };
    case 'view':
      return { ...entry, query: printQuery(entry.query), columns: entry.columns.map(storeColumn) };
    case 'index':
      return { ...entry, keys: entry.keys.map((key) => printExpression(key)) };
    case 'sequence': {
      const { definition, last } = entry.sequence;
      const [start, increment, minimum, maximum] = [definition.start, definition.increment, definition.minimum, definition.maximum].map(String);
      return { ...base, kind: 'sequence', owner: entry.owner, start, increment, minimum, maximum, cycle: definition.cycle, last: last?.toString() };
    }
    case 'macro':
    case 'tableMacro':
      return { ...base, kind: entry.kind, definition: printStatement({ kind: 'createMacro', name: [name], overloads: entry.overloads }) };
  }
}

export function restoreEntry(stored: StoredEntry): Entry {
  const { id, schema, name, comment, dependencies } = stored;
  const base = { id, schema, name, comment, dependencies };
  reserveEntryId(id);
  switch (stored.kind) {
    case 'schema':
    case 'type':
      return stored;
    case 'table':
      return { ...stored, columns: stored.columns.map(restoreColumn), constraints: stored.constraints.map(restoreConstraint) };
    case 'view':
      return { ...stored, query: parseQuery(stored.query), columns: stored.columns.map(restoreColumn) };
    case 'index':
      return { ...stored, keys: stored.keys.map((key) => parseExpression(key)) };
    case 'sequence': {
      const [start, increment, minimum, maximum] = [stored.start, stored.increment, stored.minimum, stored.maximum].map(restoreInteger);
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
  return { name, type, default: fallback && printExpression(fallback), generated: generated && printExpression(generated), comment };
}

function restoreColumn(column: StoredColumn): ColumnEntry {
  const parse = (text: string | undefined): ast.Expression | undefined => (text ? parseExpression(text) : undefined);
  return { ...column, default: parse(column.default), generated: parse(column.generated) };
}

function storeConstraint(written: ast.Constraint): StoredConstraint {
  const constraint = { ...written, offset: undefined };
  return constraint.kind === 'check' ? { ...constraint, condition: printExpression(constraint.condition) } : constraint;
}

function restoreConstraint(constraint: StoredConstraint): ast.Constraint {
  return constraint.kind === 'check' ? { ...constraint, condition: parseExpression(constraint.condition) } : constraint;
}
