import { type JsonNode, JsonObject, JsonReal } from './node.js';

const NEEDS_ESCAPE = /["\\\u0000-\u001f]/;
const ESCAPE = /\\(?:u([\da-f]{4})|.)/g;
const INDENT = '    ';

export function printString(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(ESCAPE, (escape, hex?: string) => (hex ? `\\u${hex.toUpperCase()}` : escape));
}

/** The shortest text that reads back as this double, and never as an integer. */
export function printReal(value: number): string {
  if (Object.is(value, -0)) return '-0.0';
  const text = String(value);
  return Number.isInteger(value) && Math.abs(value) < 1e21 ? `${text}.0` : text.replace('e+', 'e');
}

export function commaSeparated<Item>(items: readonly Item[], print: (item: Item, index: number) => string): string {
  let text = '';
  for (let i = 0; i < items.length; i++) text += i === 0 ? print(items[i], i) : `,${print(items[i], i)}`;
  return text;
}

/** The text of a node, without white space. */
export function printJson(node: JsonNode): string {
  if (typeof node === 'string') return printString(node);
  if (typeof node !== 'object' || node === null) return String(node);
  if (node instanceof JsonReal) return node.verbatim ?? printReal(node.value);
  if (Array.isArray(node)) return `[${commaSeparated(node, printJson)}]`;
  return `{${commaSeparated(node.keys, (key, i) => `${printString(key)}:${printJson(node.values[i])}`)}}`;
}

/** A string's own text; the JSON of anything else. */
export function printUnquoted(node: JsonNode): string {
  return typeof node === 'string' ? node : printJson(node);
}

/** The text of a node, with each member and element on a line of its own. */
export function printIndented(node: JsonNode, margin = ''): string {
  const inner = margin + INDENT;
  if (Array.isArray(node) && node.length > 0) {
    return `[\n${node.map((element) => inner + printIndented(element, inner)).join(',\n')}\n${margin}]`;
  }
  if (node instanceof JsonObject && node.keys.length > 0) {
    const members = node.keys.map((key, i) => `${inner}${printString(key)}: ${printIndented(node.values[i], inner)}`);
    return `{\n${members.join(',\n')}\n${margin}}`;
  }
  return printJson(node);
}
