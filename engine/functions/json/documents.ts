import type { JsonNode } from '../../json/node.js';
import { parseJson } from '../../json/parse.js';
import { JSON, VARCHAR } from '../../types/logical-type.js';

/** A document may be given as either type. As VARCHAR, it is checked when it is read. */
export const DOCUMENT_TYPES = [VARCHAR, JSON];

let latest: { readonly text: string; readonly node: JsonNode } | undefined;

/** Parses a document, which must not then be changed: a query that reads several paths from a row parses it once. */
export function readDocument(text: string): JsonNode {
  if (latest?.text !== text) latest = { text, node: parseJson(text) };
  return latest.node;
}
