import { UsageError } from '../cells/usage-error.js';
import { blankUpTo, endOfLine, leadingMagic } from '../magics/magic.js';
import { readSqlHeader } from '../magics/sql-header.js';
import type { Language } from '../protocol/kernel-info.js';
import { MAGIC_LINE } from '../typescript/compile.js';

/** The part of a cell that holds the cursor. Its text has the cell's offsets, with spaces for whatever comes before. */
export type Region =
  | { readonly kind: Language | 'magicName'; readonly text: string }
  | { readonly kind: 'arguments'; readonly text: string; readonly magic: string };

/** An open template or string that is the SQL argument of a call. */
const OPEN_SQL =
  /\b(?:sql|run|runAsync|prepare)(?:<[^`]*>)?(?:\(\s*)?(`)(?:[^`\\$]|\\.|\$(?!\{)|\$\{[^}]*\})*$|\.(?:sql|run|runAsync|prepare)\(\s*(['"])(?:(?!\2)[^\n])*$/s;

export function regionAt(code: string, cursor: number, language: Language): Region {
  const magic = leadingMagic(code);
  if (/^\s*%%?\w*$/.test(code.slice(0, cursor)) && !(magic && cursor > magic.end))
    return { kind: 'magicName', text: code };
  if (!magic) return language === 'sql' ? sqlRegion(code, 0) : typescriptRegion(code, cursor);
  const { name } = magic;
  const lineEnd = endOfLine(code, magic.end);
  const isWholeCell = name.startsWith('%%');
  if (!isWholeCell && cursor > lineEnd) return regionAt(blankUpTo(code, lineEnd), cursor, language);
  const text = blankUpTo(isWholeCell ? code : code.slice(0, lineEnd), magic.end);
  if (name.endsWith('%time')) return regionAt(text, cursor, language);
  if (name === '%%ts') return typescriptRegion(text, cursor);
  const isAtOption =
    cursor <= lineEnd && /^\s*(?:-\S+\s+(?:\S+\s+)?)*(?:-\S*|(?:--file|-f)\s+\S*)$/.test(text.slice(0, cursor));
  return name.endsWith('%sql') && !isAtOption ? sqlRegion(text, lineEnd) : { kind: 'arguments', text, magic: name };
}

function sqlRegion(text: string, lineEnd: number): Region {
  try {
    return { kind: 'sql', text: readSqlHeader(text, lineEnd).sql };
  } catch (error) {
    if (error instanceof UsageError) return { kind: 'sql', text: blankUpTo(text, lineEnd) };
    throw error;
  }
}

function typescriptRegion(text: string, cursor: number): Region {
  const before = text.slice(0, cursor);
  const open = OPEN_SQL.exec(before);
  const quote = open?.[1] ?? open?.[2];
  // A backtick with an odd number before it closes a template.
  if (open && quote && before.slice(0, open.index).split('`').length % 2 === 1) {
    const closing = text.indexOf(quote, cursor);
    const sql = blankUpTo(text.slice(0, closing < 0 ? undefined : closing), text.indexOf(quote, open.index) + 1);
    // `${pets}` reads as the name within it, which is what it most often is.
    return {
      kind: 'sql',
      text: sql.replace(/\$\{([^}]*)\}/g, (_, inner: string) => `  ${inner.replace(/\W/g, '_')} `),
    };
  }
  const lineStart = before.lastIndexOf('\n') + 1;
  const line = text.slice(lineStart, endOfLine(text, cursor));
  const assignment = MAGIC_LINE.exec(line)?.[1];
  if (assignment === undefined || cursor <= lineStart + assignment.length) return { kind: 'typescript', text };
  return regionAt(
    blankUpTo(text.slice(0, lineStart + line.length), lineStart + assignment.length),
    cursor,
    'typescript',
  );
}
