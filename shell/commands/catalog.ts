import { escapeControls, textWidth } from '../../engine/host/text-width.js';
import { tokenize } from '../../engine/sql/parse.js';
import { quoteString } from '../../engine/sql/printer/quote.js';
import type { Client } from '../client.js';
import { type Card, drawCards } from '../output/cards.js';
import { atMostOne, type DotCommand, takeOptions } from './command.js';

const RELATIONS = `(
  SELECT database_name, schema_name, table_name, table_oid AS oid, estimated_size, sql FROM duckdb_tables()
  UNION ALL SELECT database_name, schema_name, view_name, view_oid, NULL, sql FROM duckdb_views() WHERE NOT internal)`;

export const catalogCommands: readonly DotCommand[] = [
  {
    name: 'tables',
    usage: '[PATTERN]',
    description: 'Show tables and views, with their columns',
    details: ['PATTERN is as for LIKE, and may name a schema: sales%, archive.%'],
    takes: [0, 1],
    completes: 'table',
    run: (client, [pattern]) => showTables(client, pattern),
  },
  {
    name: 'schema',
    usage: '[--indent] [PATTERN]',
    description: 'Show CREATE statements',
    details: ['--indent puts each column of a table on its own line'],
    takes: [0, 2],
    completes: 'table',
    async run({ database, output }, words) {
      const { options, operands } = takeOptions(words, ['indent']);
      const rows = database.ask(`
        SELECT sql FROM (FROM ${RELATIONS} UNION ALL BY NAME SELECT *, index_oid AS oid FROM duckdb_indexes())
        WHERE ${matches(atMostOne(operands))} ORDER BY oid ASC`);
      for (const [sql] of rows) await output.print(options.has('indent') ? indented(sql) : sql);
    },
  },
  {
    name: 'indexes',
    aliases: ['indices'],
    usage: '[PATTERN]',
    description: 'List the indexes of tables',
    takes: [0, 1],
    completes: 'table',
    async run({ database, output }, [pattern]) {
      const rows = database.ask(`SELECT index_name FROM duckdb_indexes() WHERE ${matches(pattern)} ORDER BY 1 ASC`);
      for (const [name] of rows) await output.print(name);
    },
  },
  {
    name: 'databases',
    description: 'List the attached databases and their files',
    async run({ database, output }) {
      const rows = database.ask(
        'SELECT database_name, path, readonly FROM duckdb_databases() WHERE NOT internal ORDER BY 1 ASC',
      );
      for (const [name, path, readOnly] of rows)
        await output.print(`${name}: ${path || '(memory)'}${readOnly === 'true' ? ' (read-only)' : ''}`);
    },
  },
];

function matches(pattern = '%'): string {
  const names = [
    'table_name',
    "schema_name || '.' || table_name",
    "database_name || '.' || table_name",
    "database_name || '.' || schema_name || '.' || table_name",
  ];
  return (pattern.includes('.') ? names : names.slice(0, 1))
    .map((name) => `${name} ILIKE ${quoteString(pattern)}`)
    .join(' OR ');
}

async function showTables({ database, output, settings }: Client, pattern: string | undefined): Promise<void> {
  const rows = database.ask(`
    WITH keys AS (SELECT table_oid, unnest(constraint_column_names) AS name FROM duckdb_constraints() WHERE constraint_type = 'PRIMARY KEY')
    SELECT r.database_name || '.' || r.schema_name, r.table_name, estimated_size, column_name, data_type, keys.name
    FROM (FROM ${RELATIONS} WHERE ${matches(pattern)}) r
    JOIN duckdb_columns() c ON c.table_oid = r.oid
    LEFT JOIN keys ON keys.table_oid = r.oid AND keys.name = column_name
    ORDER BY 1 ASC, 2 ASC, column_index ASC`);
  const width = settings.maxWidth || output.width;
  for (const [place, tables] of grouped(rows)) {
    const cards = Array.from(grouped(tables), ([title, columns]): Card => {
      const [[count]] = columns;
      const entries = columns.map(([, name, type, key]) => ({ name, type, isKey: key !== '' }));
      return { title, entries, footer: count === '' ? 'view' : `${count} ${count === '1' ? 'row' : 'rows'}` };
    });
    const label = `── ${escapeControls(place)} `;
    const heading = output.paint(label + '─'.repeat(Math.max(0, width - textWidth(label))), 'database_name');
    await output.write(`${[heading, ...drawCards(cards, width, output.paint)].join('\n')}\n`);
  }
}

/** The rest of each row, by its first value. */
function grouped(rows: readonly string[][]): Map<string, string[][]> {
  const groups = new Map<string, string[][]>();
  for (const [key, ...rest] of rows) {
    const group = groups.get(key) ?? [];
    group.push(rest);
    groups.set(key, group);
  }
  return groups;
}

function indented(sql: string): string {
  if (!/^CREATE (?:TEMP )?TABLE/.test(sql)) return sql;
  let [text, position, depth] = ['', 0, 0];
  for (const { key, start, end } of tokenize(sql)) {
    if (key === '(' || key === '[' || key === '{') depth++;
    if (depth === 1 && ['(', ',', ')'].includes(key)) {
      text += sql.slice(position, start).trim() + (key === ')' ? '\n)' : `${key}\n  `);
      position = end;
    }
    if (key === ')' || key === ']' || key === '}') depth--;
  }
  return text + sql.slice(position);
}
