import { childrenOf, type JsonNode, JsonObject, JsonReal } from '../../json/node.js';
import { isValidJson, parseJson } from '../../json/parse.js';
import { printIndented, printJson } from '../../json/print.js';
import { hasPlainForm } from '../../json/validate.js';
import { decodeText } from '../../types/byte-stream.js';
import { BOOLEAN, JSON, VARCHAR } from '../../types/logical-type.js';
import type { FunctionRecord } from '../record.js';
import { DOCUMENT_TYPES, readDocument } from './documents.js';

/** Whether a value has all that the pattern has: its members, or its elements in any order. */
function covers(node: JsonNode | undefined, pattern: JsonNode): boolean {
  if (Array.isArray(pattern)) {
    return Array.isArray(node) && pattern.every((wanted) => node.some((element) => covers(element, wanted)));
  }
  if (pattern instanceof JsonObject) {
    return node instanceof JsonObject && pattern.keys.every((key, i) => covers(node.get(key), pattern.values[i]));
  }
  return pattern instanceof JsonReal
    ? node instanceof JsonReal && printJson(node) === printJson(pattern)
    : node === pattern;
}

function contains(node: JsonNode, pattern: JsonNode): boolean {
  return covers(node, pattern) || (childrenOf(node)?.some((child) => contains(child, pattern)) ?? false);
}

/** RFC 7396. The members that the patch leaves alone come first. */
function applyPatch(target: JsonNode | undefined, patch: JsonNode): JsonNode {
  if (!(patch instanceof JsonObject)) return patch;
  const original = target instanceof JsonObject ? target : new JsonObject();
  const result = new JsonObject();
  original.keys.forEach((key, i) => {
    if (patch.get(key) === undefined) result.add(key, original.values[i]);
  });
  patch.keys.forEach((key, i) => {
    if (patch.values[i] !== null) result.add(key, applyPatch(original.get(key), patch.values[i]));
  });
  return result;
}

/** Where the result so far is NULL or not an object, the next patch takes its place as it stands. */
function mergePatches(...texts: (string | null)[]): string | null {
  let merged: JsonNode | undefined;
  for (const text of texts) {
    if (text === null) merged = undefined;
    else merged = merged instanceof JsonObject ? applyPatch(merged, parseJson(text)) : parseJson(text);
  }
  return merged === undefined ? null : printJson(merged);
}

function isValidUtf8Json(bytes: Uint8Array, start: number, end: number): boolean {
  return hasPlainForm(bytes, start, end) || isValidJson(decodeText(bytes, start, end));
}

export const inspectFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'json_valid',
    description: 'Whether text is JSON.',
    example: "json_valid('{kg: 4}')",
    signatures: DOCUMENT_TYPES.map((json) => ({
      parameters: { json },
      returns: BOOLEAN,
      evaluate: isValidJson,
      unpack: () => isValidUtf8Json,
    })),
  },
  {
    kind: 'scalar',
    name: 'json_pretty',
    description: 'JSON laid out over indented lines.',
    example: "json_pretty('[4, 5]')",
    signatures: [
      { parameters: { json: JSON }, returns: VARCHAR, evaluate: (text: string) => printIndented(readDocument(text)) },
    ],
  },
  {
    kind: 'scalar',
    name: 'json_contains',
    description: 'Whether a document holds the needle at any depth, perhaps among further members or elements.',
    example: `json_contains('{"kg": [4, 5, 6]}', '[6, 4]')`,
    signatures: DOCUMENT_TYPES.flatMap((json) =>
      DOCUMENT_TYPES.map((needle) => ({
        parameters: { json, needle },
        returns: BOOLEAN,
        evaluate: (text: string, pattern: string) => contains(readDocument(text), parseJson(pattern)),
      })),
    ),
  },
  {
    kind: 'scalar',
    name: 'json_merge_patch',
    description: 'A document with each patch merged into it in turn; a null in a patch removes that member.',
    example: `json_merge_patch('{"kind": "cat", "kg": 4}', '{"kg": null, "age": 2}')`,
    signatures: [
      {
        parameters: { json: JSON, patch: JSON },
        rest: JSON,
        returns: JSON,
        handlesNulls: true,
        evaluate: mergePatches,
      },
    ],
  },
];
