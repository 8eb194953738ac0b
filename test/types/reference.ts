import { castFunction } from '../../engine/casts/cast.js';
import { formatter } from '../../engine/casts/format.js';
import { SmewError } from '../../engine/errors/error.js';
import { parseTypeName } from '../../engine/sql/parse.js';
import { quoteString } from '../../engine/sql/printer/quote.js';
import { typeFromName } from '../../engine/types/from-name.js';
import { type LogicalType, VARCHAR } from '../../engine/types/logical-type.js';
import { typeToString } from '../../engine/types/name.js';
import type { TypedValue } from '../../engine/types/value.js';
import { openOracle } from '../support/oracle.js';

/** A value as both engines can read it: the name of its type and its text. */
export type Sample = readonly [type: string, text: string];

const { connection } = await openOracle();

export function typeNamed(name: string): LogicalType {
  return typeFromName(parseTypeName(name));
}

export function sqlOf([type, text]: Sample): string {
  return `${quoteString(text)}::${type}`;
}

export function valueOf([name, text]: Sample): TypedValue {
  const type = typeNamed(name);
  return { type, value: castFunction(VARCHAR, type)(text) };
}

/** DuckDB's answer for an expression: `text :: type`, `NULL` or `error`. A NaN's sign does not count. */
export async function expected(expression: string): Promise<string> {
  try {
    const result = await connection.runAndReadAll(`SELECT x::VARCHAR, typeof(x) FROM (SELECT ${expression} AS x)`);
    const [text, type] = result.getRows()[0];
    return text === null ? 'NULL' : `${String(text).replace(/^-nan$/, 'nan')} :: ${String(type)}`;
  } catch {
    return 'error';
  }
}

/** Smew's answer in the same form. */
export function actual(compute: () => TypedValue): string {
  try {
    const { type, value } = compute();
    return value === null ? 'NULL' : `${formatter(type)(value)} :: ${typeToString(type)}`;
  } catch (error) {
    if (error instanceof SmewError && error.kind !== 'Internal') return 'error';
    throw error;
  }
}

/** Describes each expression on which the two engines differ. */
export async function disagreements(cases: readonly (readonly [string, () => TypedValue])[]): Promise<string[]> {
  const found: string[] = [];
  for (const [expression, compute] of cases) {
    const theirs = await expected(expression);
    const ours = actual(compute);
    if (ours !== theirs) found.push(`${expression} gave ${ours}, not ${theirs}`);
  }
  return found;
}
