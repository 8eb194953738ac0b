import { bindQuery } from '../../binder/index.js';
import { castValue } from '../../casts/cast.js';
import { SmewError } from '../../errors/error.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import { VARCHAR } from '../../types/logical-type.js';
import { valueAt } from '../../vector/read.js';
import type { Chunk } from '../../vector/vector.js';
import type { Attempt } from '../attempt.js';
import { fieldsOf, type Planned } from '../planned.js';
import type { Task } from '../request.js';
import { selectAll } from '../statements/query.js';
import { embed, rowsRelation } from '../table-relation.js';
import { deleteRows } from './delete.js';
import { columnIndexes, Target } from './target.js';
import { updateRows } from './update.js';

interface Step {
  readonly plan: Plan;
  run(): Task<void>;
}

interface Source {
  readonly table: ast.TableExpression;
  /** Its columns, by name and as references. */
  readonly columns: readonly { readonly name: string; readonly value: ast.Expression }[];
  /** Reads it once, ahead of the clauses, so that they all see the same rows. */
  readonly steps: readonly Step[];
}

/** Each WHEN clause is a query of its own, over the rows that the table had before the statement. */
export function planMerge(statement: ast.Merge, attempt: Attempt): Planned {
  const target = new Target(statement, attempt);
  const source = bindSource(statement, attempt);
  const rows = target.rows();
  const { on, using } = statement;
  const scopes: Record<ast.MergeClause['when'], ast.Join> = {
    matched: { kind: 'join', type: 'inner', left: source.table, right: rows, on, using },
    notMatchedByTarget: { kind: 'join', type: 'anti', left: source.table, right: rows, on, using },
    notMatchedBySource: { kind: 'join', type: 'anti', left: rows, right: source.table, on, using },
  };
  const steps = statement.clauses.flatMap((clause, i) =>
    bindAction(clause.action, target, source, scopes[clause.when], conditionOf(clause, statement.clauses.slice(0, i))),
  );
  const all = [...source.steps, ...steps];
  return {
    plans: all.map((step) => step.plan),
    *run() {
      for (const step of all) yield* step.run();
      return yield* target.finish();
    },
  };
}

function bindSource({ source, with: clause }: ast.Merge, attempt: Attempt): Source {
  const bound = bindQuery({ ...selectAll(source), with: clause }, attempt.names);
  const alias =
    source.alias ?? ('name' in source ? source.name.at(-1) : source.kind === 'join' ? undefined : 'unnamed_subquery');
  const columns = bound.names.map((name) => ({
    name,
    value: { kind: 'column', path: alias ? [alias, name] : [name] } as const,
  }));
  if (!alias) return { table: source, columns, steps: [] };
  const chunks: Chunk[] = [];
  const run = (): Task<void> => attempt.forEachChunk(bound.plan, (chunk) => chunks.push(chunk));
  return {
    table: embed(rowsRelation(alias, fieldsOf(bound), chunks), alias),
    columns,
    steps: [{ plan: bound.plan, run }],
  };
}

/** A row goes to the first clause of its kind whose condition holds. */
function conditionOf(clause: ast.MergeClause, before: readonly ast.MergeClause[]): ast.Expression | undefined {
  const earlier = before.filter(({ when }) => when === clause.when);
  if (earlier.length === 0) return clause.condition;
  const always: ast.Expression = { kind: 'boolean', value: true };
  const branches = earlier.map(({ condition }) => ({
    when: condition ?? always,
    result: { kind: 'boolean', value: false } as const,
  }));
  return { kind: 'case', branches, otherwise: clause.condition ?? always };
}

function bindAction(
  action: ast.MergeAction,
  target: Target,
  source: Source,
  from: ast.TableExpression,
  where: ast.Expression | undefined,
): Step[] {
  const { table, attempt } = target;
  switch (action.kind) {
    case 'update': {
      const assignments = action.assignments ?? sourceAssignments(target, source, action.byName);
      const update = target.bindAssignments(assignments, from, where);
      return [{ plan: update.plan, run: () => updateRows(update, target) }];
    }
    case 'delete': {
      const { plan } = target.bindAssignments([], from, where);
      return [{ plan, run: () => deleteRows(plan, target) }];
    }
    case 'insert': {
      const given = insertAssignments(action, target, source);
      const columns = columnIndexes(
        table,
        given.map(({ column }) => column),
        'insert into',
      );
      const items = given.map(({ value }) => value).filter((value) => value.kind !== 'default');
      const filled = columns.filter((_, i) => given[i].value.kind !== 'default');
      const plan = target.wholeRows(target.bindItems([...items, { kind: 'null' }], from, where), filled);
      return [{ plan, run: () => target.writer.load(plan) }];
    }
    case 'error': {
      const plan = target.bindItems([action.message ?? { kind: 'null' }], from, where);
      return [{ plan, run: () => failOnRow(plan, attempt) }];
    }
    case 'nothing':
      target.bindItems([{ kind: 'null' }], from, where);
      return [];
  }
}

function insertAssignments(
  action: ast.MergeAction & { kind: 'insert' },
  target: Target,
  source: Source,
): ast.Assignment[] {
  if (action.defaultValues) return [];
  if (!action.values) return sourceAssignments(target, source, action.byName);
  return pairUp(action.columns ?? insertableNames(target), action.values);
}

function sourceAssignments(target: Target, { columns }: Source, byName = false): ast.Assignment[] {
  const names = byName ? columns.map(({ name }) => name) : insertableNames(target);
  return pairUp(
    names,
    columns.map(({ value }) => value),
  );
}

function insertableNames(target: Target): string[] {
  return target.insertableColumns().map((column) => target.table.columns[column].name);
}

function pairUp(names: readonly string[], values: readonly ast.Expression[]): ast.Assignment[] {
  if (names.length === values.length) return names.map((column, i) => ({ column, value: values[i] }));
  throw new SmewError('Binder', `MERGE has ${names.length} columns to fill, but ${values.length} values were supplied`);
}

function* failOnRow(plan: Plan, attempt: Attempt): Task<void> {
  const [chunk] = yield* attempt.collect(plan);
  if (!chunk) return;
  const message = castValue({ type: outputOf(plan)[0].type, value: valueAt(chunk.vectors[0], 0) }, VARCHAR);
  throw new SmewError(
    'Constraint',
    `A row met a WHEN ... THEN ERROR clause of MERGE${message === null ? '' : `: ${message as string}`}`,
  );
}
