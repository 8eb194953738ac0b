import { SmewError } from '../../engine/errors/error.js';
import { didYouMean } from '../../engine/errors/suggest.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { parseScript } from '../../relational-api/query/script.js';
import { Relation } from '../../relational-api/relation/relation.js';
import { queryStep } from '../../relational-api/relation/source.js';
import type { Result } from '../../relational-api/result/result.js';
import { type Answer, textAnswer } from '../cells/answer.js';
import type { Notebook } from '../cells/notebook.js';
import { previewRelation, resultBundle } from '../display/relation.js';
import { bindVariables, readStreams } from './variables.js';

/**
 * Runs statements in order and shows the rows of each. With `keepLazy`, the last one's rows are not shown, and if it is
 * a query it is only checked: the answer's value is a relation that has not run.
 */
export async function runSql(notebook: Notebook, sql: string, keepLazy = false): Promise<Answer> {
  const statements = parseScript(sql);
  let answer: Answer = {};
  for (const [index, parsed] of statements.entries()) {
    if (answer.bundle) notebook.execution.display(answer.bundle);
    await readStreams(notebook, parsed.statement);
    try {
      const statement = bindVariables(notebook, parsed.statement, sql);
      answer = runStatement(notebook, statement, sql, keepLazy && index === statements.length - 1);
    } catch (error) {
      throw withVariableHint(notebook, error);
    }
  }
  return answer;
}

function runStatement(notebook: Notebook, statement: ast.Statement, sql: string, keepLazy: boolean): Answer {
  const { db, settings } = notebook;
  const script = { sql, statements: [statement], hasValues: true };
  const warn = (result: Result): void => {
    for (const warning of result.warnings) notebook.execution.write('stderr', `Warning: ${warning}\n`);
  };
  if (statement.kind === 'query') {
    const relation: Relation = new Relation(db.runner, queryStep(db.runner.session, script));
    if (keepLazy) return { value: relation };
    const { bundle, fetched, isWhole } = previewRelation(relation, settings);
    warn(fetched);
    return { value: isWhole ? db.from(fetched) : relation, bundle };
  }
  const result: Result = db.runner.runScript(script);
  warn(result);
  const isReceipt =
    result.columns.length === 1 &&
    ['Count', 'Success'].includes(result.columns[0].name) &&
    !('returning' in statement && statement.returning);
  if (keepLazy) return { value: db.from(result) };
  if (!isReceipt) return { value: db.from(result), bundle: resultBundle(result, settings) };
  if (result.rowCount === 0 || !settings.feedback) return {};
  const count = Number(result.value(0, 0));
  return textAnswer(`${count.toLocaleString('en')} row${count === 1 ? '' : 's'} affected`);
}

/** The engine suggests only the names that it knows. */
function withVariableHint(notebook: Notebook, error: unknown): unknown {
  if (!(error instanceof SmewError) || error.kind !== 'Catalog') return error;
  const name = /^Table (?:or view )?(?:with name )?"?(.+?)"? does not exist/i.exec(error.reason)?.[1];
  if (name === undefined) return error;
  const { variables } = notebook;
  const hint = variables.has(name)
    ? `\nThe variable ${name} holds no rows. A table is an array, an object of columns, Arrow data or a relation`
    : didYouMean(name, notebook.tableVariableNames()).replace('mean', 'mean the variable');
  error.message = error.message.replace(error.reason, () => error.reason + hint);
  return error;
}
