import { readFileSync } from 'node:fs';
import type { Answer } from '../cells/answer.js';
import type { Notebook } from '../cells/notebook.js';
import { UsageError } from '../cells/usage-error.js';
import { previewRelation } from '../display/relation.js';
import type { Relation } from '../../relational-api/relation/relation.js';
import { runSql } from '../sql/run.js';
import { expandTemplate, expandText } from '../sql/template.js';
import { isInCatalog } from '../sql/variables.js';
import type { Magic } from './magic.js';
import { readSqlHeader, SQL_OPTIONS, type SqlHeader } from './sql-header.js';

export const sqlCell: Magic = {
  name: '%%sql',
  usage: '%%sql [name <<] [--save name [--no-execute]] [--file path]',
  description: `Runs the cell as SQL. {{name}} stands for a variable's text.
name <<       keeps the query in a variable, as a relation that runs when it is read
--save name   does the same, and shows its rows unless --no-execute is given
--file path   takes the SQL from a file`,
  words: Object.keys(SQL_OPTIONS),
  run: (notebook, { text, lineEnd, isAssigned }) => runSqlCell(notebook, text, lineEnd, isAssigned),
};

export const sqlLine: Magic = {
  ...sqlCell,
  name: '%sql',
  usage: '%sql query',
  description: 'The same on one line. In TypeScript, "const name = %sql query" gives the relation.',
};

const URL = /^\s*([a-z][\w+]*):\/\/(\S*)\s*$/i;
const VARIABLE = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;

export async function runSqlCell(
  notebook: Notebook,
  text: string,
  lineEnd: number,
  isAssigned = false,
): Promise<Answer> {
  const { variables } = notebook;
  const header = readSqlHeader(text, lineEnd);
  const { target, save, noExecute } = header;
  const names = [target, save].filter((name) => name !== undefined);
  if (noExecute && names.length === 0) throw new UsageError(`${noExecute} needs --save and a name`);
  if (save !== undefined && !VARIABLE.test(save))
    throw new UsageError(`--save needs a variable's name, which "${save}" is not`);
  checkSaved(notebook, header.with?.split(',') ?? []);
  if (isMemoryUrl(header.sql)) return {};

  const answer = await runSql(
    notebook,
    expandTemplate(sqlOf(notebook, header), variables),
    isAssigned || names.length > 0,
  );
  if (names.length === 0) return answer;
  const relation = answer.value as Relation | undefined;
  if (!relation) throw new UsageError(`There is no query to keep as ${names[0]}`);
  const bundle = save && !noExecute && !isAssigned ? previewRelation(relation, notebook.settings).bundle : undefined;
  for (const name of names) {
    variables.set(name, relation);
    if (isInCatalog(notebook.db, name)) {
      notebook.execution.write('stderr', `Warning: in SQL, the table or view ${name} hides this variable\n`);
    }
  }
  return bundle || isAssigned ? { value: relation, bundle } : {};
}

/** JupySQL's `--with` lists the saved queries that are used. Here they are found without it. */
export function checkSaved(notebook: Notebook, names: readonly string[]): void {
  const unknown = names.find((name) => !notebook.tableVariable(name));
  if (unknown !== undefined)
    throw new UsageError(`--with names "${unknown}", but no query has been saved under that name`);
}

function sqlOf(notebook: Notebook, { sql, file }: SqlHeader): string {
  if (file === undefined) return sql;
  if (sql.trim() !== '') throw new UsageError('Give SQL or --file, not both');
  const path = expandText(file, notebook.variables);
  try {
    return readFileSync(path, 'utf8').replace(/^\ufeff/, '');
  } catch (error) {
    throw new UsageError(`--file cannot read ${path}: ${(error as Error).message}`);
  }
}

/** A JupySQL notebook connects first. A database in memory is what the kernel already has. */
function isMemoryUrl(text: string): boolean {
  const [, scheme, path] = URL.exec(text) ?? [];
  if (scheme === undefined) return false;
  if (['duckdb', 'smew'].includes(scheme) && ['', '/', '/:memory:'].includes(path)) return true;
  throw new UsageError(
    "SQL cells run on the connection in db. To use a database file, run ATTACH 'file.smew' and USE, or db = connect('file.smew')",
  );
}
