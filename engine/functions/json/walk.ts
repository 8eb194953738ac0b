import { SmewError } from '../../errors/error.js';
import { childrenOf, type JsonNode, JsonObject, jsonTypeOf } from '../../json/node.js';
import { childOffset, hasWildcard, parsePath } from '../../json/path.js';
import { printJson } from '../../json/print.js';
import { type Field, JSON, UBIGINT, VARCHAR } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import { chunkOf } from '../../vector/build.js';
import { chunkSource } from '../../vector/source.js';
import type { FunctionRecord, TableSignature } from '../record.js';
import { DOCUMENT_TYPES, readDocument } from './documents.js';
import { atomOf } from './extract.js';

const COLUMNS: readonly Field[] = [
  { name: 'key', type: VARCHAR },
  { name: 'value', type: JSON },
  { name: 'type', type: VARCHAR },
  { name: 'atom', type: JSON },
  { name: 'id', type: UBIGINT },
  { name: 'parent', type: UBIGINT },
  { name: 'fullkey', type: VARCHAR },
  { name: 'path', type: VARCHAR },
];

/** A value with its place in the document. */
interface Visit {
  readonly node: JsonNode;
  /** How many keys and values start before it. */
  readonly id: number;
  readonly fullKey: string;
  readonly key?: string;
  readonly parent?: Visit;
}

function sizeOf(node: JsonNode): number {
  const keys = node instanceof JsonObject ? node.keys.length : 0;
  return (childrenOf(node) ?? []).reduce((size: number, child) => size + sizeOf(child), 1 + keys);
}

function childVisits(parent: Visit): Visit[] {
  const keys = parent.node instanceof JsonObject ? parent.node.keys : undefined;
  let next = parent.id + 1;
  return (childrenOf(parent.node) ?? []).map((node, i) => {
    const id = keys ? next + 1 : next;
    next = id + sizeOf(node);
    return {
      node,
      id,
      parent,
      key: keys?.[i] ?? String(i),
      fullKey: parent.fullKey + (keys ? `.${keys[i]}` : `[${i}]`),
    };
  });
}

function startingVisit(text: string, pathText: string): Visit | undefined {
  const path = parsePath(pathText, 'Binder');
  if (hasWildcard(path)) throw new SmewError('Binder', 'The path of json_each or json_tree cannot have wildcards');
  let visit: Visit = { node: readDocument(text), id: 0, fullKey: '$' };
  for (const step of path) {
    const offset = childOffset(visit.node, step);
    if (offset < 0) return undefined;
    visit = childVisits(visit)[offset];
  }
  return {
    node: visit.node,
    id: visit.id,
    fullKey: path[0]?.kind === 'key' && pathText[0] !== '$' ? `$."${pathText}"` : pathText,
  };
}

function subtree(visit: Visit): Visit[] {
  return [visit, ...childVisits(visit).flatMap(subtree)];
}

function rowOf({ node, id, fullKey, key, parent }: Visit, recursive: boolean): Value[] {
  const parentId = recursive && parent ? parent.id : null;
  return [
    key ?? null,
    printJson(node),
    jsonTypeOf(node),
    atomOf(node),
    id,
    parentId,
    fullKey,
    parent?.fullKey ?? fullKey,
  ];
}

function visitsFrom(start: Visit | undefined, recursive: boolean): Visit[] {
  if (!start) return [];
  return recursive || !childrenOf(start.node) ? subtree(start) : childVisits(start);
}

function walking(recursive: boolean): TableSignature[] {
  const walk: Omit<TableSignature, 'parameters'> = {
    columns: () => COLUMNS,
    open(call) {
      const [text, path = '$'] = call.arguments.map(({ value }) => value as string | null);
      const start = text === null || path === null ? undefined : startingVisit(text, path);
      const rows = visitsFrom(start, recursive).map((visit) => rowOf(visit, recursive));
      return chunkSource(call.name, COLUMNS, [
        chunkOf(
          COLUMNS.map(({ type }) => type),
          rows,
        ),
      ]);
    },
  };
  return DOCUMENT_TYPES.flatMap((json): TableSignature[] => [
    { ...walk, parameters: { json } },
    { ...walk, parameters: { json, path: VARCHAR } },
  ]);
}

export const walkFunctions: readonly FunctionRecord[] = [
  {
    kind: 'table',
    name: 'json_each',
    description: 'A row for each member or element of a document, or of the value at a path in it.',
    example: `json_each('{"kind": "cat", "kg": [4, 5]}')`,
    signatures: walking(false),
  },
  {
    kind: 'table',
    name: 'json_tree',
    description: 'A row for a document, or the value at a path in it, and for every value inside, depth first.',
    example: `json_tree('{"kind": "cat", "kg": [4, 5]}')`,
    signatures: walking(true),
  },
];
