import { continuations, type Token, tokenize } from '../../engine/sql/parse.js';
import { isDotCommand } from '../input/script.js';
import type { Element } from '../output/theme.js';

/** Telling a keyword from a name takes a parse for each word, which a long text cannot afford at every key. */
const MOST_PARSED_TOKENS = 400;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/** The element of each UTF-16 unit of the input. The bracket at the cursor and its partner stand out. */
export function highlight(text: string, cursor: number | undefined): (Element | undefined)[] {
  const elements = Array.from<Element | undefined>({ length: text.length });
  if (isDotCommand(text)) return elements.fill('keyword', 0, /^\s*\S*/.exec(text)?.[0].length);
  const tokens = tokenize(text, { tolerant: true, comments: true });
  const open: Token[] = [];
  for (const [index, token] of tokens.entries()) {
    elements.fill(elementOf(text, tokens, index), token.start, token.end);
    if (token.key in CLOSERS) open.push(token);
    const opener = CLOSERS[open.at(-1)?.key ?? ''] === token.key ? open.pop() : undefined;
    if (opener && (cursor === token.end || cursor === token.start || cursor === opener.start)) {
      elements[opener.start] = elements[token.start] = 'bracket';
    }
  }
  return elements;
}

function elementOf(text: string, tokens: readonly Token[], index: number): Element | undefined {
  const token = tokens[index];
  switch (token.kind) {
    case 'string':
      return 'string_constant';
    case 'number':
      return 'numeric_constant';
    case 'comment':
      return 'comment';
    case 'invalid':
      return 'error';
    case 'keyword':
      if (tokens[index - 1]?.key === '.') return undefined;
      // A word such as `name` or `year` is a keyword only where the grammar looks for it.
      if (token.category !== 'unreserved' || tokens.length > MOST_PARSED_TOKENS) return 'keyword';
      return continuations(text.slice(0, token.start)).keywords.includes(token.key.toUpperCase())
        ? 'keyword'
        : undefined;
    default:
      return undefined;
  }
}
