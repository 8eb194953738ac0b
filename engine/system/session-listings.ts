import { castValue } from '../casts/cast.js';
import { hideKeys } from '../errors/secrets.js';
import type { FunctionRecord } from '../functions/record.js';
import { collationNames } from '../functions/text/collation.js';
import { KEYWORDS } from '../sql/parse.js';
import { printStatement } from '../sql/print.js';
import { VARCHAR } from '../types/logical-type.js';
import { typeToString } from '../types/name.js';
import { BUILT_IN_EXTENSIONS } from './extensions.js';
import { listing } from './listing.js';
import { SETTING_DEFINITIONS } from './setting-definitions.js';
import { DIALECT_VERSION } from './session-functions.js';

export const sessionListings: readonly FunctionRecord[] = [
  listing({
    name: 'duckdb_settings',
    description: 'Lists the settings with their current values.',
    columns: 'name, value, description, input_type, scope, aliases VARCHAR[]',
    rows: (session) =>
      SETTING_DEFINITIONS.flatMap(({ name: own, aliases = [], description, type, local }) =>
        [own, ...aliases].map((name) => ({
          name,
          value: castValue(session.setting(own), VARCHAR),
          description,
          input_type: typeToString(type),
          scope: local ? 'LOCAL' : 'GLOBAL',
          aliases: name === own ? aliases : [],
        })),
      ),
  }),
  listing({
    name: 'duckdb_variables',
    description: 'Lists the variables that SET VARIABLE has made in this session.',
    columns: 'name, value, type',
    rows: ({ facts, timeZone }) =>
      [...facts.variables.values()].map((variable) => ({
        name: variable.name,
        value: castValue(variable, VARCHAR, { timeZone }),
        type: typeToString(variable.type),
      })),
  }),
  listing({
    name: 'duckdb_prepared_statements',
    description: 'Lists the statements that PREPARE has made in this session.',
    columns: 'name, statement, parameter_types VARCHAR[], result_types VARCHAR[]',
    rows: ({ facts }) =>
      [...facts.prepared.values()].map(({ name, statement, parameters }) => ({
        name,
        statement: hideKeys(printStatement(statement)),
        parameter_types: parameters.length > 0 ? parameters.map(() => 'UNKNOWN') : null,
      })),
  }),
  listing({
    name: 'duckdb_keywords',
    description: 'Lists the keywords of the dialect.',
    columns: 'keyword_name, keyword_category',
    rows: () => [...KEYWORDS].map(([name, { category }]) => ({ keyword_name: name, keyword_category: category })),
  }),
  listing({
    name: 'duckdb_extensions',
    description: 'Lists the extensions of DuckDB whose features are built in.',
    columns: `extension_name, loaded BOOLEAN, installed BOOLEAN, install_path, description, aliases VARCHAR[],
      extension_version, install_mode, installed_from`,
    rows: () =>
      [...BUILT_IN_EXTENSIONS].map(([name, description]) => ({
        extension_name: name,
        loaded: true,
        installed: true,
        install_path: '(BUILT-IN)',
        description,
        aliases: [],
        install_mode: 'STATICALLY_LINKED',
      })),
  }),
  listing({
    name: 'pragma_collations',
    description: 'Lists the collations.',
    columns: 'collname',
    rows: () => collationNames().map((collname) => ({ collname })),
  }),
  listing({
    name: 'pragma_version',
    description: 'Gives the version of DuckDB whose dialect this engine speaks.',
    columns: 'library_version, source_id, codename',
    rows: () => [{ library_version: DIALECT_VERSION, source_id: 'smew', codename: 'Smew' }],
  }),
];
