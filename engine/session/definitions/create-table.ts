import { bindQuery, castExpression } from '../../binder/index.js';
import { SmewError } from '../../errors/error.js';
import { newColumn } from '../../plan/build.js';
import { outputOf } from '../../plan/output.js';
import type { Plan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast/index.js';
import type { LogicalType } from '../../types/logical-type.js';
import type { Attempt } from '../attempt.js';
import { TableWriter } from '../changes/writer.js';
import { countOf, CREATED, fieldsOf, type Planned, storableColumns } from '../planned.js';
import type { Rows } from '../request.js';
import { checkColumnType, defineColumns } from './columns.js';
import { addConstraints } from './constraints.js';
import { Creation } from './place.js';
import { settleTable } from './settle.js';

export function createTable(statement: ast.CreateTable, attempt: Attempt): Rows {
  const creation = new Creation('table', statement, attempt);
  if (creation.isNeedless) return CREATED;
  const { database, schema } = creation.place;
  const columns = defineColumns(
    { name: creation.name, columns: [] },
    statement.columns,
    attempt.namesWithin(database, schema),
  );
  if (columns.every((column) => column.generated)) {
    throw new SmewError('Binder', 'A table needs at least one column that is not generated', {
      offset: statement.offset,
    });
  }
  const bare = { kind: 'table', ...creation.base(), columns, constraints: [] } as const;
  creation.add(
    settleTable(
      { database, entry: addConstraints({ database, entry: bare }, statement.constraints, attempt) },
      attempt,
    ),
  );
  return CREATED;
}

export function planCreateTableAs(statement: ast.CreateTableAs, attempt: Attempt): Planned {
  const creation = new Creation('table', statement, attempt);
  const bound = bindQuery(statement.query, attempt.names);
  const columns = storableColumns(fieldsOf(bound), statement.columnAliases);
  for (const column of columns) checkColumnType(column);
  return {
    plans: [bound.plan],
    *run() {
      if (creation.isNeedless) return CREATED;
      const entry = { kind: 'table', ...creation.base(), columns, constraints: [] } as const;
      creation.add(entry);
      const writer = new TableWriter(attempt, { database: creation.place.database, entry });
      yield* writer.load(castOutput(bound.plan, writer.types, attempt));
      return countOf(writer.count);
    },
  };
}

function castOutput(input: Plan, types: readonly LogicalType[], { names }: Attempt): Plan {
  const assignments = outputOf(input).map((output, i) => ({
    column: newColumn(output.name, types[i]),
    expression: castExpression(output, types[i], names),
  }));
  return { kind: 'project', input, assignments };
}
