import type { MacroEntry } from '../catalog/entry.js';
import type { FunctionRecord, Signature, TableSignature } from '../functions/record.js';
import { builtins } from '../functions/registry.js';
import { patternToString } from '../functions/resolve-pattern.js';
import type * as ast from '../sql/ast/index.js';
import { parseStatements } from '../sql/parse.js';
import { printExpression, printQuery, printTypeName } from '../sql/print.js';

import { entriesOf, listing, type ListingRow, placeOf, SYSTEM_PLACE } from './listing.js';

function signatureRow(signature: Signature | TableSignature): ListingRow {
  const parameters = { ...signature.parameters, ...('options' in signature ? signature.options : {}) };
  return {
    return_type: 'returns' in signature ? patternToString(signature.returns) : null,
    parameters: Object.keys(parameters),
    parameter_types: Object.values(parameters).map(patternToString),
    varargs: signature.rest && patternToString(signature.rest),
  };
}

function overloadRow(overload: ast.MacroOverload): ListingRow {
  return {
    function_type: overload.kind === 'table' ? 'table_macro' : 'macro',
    parameters: overload.parameters.map(({ name }) => name),
    parameter_types: overload.parameters.map(({ type }) => (type ? printTypeName(type) : null)),
    macro_definition: overload.kind === 'table' ? printQuery(overload.body) : printExpression(overload.body),
  };
}

function overloadRows(record: FunctionRecord): ListingRow[] {
  if ('definition' in record) {
    const [{ statement }] = parseStatements(`CREATE MACRO m ${record.definition}`);
    return statement.kind === 'createMacro' ? statement.overloads.map(overloadRow) : [];
  }
  const volatile = record.kind === 'scalar' && record.volatile === true;
  const effects =
    record.kind === 'table' ? {} : { has_side_effects: volatile, stability: volatile ? 'VOLATILE' : 'CONSISTENT' };
  return record.signatures.map((signature) => ({ function_type: record.kind, ...effects, ...signatureRow(signature) }));
}

function recordRows(record: FunctionRecord, category?: string): ListingRow[] {
  const overloads = overloadRows(record);
  return [record.name, ...(record.aliases ?? [])].flatMap((name) =>
    overloads.map((overload) => ({
      ...SYSTEM_PLACE,
      ...overload,
      database_oid: '0',
      function_name: name,
      alias_of: name === record.name ? null : record.name,
      description: record.description,
      internal: category !== undefined,
      examples: record.example ? [record.example] : [],
      categories: category === undefined ? [] : [category.toLowerCase()],
    })),
  );
}

let builtInRows: readonly ListingRow[] | undefined;

export const functionListing = listing({
  name: 'duckdb_functions',
  description: 'Lists every overload of every function and macro.',
  columns: `database_name, database_oid, schema_name, function_name, alias_of, function_type, description, comment,
    tags TEXT_MAP, return_type, parameters VARCHAR[], parameter_types VARCHAR[], varargs, macro_definition,
    has_side_effects BOOLEAN, internal BOOLEAN, function_oid BIGINT, examples VARCHAR[], stability, categories VARCHAR[]`,
  rows(session) {
    builtInRows ??= builtins.families.flatMap(({ title, functions }) =>
      functions.flatMap((record) => recordRows(record, title)),
    );
    const macros = [...entriesOf(session, 'macro'), ...entriesOf(session, 'tableMacro')].flatMap((located) => {
      const { id, name, overloads }: MacroEntry = located.entry;
      const common = {
        ...placeOf(session, located),
        database_oid: String(located.database.id),
        examples: [],
        categories: [],
      };
      return overloads.map((overload) => ({
        ...common,
        ...overloadRow(overload),
        function_name: name,
        function_oid: id,
      }));
    });
    return [...macros, ...builtInRows, ...session.facts.userFunctions.flatMap((record) => recordRows(record))];
  },
});
