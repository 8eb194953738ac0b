import { castFunction } from '../../casts/cast.js';
import { SmewError } from '../../errors/error.js';
import { BIGINT, DATE, type Field, type LogicalType, TIMESTAMP, VARCHAR } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import type { ReadCall } from '../format.js';
import { optionError } from '../options.js';

/** A column whose value is the same throughout each file. */
export interface FileConstant extends Field {
  /** By file. */
  readonly values: readonly Value[];
}

export const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';

/** Text as part of a folder's name. Nothing is left that could separate a path. */
export function escapePartition(text: string): string {
  const escape = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  // Unless its first letter is escaped, such text would be read back as NULL.
  if (textOf(text) === null) return escape(text) + text.slice(1);
  return encodeURIComponent(text).replace(/[!'()*]/g, escape);
}

function unescapePartition(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The `key=value` folders of a path. Of two with one key, the outer counts. */
function partitionsOf(path: string): Map<string, string> {
  const partitions = new Map<string, string>();
  for (const folder of path.split(/[/\\]/).slice(0, -1)) {
    const [, key, value] = /^([^=?\n]+)=([^=?\n]*)$/.exec(folder) ?? [];
    if (key && !partitions.has(unescapePartition(key))) partitions.set(unescapePartition(key), value);
  }
  return partitions;
}

/** The columns that the files' folders give, in order of name. */
export function hiveColumns({ files, options, session }: ReadCall): FileConstant[] {
  const declared = options.entries('hive_types');
  const wanted = options.flag('hive_partitioning') ?? (declared && true);
  if (wanted === false && declared) throw optionError('hive_types cannot be used when hive_partitioning is off');
  if (wanted === false) return [];
  const partitions = files.map((file) => partitionsOf(file.name));
  const keys = [...partitions[0].keys()].sort();
  const odd = partitions.findIndex((each) => each.size !== keys.length || keys.some((key) => !each.has(key)));
  if (odd >= 0 && !wanted) return [];
  if (odd >= 0) throw optionError(`"${files[0].name}" and "${files[odd].name}" have different Hive partitions`);

  const types = new Map(declared?.map(([key, type]) => [key.toLowerCase(), session.resolveType(type)]));
  const unknown = [...types.keys()].find((name) => !keys.some((key) => key.toLowerCase() === name));
  if (unknown) throw new SmewError('InvalidInput', `hive_types names "${unknown}", which is not a partition`);
  const detects = options.flag('hive_types_autocast') ?? true;
  return keys.map((name) => {
    const texts = partitions.map((each) => textOf(each.get(name) as string));
    const type = types.get(name.toLowerCase()) ?? (detects ? detectType(texts) : VARCHAR);
    const cast = castFunction(VARCHAR, type, { timeZone: session.timeZone });
    const isNull = (text: string | null): boolean => text === null || (text === '' && type.id !== 'VARCHAR');
    return { name, type, values: texts.map((text) => (isNull(text) ? null : cast(text))) };
  });
}

function textOf(raw: string): string | null {
  return raw === NULL_PARTITION || raw.toUpperCase() === 'NULL' ? null : unescapePartition(raw);
}

const DETECTED: readonly [LogicalType, RegExp][] = [
  [DATE, /^\d{4,}-\d\d?-\d\d?$/],
  [TIMESTAMP, /^\d{4,}-\d\d?-\d\d?([ T][\d:]+(\.\d{1,6})?)?$/],
  [BIGINT, /^(0|-?[1-9]\d*)$/],
];

function detectType(texts: readonly (string | null)[]): LogicalType {
  const present = [...new Set(texts)].filter((text) => text !== null);
  const found = DETECTED.find(([type, form]) => {
    const cast = castFunction(VARCHAR, type, { lenient: true });
    return present.length > 0 && present.every((text) => form.test(text) && cast(text) !== null);
  });
  return found?.[0] ?? VARCHAR;
}
