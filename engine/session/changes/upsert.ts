import { SmewError } from '../../errors/error.js';
import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import { KeyIndex } from '../../storage/key-index.js';
import { groupsOf } from '../../storage/load.js';
import { PositionSet } from '../../storage/position-set.js';
import { BIGINT, type Field, structType } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { chunkOf } from '../../vector/build.js';
import { chunkRows } from '../../vector/read.js';
import type { Chunk } from '../../vector/vector.js';
import type { TableData } from '../../storage/table-data.js';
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
  if (clause.targetWhere)
    throw new SmewError('Binder', 'ON CONFLICT takes a WHERE only after DO UPDATE SET', { offset: clause.offset });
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
      const sieve = new ConflictSieve(writer.data, keys);
      const fresh: Value[][] = [];
      const allColumns = [...writer.types.keys()];
      yield* attempt.forEachChunk(plan, (chunk) => {
        const conflicting: Value[][] = [];
        for (const row of chunkRows(chunk)) {
          const found = sieve.sort(row);
          if (found === 'fresh') fresh.push(row);
          else if (found !== 'repeated' && update)
            conflicting.push([...sieve.data.read(found, allColumns), found, found, row]);
        }
        if (conflicting.length > 0)
          conflicts.push(
            chunkOf(
              fields.map((field) => field.type),
              conflicting,
            ),
          );
      });
      if (update && conflicts.length > 0) yield* updateRows(update, target);
      writer.insert(groupsOf(writer.types, chunkOf(writer.types, fresh)));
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
    if (all.length === 0)
      fail(`Table "${table.name}" has no PRIMARY KEY or UNIQUE constraint for a row to conflict with`);
    if (all.length > 1 && action !== 'nothing') {
      fail(`Table "${table.name}" has several keys. Name one: ON CONFLICT (columns) DO UPDATE`);
    }
    return all;
  }
  const wanted = new Set(columns.map((name) => columnIndex(table, name)));
  const match = all.find(
    ({ key }) => key.columns.length === wanted.size && key.columns.every((each) => wanted.has(each)),
  );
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

/** Tells new rows from those that conflict. Of the rows that share a key among themselves, only the first counts. */
class ConflictSieve {
  /** The table's rows that an earlier row conflicted with. */
  readonly #matched = new PositionSet();
  /** For each key, the parts that new rows have had, and an index into them. */
  readonly #fresh: readonly { readonly index: KeyIndex; readonly parts: Value[][] }[];

  constructor(
    readonly data: TableData,
    keys: readonly UniqueKey[],
  ) {
    this.#fresh = keys.map(({ key }) => ({ index: new KeyIndex(key), parts: [] }));
  }

  /** A number is the position of the row that it conflicts with. */
  sort(row: readonly Value[]): number | 'fresh' | 'repeated' {
    const all: Value[][] = [];
    for (const { index, parts: earlier } of this.#fresh) {
      const { key } = index;
      const values = key.columns.map((column) => row[column]);
      const parts = key.compute ? key.compute(values) : values;
      const position = this.data.find(key, parts);
      if (position !== undefined) return this.#claim(position);
      if (index.some(parts, (other) => index.same(parts, earlier[other]))) return 'repeated';
      all.push(parts);
    }
    this.#fresh.forEach(({ index, parts }, i) => index.add(all[i], parts.push(all[i]) - 1));
    return 'fresh';
  }

  #claim(position: number): number | 'repeated' {
    if (this.#matched.has(position)) return 'repeated';
    this.#matched.add(position);
    return position;
  }
}
