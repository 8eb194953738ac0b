import { notImplemented, unreachable } from '../errors/error.js';
import type * as ast from '../sql/ast/index.js';
import type { Attempt } from './attempt.js';
import { planDelete } from './changes/delete.js';
import { planInsert } from './changes/insert.js';
import { planMerge } from './changes/merge.js';
import { planUpdate } from './changes/update.js';
import { alter } from './definitions/alter.js';
import { comment } from './definitions/comment.js';
import { createIndex } from './definitions/create-index.js';
import { createMacro, createSchema, createSequence, createType, createView } from './definitions/create-object.js';
import { createTable, planCreateTableAs } from './definitions/create-table.js';
import { drop } from './definitions/drop.js';
import { immediate, type Planned } from './planned.js';
import { attach, checkpoint, detach } from './statements/attach.js';
import { planCopyFrom, planCopyTo } from './statements/copy.js';
import { planExplain } from './statements/explain.js';
import { loadExtension, vacuum } from './statements/maintenance.js';
import { planPragma } from './statements/pragma.js';
import { deallocate, planExecute, prepare } from './statements/prepared.js';
import { planQuery, selectAll } from './statements/query.js';
import { reset, set, use } from './statements/set.js';
import { copyDatabase, exportDatabase, importDatabase } from './statements/transfer.js';

/** Binds a statement. Nothing changes until the result is run. */
export function planStatement(statement: ast.Statement, attempt: Attempt): Planned {
  switch (statement.kind) {
    case 'query':
      return planQuery(statement.query, attempt);
    case 'call':
      return planQuery(selectAll(statement.function), attempt);
    case 'insert':
      return planInsert(statement, attempt);
    case 'update':
      return planUpdate(statement, attempt);
    case 'delete':
      return planDelete(statement, attempt);
    case 'merge':
      return planMerge(statement, attempt);
    case 'createTableAs':
      return planCreateTableAs(statement, attempt);
    case 'createTable':
      return immediate(() => createTable(statement, attempt));
    case 'createView':
      return immediate(() => createView(statement, attempt));
    case 'createSchema':
      return immediate(() => createSchema(statement, attempt));
    case 'createSequence':
      return immediate(() => createSequence(statement, attempt));
    case 'createType':
      return immediate(() => createType(statement, attempt));
    case 'createIndex':
      return immediate(() => createIndex(statement, attempt));
    case 'createMacro':
      return immediate(() => createMacro(statement, attempt));
    case 'drop':
      return immediate(() => drop(statement, attempt));
    case 'alter':
      return immediate(() => alter(statement, attempt));
    case 'comment':
      return immediate(() => comment(statement, attempt));
    case 'set':
      return immediate(() => set(statement, attempt));
    case 'reset':
      return immediate(() => reset(statement, attempt));
    case 'use':
      return immediate(() => use(statement, attempt));
    case 'pragma':
      return planPragma(statement, attempt);
    case 'prepare':
      return immediate(() => prepare(statement, attempt, planStatement));
    case 'execute':
      return planExecute(statement, attempt, planStatement);
    case 'deallocate':
      return immediate(() => deallocate(statement, attempt));
    case 'explain':
      return planExplain(statement, attempt, planStatement);
    case 'vacuum':
      return immediate(() => vacuum(statement, attempt));
    case 'load':
    case 'install':
      return immediate(() => loadExtension(statement));
    case 'transaction':
      throw notImplemented('Preparing or explaining BEGIN, COMMIT or ROLLBACK', statement.offset);
    case 'attach':
      return immediate(() => attach(statement, attempt));
    case 'detach':
      return immediate(() => detach(statement, attempt));
    case 'checkpoint':
      return immediate(() => checkpoint(statement, attempt));
    case 'copyDatabase':
      return { plans: [], run: () => copyDatabase(statement, attempt, planStatement) };
    case 'export':
      return { plans: [], run: () => exportDatabase(statement, attempt, planStatement) };
    case 'import':
      return { plans: [], run: () => importDatabase(statement, attempt, planStatement) };
    case 'copyFrom':
      return planCopyFrom(statement, attempt);
    case 'copyTo':
      return planCopyTo(statement, attempt);
    default:
      return unreachable(statement);
  }
}
