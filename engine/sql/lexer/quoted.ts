/** Quoted text, or a comment, read to its end. With a `problem`, `end` is as far as it could be read. */
export interface QuotedText {
  readonly value: string;
  readonly end: number;
  readonly problem?: string;
}

const ESCAPE_STRING_STOP = /['\\]/g;
const ESCAPE = /(?:\\(?:x[\da-fA-F]{1,2}|[0-7]{1,3}))+|\\u([\da-fA-F]{4})|\\U([\da-fA-F]{8})|\\([^])|''/g;
const CONTROL_ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const COMMENT_MARK = /\/\*|\*\//g;

/** Reads `'...'` or `"..."` from its opening quote. A doubled quote stands for one. */
export function readQuoted(sql: string, start: number): QuotedText {
  const quote = sql[start];
  let value = '';
  for (let from = start + 1; ;) {
    const close = sql.indexOf(quote, from);
    if (close < 0) return unterminated(sql, from, quote === '"' ? 'quoted name' : 'string', quote);
    if (sql[close + 1] !== quote) return { value: value + sql.slice(from, close), end: close + 1 };
    value += sql.slice(from, close + 1);
    from = close + 2;
  }
}

/** Reads the `'...'` of `E'...'`, in which a backslash starts an escape. */
export function readEscapeString(sql: string, start: number): QuotedText {
  ESCAPE_STRING_STOP.lastIndex = start + 1;
  while (ESCAPE_STRING_STOP.test(sql)) {
    const end = ESCAPE_STRING_STOP.lastIndex;
    if (sql[end - 1] === '\\' || sql[end] === "'") {
      ESCAPE_STRING_STOP.lastIndex++;
      continue;
    }
    const value = unescape(sql.slice(start + 1, end - 1));
    if (value !== undefined) return { value, end };
    return { value: '', end, problem: 'the escapes in this string do not spell valid Unicode text' };
  }
  return unterminated(sql, start + 1, 'string', "'");
}

function unescape(text: string): string | undefined {
  try {
    const value = text.replace(ESCAPE, (whole, short?: string, long?: string, single?: string) => {
      if (whole === "''") return "'";
      if (single !== undefined) return CONTROL_ESCAPES[single] ?? single;
      const codePoint = short ?? long;
      return codePoint === undefined ? decodeBytes(whole) : String.fromCodePoint(parseInt(codePoint, 16));
    });
    return /\p{Surrogate}/u.test(value) ? undefined : value;
  } catch {
    return undefined;
  }
}

/** A run of `\xC3\251` escapes is UTF-8. */
function decodeBytes(escapes: string): string {
  const parts = escapes.split('\\').slice(1);
  const bytes = Uint8Array.from(parts, (part) => (part[0] === 'x' ? parseInt(part.slice(1), 16) : parseInt(part, 8)));
  return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
}

/** Reads `$tag$...$tag$`, where `delimiter` is `$tag$`. */
export function readDollarString(sql: string, start: number, delimiter: string): QuotedText {
  const from = start + delimiter.length;
  const close = sql.indexOf(delimiter, from);
  if (close < 0) return unterminated(sql, from, 'string', delimiter);
  return { value: sql.slice(from, close), end: close + delimiter.length };
}

/** Block comments nest. */
export function readBlockComment(sql: string, start: number): QuotedText {
  COMMENT_MARK.lastIndex = start;
  let depth = 0;
  for (let mark = COMMENT_MARK.exec(sql); mark; mark = COMMENT_MARK.exec(sql)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return { value: sql.slice(start + 2, mark.index), end: COMMENT_MARK.lastIndex };
  }
  return unterminated(sql, start + 2, 'comment', '*/');
}

function unterminated(sql: string, from: number, what: string, closer: string): QuotedText {
  return { value: sql.slice(from), end: sql.length, problem: `unterminated ${what}: close it with ${closer}` };
}
