import { notImplemented, SmewError } from '../../errors/error.js';
import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import { KeyIndex } from '../../storage/key-index.js';
import { BIGINT, type Field, structType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { chunkOf } from '../../vector/build.js';
import { chunkRows } from '../../vector/read.js';
import type { Chunk } from '../../vector/vector.js';
import type { Planned } from '../planned.js';
import { embed, rowsRelation } from '../table-relation.js';
import type { UniqueKey } from './rules.js';
import { columnIndex, POSITION, type Target } from './target.js';
import { updateRows } from './update.js';

/** The name under which DO UPDATE sees the row that was to be inserted. */
const EXCLUDED = 'excluded';

/** INSERT with ON CONFLICT. `plan` gives whole rows, of which the statement supplied the columns `given`. */
export function planUpsert(clause: ast.OnConflict, target: Target, plan: Plan, given: readonly number[]): Planned {
  const { attempt, writer, table } = target;
  if (clause.targetWhere) throw notImplemented('A WHERE on the target of ON CONFLICT', clause.offset);
  const keys = conflictKeys(clause, target);
  const fields: Field[] = [
    ...table.columns,
    { name: 'rowid', type: BIGINT },
    { name: POSITION, type: BIGINT },
    { name: EXCLUDED, type: structType(table.columns.map(({ name, type }) => ({ name, type }))) },
  ];
  const conflicts: Chunk[] = [];
  const assignments = clause.action === 'replace' ? replacements(target, given, keys) : (clause.assignments ?? []);
  const from = embed(rowsRelation('conflicting rows', fields, conflicts, 3), target.alias);
  const update = assignments.length > 0 ? target.bindAssignments(assignments, from, clause.where) : undefined;
  return {
    plans: update ? [plan, update.plan] : [plan],
    *run() {
      const rows = (yield* attempt.collect(plan)).flatMap((chunk) => chunkRows(writer.complete(chunk)));
      const { fresh, conflicting } = separate(rows, keys, target);
      if (update && conflicting.length > 0) {
        conflicts.push(chunkOf(fields.map((field) => field.type), conflicting));
        yield* updateRows(update, target);
      }
      const builder = writer.builder();
      builder.add(chunkOf(writer.types, fresh));
      writer.insert(builder.finish());
      return yield* target.finish();
    },
  };
}

function conflictKeys({ action, columns, offset }: ast.OnConflict, { table, writer, alias }: Target): UniqueKey[] {
  const fail = (reason: string): never => {
    throw new SmewError('Binder', reason, { offset });
  };
  if (alias.toLowerCase() === EXCLUDED && action !== 'nothing') fail('The table needs an alias other than "excluded"');
  const all = writer.rules.uniqueKeys();
  if (!columns) {
    if (all.length === 0) fail(`Table "${table.name}" has no PRIMARY KEY or UNIQUE constraint for a row to conflict with`);
    if (all.length > 1 && action !== 'nothing') {
      fail(`Table "${table.name}" has several keys. Name one: ON CONFLICT (columns) DO UPDATE`);
    }
    return all;
  }
  const wanted = new Set(columns.map((name) => columnIndex(table, name)));
  const match = all.find(({ key }) => key.columns.length === wanted.size && key.columns.every((each) => wanted.has(each)));
  return [match ?? fail(`No PRIMARY KEY, UNIQUE constraint or unique index is on (${columns.join(', ')})`)];
}

/** OR REPLACE sets the supplied columns, apart from the key's. */
function replacements({ table }: Target, given: readonly number[], [{ key }]: readonly UniqueKey[]): ast.Assignment[] {
  const others = given.filter((column) => key.compute || !key.columns.includes(column));
  return others.map((column) => {
    const { name } = table.columns[column];
    return { column: name, value: { kind: 'field', operand: { kind: 'column', path: [EXCLUDED] }, name } };
  });
}

/** Sorts rows into new ones and conflicts. Of the rows that share a key among themselves, only the first counts. */
function separate(
  rows: readonly Value[][],
  keys: readonly UniqueKey[],
  { writer }: Target,
): { fresh: Value[][]; conflicting: Value[][] } {
  const { data } = writer;
  const allColumns = [...writer.types.keys()];
  const seen = keys.map(({ key }) => new KeyIndex(key, rows.length));
  const partsOf = ({ key }: KeyIndex, row: readonly Value[]): Value[] => {
    const values = key.columns.map((column) => row[column]);
    return key.compute ? key.compute(values) : values;
  };
  const fresh: Value[][] = [];
  const conflicting: Value[][] = [];
  rows.forEach((row, at) => {
    const parts = seen.map((index) => partsOf(index, row));
    const repeats = seen.some((index, i) => index.some(parts[i], (other) => index.same(parts[i], partsOf(index, rows[other]))));
    if (repeats) return;
    seen.forEach((index, i) => index.add(parts[i], at));
    const position = keys.map(({ key }, i) => data.find(key, parts[i])).find((each) => each !== undefined);
    if (position === undefined) fresh.push(row);
    else conflicting.push([...data.read(position, allColumns), position, position, row]);
  });
  return { fresh, conflicting };
}
