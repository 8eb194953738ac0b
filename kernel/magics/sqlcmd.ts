import { Relation } from '../../relational-api/relation/relation.js';
import type { Notebook } from '../cells/notebook.js';
import { Arguments } from './arguments.js';
import type { Magic } from './magic.js';

const OF_TABLE = ['--table', '--schema'];
const OPTIONS = { tables: ['--schema'], columns: OF_TABLE, profile: OF_TABLE, snippets: [] };

const COMMANDS: Record<keyof typeof OPTIONS, (notebook: Notebook, given: Arguments) => unknown> = {
  tables(notebook, given) {
    const schema = given.value('--schema') ?? null;
    const variables = schema === null ? notebook.tableVariableNames().filter((name) => name !== '_') : [];
    return notebook.db.sql`
      SELECT table_name AS name, if(table_type = 'VIEW', 'view', 'table') AS kind, table_catalog AS database, table_schema AS schema
      FROM information_schema.tables
      WHERE lower(table_schema) = lower(coalesce(${schema}::VARCHAR, table_schema))
      UNION ALL SELECT unnest(${variables}::VARCHAR[]), 'variable', NULL, NULL
      ORDER BY database, schema, name`;
  },
  columns: ({ db }, given) => db.sql`DESCRIBE FROM ${given.table()}`,
  profile: (_, given) => given.table().describe(),
  snippets({ db, variables }) {
    const names = variables.names().filter((name) => name !== '_' && variables.get(name) instanceof Relation);
    return db.sql`SELECT unnest(${names.sort()}::VARCHAR[]) AS name`;
  },
};

export const sqlcmd: Magic = {
  name: '%sqlcmd',
  usage: '%sqlcmd tables | columns --table name | profile --table name | snippets   [--schema name]',
  description:
    "Lists the tables and the variables that hold data; lists a table's columns; sums them up; lists the saved queries.",
  words: [...Object.keys(OPTIONS), ...OF_TABLE],
  run(notebook, { text }) {
    const given = new Arguments(notebook, '%sqlcmd', text, OPTIONS, { '-t': '--table', '-s': '--schema' });
    return { value: COMMANDS[given.command as keyof typeof OPTIONS](notebook, given) };
  },
};
