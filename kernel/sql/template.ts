import { didYouMean } from '../../engine/errors/suggest.js';
import { describeKind } from '../../engine/host/value-kind.js';
import { tokenize } from '../../engine/sql/parse.js';
import { alwaysQuoteName, quoteString } from '../../engine/sql/printer/quote.js';
import type { Variables } from '../cells/variables.js';
import { UsageError } from '../cells/usage-error.js';

const PLACEHOLDER = /\{\{\s*([\p{L}_$][\p{L}\p{N}_$]*(?:\.[\p{L}\p{N}_$]+)*)\s*\}\}/gu;

/**
 * Replaces `{{name}}` with a variable's text, as JupySQL does. Between quotes the text stays inside them, whatever it
 * holds; anywhere else it is SQL.
 */
export function expandTemplate(sql: string, variables: Variables): string {
  if (!sql.includes('{{')) return sql;
  // Two minus signs in a row would start a comment.
  const fill = (code: string): string => expandText(code.replaceAll('-{{', '- {{'), variables);
  let expanded = '';
  let position = 0;
  for (const { kind, value, start, end, problem } of tokenize(sql, { tolerant: true, comments: true })) {
    if (kind !== 'string' && kind !== 'quotedName' && kind !== 'comment') continue;
    const filled = kind === 'comment' || problem ? value : expandText(value, variables);
    const quote = kind === 'string' ? quoteString : alwaysQuoteName;
    expanded += fill(sql.slice(position, start)) + (filled === value ? sql.slice(start, end) : quote(filled));
    position = end;
  }
  return expanded + fill(sql.slice(position));
}

/** The same for text that is not SQL. */
export function expandText(text: string, variables: Variables): string {
  return text.replace(PLACEHOLDER, (_, path: string) => textOf(path, variables));
}

function textOf(path: string, variables: Variables): string {
  const [name, ...keys] = path.split('.');
  if (!variables.has(name)) throw new UsageError(`{{${path}}} names no variable${didYouMean(name, variables.names())}`);
  const value = keys.reduce((owner, key) => (owner as Record<string, unknown> | undefined)?.[key], variables.get(name));
  if (value === null) return 'NULL';
  if (value instanceof Date) return value.toISOString();
  if (['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return String(value);
  throw new UsageError(
    `{{${path}}} is ${describeKind(value)}, which has no text. Write $${name} for a value, or ${name} for a table`,
  );
}
