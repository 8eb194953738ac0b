// The option `schema`, with which table formats pick a file's columns by field id and fill in those that it lacks.
import { castValue } from '../../casts/cast.js';
import { fieldIndex } from '../../types/traits.js';
import { type Field, sameType } from '../../types/logical-type.js';
import type { MapEntry, Value } from '../../types/value.js';
import type { TableSource } from '../../vector/source.js';
import type { ReadCall } from '../format.js';
import { indexOfName } from '../multi-file/columns.js';
import { joinScans, type Origin } from '../multi-file/scan.js';
import { optionError } from '../options.js';
import type { ParquetSource } from './source.js';

interface GivenColumn extends Field {
  /** A field id, or the name in the file. */
  readonly key: Value;
  readonly defaultValue: Value;
}

export function givenSchema({ options, session }: ReadCall): GivenColumn[] | undefined {
  const given = options.value('schema');
  if (!given) return undefined;
  if (options.flag('union_by_name') || options.flag('hive_partitioning'))
    throw optionError('The option schema cannot go with union_by_name or hive_partitioning');
  const fields = given.type.id === 'MAP' && given.type.value.id === 'STRUCT' ? given.type.value.fields : [];
  const [nameAt, typeAt, defaultAt] = ['name', 'type', 'default_value'].map((name) => fieldIndex(fields, name));
  const misshapen = optionError("The option schema takes MAP {1: {name: 'a', type: 'INTEGER', default_value: NULL}}");
  if (fields.length !== 3 || defaultAt < 0 || (given.value as MapEntry[]).length === 0) throw misshapen;
  return (given.value as MapEntry[]).map(([key, description]) => {
    const parts = (description ?? []) as readonly Value[];
    const [name, typeName] = [parts[nameAt], parts[typeAt]];
    if (typeof name !== 'string' || typeof typeName !== 'string') throw misshapen;
    const type = session.resolveType(typeName);
    const defaultValue = castValue({ type: fields[defaultAt].type, value: parts[defaultAt] }, type, {
      timeZone: session.timeZone,
    });
    return { key, name, type, defaultValue };
  });
}

export function withSchema(source: ParquetSource, schema: readonly GivenColumn[], timeZone: string): TableSource {
  const { fieldIds } = source;
  const rowNumber = source.columns.slice(fieldIds.length);
  const columns = [...schema.map(({ name, type }) => ({ name, type })), ...rowNumber];
  const positions = schema.map(({ key }) =>
    typeof key === 'string' ? indexOfName(source.columns, key) : fieldIds.indexOf(key as number),
  );
  return {
    name: source.name,
    columns,
    hiddenColumns: source.hiddenColumns,
    estimateRows: () => source.estimateRows(),
    scan(request) {
      const wanted: number[] = [];
      const origins = request.columns.map((column): Origin => {
        const { name, type } = columns[column];
        const position = positions[column] ?? fieldIds.length;
        if (position < 0) return { type, value: schema[column].defaultValue };
        return {
          name,
          vector: wanted.push(position) - 1,
          castTo: sameType(source.columns[position].type, type) ? undefined : type,
        };
      });
      return joinScans(
        [{ fileName: source.name, scan: source.scan({ columns: wanted, ranges: [] }), origins }],
        timeZone,
      );
    },
  };
}
