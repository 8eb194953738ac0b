// Splits the text forms of lists, structs and maps into the texts of their parts.

/** The text of one part, without its quotes and escapes; `null` for a bare NULL. */
export type Part = string | null;

const CLOSERS: Readonly<Record<string, string | undefined>> = { '[': ']', '{': '}', '(': ')' };

function isQuote(character: string): boolean {
  return character === '"' || character === "'";
}

function isSpace(character: string): boolean {
  return character === ' ' || (character >= '\t' && character <= '\r');
}

class Splitter {
  readonly #text: string;
  #position = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** Moves past `character` if it comes next, spaces aside. */
  take(character: string): boolean {
    this.#skipSpaces();
    if (this.#text[this.#position] !== character) return false;
    this.#position++;
    return true;
  }

  atEnd(): boolean {
    this.#skipSpaces();
    return this.#position === this.#text.length;
  }

  /** The trimmed text up to one of `stops` outside quotes and (if `nests`) brackets; `undefined` when none comes. */
  until(stops: string, nests = true): string | undefined {
    const text = this.#text;
    this.#skipSpaces();
    const start = this.#position;
    const open: string[] = [];
    let end = start;
    for (let i = start; i < text.length; i++) {
      const character = text[i];
      if (open.length === 0 && stops.includes(character)) {
        this.#position = i;
        return text.slice(start, end);
      }
      const closer = nests ? CLOSERS[character] : undefined;
      if (isQuote(character) && text[i - 1] !== '\\') i = closingQuote(text, i);
      else if (closer) open.push(closer);
      else if (character === open.at(-1)) open.pop();
      if (!isSpace(character)) end = i + 1;
    }
    return undefined;
  }

  #skipSpaces(): void {
    while (isSpace(this.#text[this.#position])) this.#position++;
  }
}

function closingQuote(text: string, start: number): number {
  let i = start + 1;
  while (i < text.length && text[i] !== text[start]) i += text[i] === '\\' ? 2 : 1;
  return i;
}

/** Removes quotes and escapes, except within brackets (if `nests`), where they belong to a part further in. */
function unquote(raw: string, nests = true): Part {
  if (raw.length === 4 && raw.toLowerCase() === 'null') return null;
  if (!/["']/.test(raw)) return raw;
  const open: string[] = [];
  let quote: string | undefined;
  let text = '';
  for (let i = 0; i < raw.length; i++) {
    const character = raw[i];
    if (open.length === 0 && character === '\\' && (quote || isQuote(raw[i + 1]))) {
      text += raw.charAt(++i);
    } else if (open.length === 0 && isQuote(character) && (!quote || quote === character)) {
      quote = quote ? undefined : character;
    } else if (open.length > 0 && isQuote(character) && raw[i - 1] !== '\\') {
      const end = closingQuote(raw, i);
      text += raw.slice(i, end + 1);
      i = end;
    } else {
      const closer = nests && !quote ? CLOSERS[character] : undefined;
      if (closer) open.push(closer);
      else if (character === open.at(-1)) open.pop();
      text += character;
    }
  }
  return text;
}

/** Reads `opener item, item closer`; gives `undefined` if the text or an item is malformed. */
function split<Item>(
  text: string,
  opener: string,
  readItem: (splitter: Splitter, stops: string) => Item | undefined,
): Item[] | undefined {
  const splitter = new Splitter(text);
  const closer = CLOSERS[opener] ?? '';
  if (!splitter.take(opener)) return undefined;
  const items: Item[] = [];
  if (!splitter.take(closer)) {
    do {
      const item = readItem(splitter, `,${closer}`);
      if (item === undefined) return undefined;
      items.push(item);
    } while (splitter.take(','));
    splitter.take(closer);
  }
  return splitter.atEnd() ? items : undefined;
}

/** The parts of `[a, b]`, or with the opener `(` of `(a, b)`. */
export function splitSequence(text: string, opener: '[' | '('): Part[] | undefined {
  return split(text, opener, (splitter, stops) => {
    const raw = splitter.until(stops);
    return raw === undefined ? undefined : unquote(raw);
  });
}

/** The entries of a struct, `{a: 1}`, or with the separator `=` of a map, `{a=1}`. */
export function splitEntries(text: string, separator: ':' | '='): [key: string, value: Part][] | undefined {
  const keysNest = separator === '=';
  return split(text, '{', (splitter, stops): [string, Part] | undefined => {
    const rawKey = splitter.until(separator, keysNest);
    if (rawKey === undefined || !splitter.take(separator)) return undefined;
    const key = unquote(rawKey, keysNest);
    const raw = splitter.until(stops);
    return key === null || raw === undefined ? undefined : [key, unquote(raw)];
  });
}
