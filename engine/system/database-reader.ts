import { sameName, type TableEntry } from '../catalog/entry.js';
import type { Catalog } from '../catalog/snapshot.js';
import { notImplemented, SmewError } from '../errors/error.js';
import { didYouMean } from '../errors/suggest.js';
import type { FileReader } from '../formats/format.js';
import { VARCHAR } from '../types/logical-type.js';
import { systemOf } from './context.js';

/** The endings by which `FROM 'file'` knows a database. */
export const DATABASE_FILE = /\.(smew|db|duckdb|ddb)$/i;

export const databaseReader: FileReader = {
  name: 'read_smew',
  aliases: ['read_duckdb'],
  description: 'Reads one table of Smew database files, without attaching them.',
  example: "read_smew('pets.smew', table_name = 'pets')",
  options: { schema_name: VARCHAR, table_name: VARCHAR },
  prepare({ options, session }) {
    const [schema, name] = [options.text('schema_name'), options.text('table_name')];
    return (file) => {
      if (file.remote || file.bytes) throw notImplemented('Reading a database that is not a plain local file');
      return systemOf(session).readFileTable(file.name, (catalog) => chooseTable(catalog, file.name, schema, name));
    };
  },
};

function chooseTable(catalog: Catalog, path: string, schema: string | undefined, name: string | undefined): TableEntry {
  const all = catalog.ofKind('table');
  const found = all.filter(
    (table) => sameName(table.schema, schema ?? table.schema) && sameName(table.name, name ?? table.name),
  );
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const some = found.slice(0, 5).map((table) => `${table.schema}.${table.name}`);
    throw new SmewError(
      'Binder',
      `"${path}" has several tables, such as ${some.join(', ')}. Choose one with table_name and schema_name`,
    );
  }
  const wanted = `${name === undefined ? '' : ` named "${name}"`}${schema === undefined ? '' : ` in the schema "${schema}"`}`;
  throw new SmewError(
    'Binder',
    `"${path}" has no table${wanted}${didYouMean(
      name ?? '',
      all.map((table) => table.name),
    )}`,
  );
}
