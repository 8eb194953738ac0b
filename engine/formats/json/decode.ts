import { castFunction } from '../../casts/cast.js';
import { SmewError } from '../../errors/error.js';
import { type CasterOf, type Decoder, jsonDecoder } from '../../json/decode.js';
import { type JsonNode, JsonObject, JsonReal } from '../../json/node.js';
import { abridge } from '../../json/parse.js';
import { printJson } from '../../json/print.js';
import type { LogicalType } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import type { Value } from '../../types/value.js';
import { formatFor, type GivenFormats } from '../text/options.js';
import { textParser } from '../text/reading.js';
import type { Layout, Member } from './layout.js';
import { numberText } from './shape.js';

export interface DecodeRules extends GivenFormats {
  readonly timeZone: string;
  /** What does not convert to a declared type is NULL, and of two equal keys the first counts. */
  readonly ignoresErrors: boolean;
}

function misfit(node: JsonNode, type: LogicalType): never {
  throw new SmewError('InvalidInput', `${abridge(printJson(node))} does not fit the type ${typeToString(type)}`);
}

export function duplicateKey(key: string): SmewError {
  return new SmewError('InvalidInput', `an object has the key "${key}" twice`);
}

export function layoutDecoder(layout: Layout, rules: DecodeRules): Decoder {
  const decode = presentDecoder(layout, rules);
  return (node) =>
    node === null ? null : (decode(node) ?? (layout.kind === 'declared' ? null : misfit(node, layout.type)));
}

/** It gives `undefined` for a node that does not fit. */
function presentDecoder(layout: Layout, rules: DecodeRules): (node: JsonNode) => Value | undefined {
  switch (layout.kind) {
    case 'null':
      return () => undefined;
    case 'boolean':
      return (node) => (typeof node === 'boolean' ? node : undefined);
    case 'number':
      return numberDecoder(layout, rules);
    case 'string': {
      const parse = layout.type.id === 'VARCHAR' ? String : textParser(layout.reading, rules.timeZone);
      return (node) => (typeof node === 'string' ? parse(node) : undefined);
    }
    case 'list': {
      const element = layoutDecoder(layout.element, rules);
      return (node) => (Array.isArray(node) ? node.map(element) : undefined);
    }
    case 'map':
      return mapDecoder(layoutDecoder(layout.element, rules), rules);
    case 'struct':
      return structDecoder(layout.members, rules);
    case 'declared': {
      const lenient = rules.ignoresErrors;
      return jsonDecoder(layout.type, {
        casterOf: casterOf(rules),
        lenient,
        allowMissingKeys: true,
        allowUnknownKeys: true,
      });
    }
    default:
      return printJson;
  }
}

function numberDecoder({ type }: Layout, { timeZone }: DecodeRules): (node: JsonNode) => Value | undefined {
  const parse = textParser({ type, isDetected: true }, timeZone);
  return (node) => {
    if (typeof node === 'number' && type.id !== 'DECIMAL' && Math.abs(node) < 1e15) return node;
    if (node instanceof JsonReal && node.verbatim === undefined && type.id !== 'DECIMAL') {
      return type.id === 'DOUBLE' ? node.value : undefined;
    }
    const isNumber = typeof node === 'number' || typeof node === 'bigint' || node instanceof JsonReal;
    return isNumber ? parse(numberText(node)) : undefined;
  };
}

function mapDecoder(decodeValue: Decoder, { ignoresErrors }: DecodeRules): (node: JsonNode) => Value | undefined {
  return (node) => {
    if (!(node instanceof JsonObject)) return undefined;
    const entries = new Map<string, Value>();
    for (const [i, key] of node.keys.entries()) {
      if (!entries.has(key)) entries.set(key, decodeValue(node.values[i]));
      else if (!ignoresErrors) throw duplicateKey(key);
    }
    return [...entries];
  };
}

function structDecoder(members: readonly Member[], rules: DecodeRules): (node: JsonNode) => Value | undefined {
  const decoders = members.map(({ layout }) => layoutDecoder(layout, rules));
  const positions = new Map(members.map(({ key }, i) => [key, i]));
  return (node) => {
    if (!(node instanceof JsonObject)) return undefined;
    const fields: Value[] = members.map(() => null);
    for (let i = 0; i < node.keys.length; i++) {
      const key = node.keys[i];
      const position = members[i]?.key === key ? i : positions.get(key);
      if (position === undefined) return undefined;
      if (fields[position] === null) fields[position] = decoders[position](node.values[i]);
      else if (!rules.ignoresErrors) throw duplicateKey(key);
    }
    return fields;
  };
}

function casterOf(rules: DecodeRules): CasterOf {
  return (from, to) => {
    const format = from.id === 'VARCHAR' ? formatFor(to, rules) : undefined;
    if (format === undefined) return castFunction(from, to, { timeZone: rules.timeZone });
    const parse = textParser({ type: to, formats: [format] }, rules.timeZone);
    return (text) => parse(text as string) ?? misfit(text as string, to);
  };
}
