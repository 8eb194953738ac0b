import { type JsonNode, JsonObject, JsonReal } from '../../json/node.js';
import { type JsonFault, tryParseJson } from '../../json/parse.js';
import { INTEGER_RANGES } from '../../types/integer.js';
import { SAFE_DIGITS } from '../text/plain-values.js';
import { isFaithful, type Reading, type TextParser } from '../text/reading.js';

/** Parses a value, and keeps the text of any number that a double would round. */
export function parseExactly(text: string): JsonNode | JsonFault {
  return tryParseJson(text, (written, value) => isShortAndPlain(written) || isFaithful(written, value));
}

function isShortAndPlain(written: string): boolean {
  return written.length <= SAFE_DIGITS && !/e/i.test(written);
}

/** A number in a form that `textParser` takes. */
export function numberText(node: number | bigint | JsonReal): string {
  return node instanceof JsonReal ? (node.verbatim ?? String(node.value)) : String(node);
}

export interface StringReading {
  readonly reading: Reading;
  readonly parse: TextParser;
}

export interface ShapeRules {
  /** Values at this depth and below stay JSON. */
  readonly mostDepth: number;
  stringReadings(first: string): readonly StringReading[];
}

type Kind = 'null' | 'boolean' | 'number' | 'string' | 'array' | 'object' | 'mixed';

/** An object with more distinct keys than this is a map, whose keys are no longer kept. */
const MOST_KEYS = 10_000;

/** All that the values seen at one place in some documents have in common. */
export class Shape {
  kind: Kind = 'null';
  /** How many values there were, NULL included, and how many were not NULL. */
  count = 0;
  present = 0;
  readonly numbers = { hasReals: false, fitsBigint: true, fitsDouble: true, isPlain: true, whole: 0, scale: 0 };
  strings: readonly StringReading[] | undefined;
  /** Of an array's elements, or of a map's values. */
  element: Shape | undefined;
  readonly members = new Map<string, Shape>();

  add(node: JsonNode, rules: ShapeRules, depth: number): void {
    this.count++;
    if (node === null) return;
    this.present++;
    if (!this.#become(depth >= rules.mostDepth ? 'mixed' : kindOf(node))) return;
    if (typeof node === 'string') {
      const known = (this.strings ??= rules.stringReadings(node));
      if (known.length > 0) this.strings = known.filter(({ parse }) => parse(node) !== undefined);
    } else if (Array.isArray(node)) {
      const element = (this.element ??= new Shape());
      for (const each of node) element.add(each, rules, depth + 1);
    } else if (node instanceof JsonObject) {
      node.keys.forEach((key, i) => this.#member(key).add(node.values[i], rules, depth + 1));
    } else if (typeof node !== 'boolean') this.#addNumber(node);
  }

  /** Takes in what another has seen, and leaves that one as it is. */
  absorb(other: Shape): this {
    this.count += other.count;
    this.present += other.present;
    if (other.kind === 'null' || !this.#become(other.kind)) return this;
    const { numbers } = this;
    numbers.hasReals ||= other.numbers.hasReals;
    for (const key of ['fitsBigint', 'fitsDouble', 'isPlain'] as const) numbers[key] &&= other.numbers[key];
    for (const key of ['whole', 'scale'] as const) numbers[key] = Math.max(numbers[key], other.numbers[key]);
    const theirs = new Set(other.strings?.map(({ reading }) => JSON.stringify(reading)));
    this.strings = this.strings?.filter(({ reading }) => theirs.has(JSON.stringify(reading))) ?? other.strings;
    if (other.element) this.#collapse().absorb(other.element);
    for (const [key, member] of other.members) this.#member(key).absorb(member);
    return this;
  }

  /** Says whether the details still matter. */
  #become(kind: Kind): boolean {
    this.kind = this.kind === 'null' || this.kind === kind ? kind : 'mixed';
    return this.kind !== 'mixed';
  }

  #member(key: string): Shape {
    if (this.element || this.members.size > MOST_KEYS) return this.#collapse();
    let member = this.members.get(key);
    if (!member) this.members.set(key, (member = new Shape()));
    return member;
  }

  #collapse(): Shape {
    const element = (this.element ??= new Shape());
    for (const member of this.members.values()) element.absorb(member);
    this.members.clear();
    return element;
  }

  #addNumber(node: number | bigint | JsonReal): void {
    if (typeof node === 'number') return;
    const { numbers } = this;
    const text = numberText(node);
    const [, whole, fraction = ''] = /^-?(\d+)(?:\.(\d+))?$/.exec(text) ?? [];
    const isReal = node instanceof JsonReal && (node.verbatim === undefined || !whole || fraction !== '');
    numbers.hasReals ||= isReal;
    numbers.fitsBigint &&= typeof node === 'bigint' && node <= INTEGER_RANGES.BIGINT.max;
    if (!(node instanceof JsonReal) || node.verbatim) numbers.fitsDouble &&= isFaithful(text, Number(text));
    numbers.isPlain &&= whole !== undefined;
    numbers.whole = Math.max(numbers.whole, whole?.length ?? 0);
    numbers.scale = Math.max(numbers.scale, fraction.length);
  }
}

function kindOf(node: Exclude<JsonNode, null>): Kind {
  if (typeof node === 'string') return 'string';
  if (typeof node === 'boolean') return 'boolean';
  if (Array.isArray(node)) return 'array';
  return node instanceof JsonObject ? 'object' : 'number';
}
