import { SmewError } from '../../errors/error.js';
import { childrenOf, type JsonNode, JsonObject, jsonTypeOf } from '../../json/node.js';
import { findAll, findOne, hasWildcard, type JsonPath, parsePath } from '../../json/path.js';
import { printJson, printUnquoted } from '../../json/print.js';
import { jsonFinder } from '../../json/scan.js';
import { withUtf8 } from '../../types/byte-stream.js';
import type { Unpack } from '../../types/codec.js';
import { BIGINT, BOOLEAN, JSON, listType, type LogicalType, UBIGINT, VARCHAR } from '../../types/logical-type.js';
import type { Int, Value } from '../../types/value.js';
import { constantArgument } from '../nested/arguments.js';
import type { FunctionRecord, ScalarSignature } from '../record.js';
import { DOCUMENT_TYPES, readDocument } from './documents.js';

/** What a function says about the value at a path. */
interface Reader {
  readonly returns: LogicalType;
  readonly read: (node: JsonNode) => Value;
  /** The result when nothing is there; NULL by default. */
  readonly absent?: Value;
}

function readAt({ read, absent = null }: Reader, root: JsonNode, path: JsonPath): Value {
  const node = findOne(root, path);
  return node === undefined ? absent : read(node);
}

function parseVariablePath(text: string | Int): JsonPath {
  const path = parsePath(text, 'InvalidInput');
  if (hasWildcard(path)) throw new SmewError('InvalidInput', 'A JSON path with wildcards must be a constant');
  return path;
}

function unpackAt({ read, absent = null }: Reader, json: LogicalType, path: JsonPath): Unpack {
  const find = jsonFinder(path, json.id === 'JSON');
  return (bytes, start, end) => {
    const node = find(bytes, start, end);
    return node === undefined ? absent : read(node);
  };
}

/** A constant path is parsed when the call binds; if it has wildcards, the result is a list of all that it matches. */
function atPath(reader: Reader, json: LogicalType, pathType: LogicalType): ScalarSignature {
  return {
    parameters: { json, path: pathType },
    returns: reader.returns,
    bind(call) {
      if ((call.arguments[1].constant() ?? null) === null) return {};
      const path = parsePath(constantArgument(call, 1, pathType, 'path') as string | Int, 'Binder');
      return { data: path, returns: hasWildcard(path) ? listType(reader.returns) : reader.returns };
    },
    prepare(call) {
      const path = call.data as JsonPath | undefined;
      if (path && hasWildcard(path)) return (text: string) => findAll(readDocument(text), path).map(reader.read);
      if (!path)
        return (text: string, given: string | Int) => readAt(reader, readDocument(text), parseVariablePath(given));
      const unpack = unpackAt(reader, json, path);
      return (text: string) => withUtf8(text, unpack);
    },
    unpack(call) {
      const path = call.data as JsonPath | undefined;
      return path && !hasWildcard(path) ? unpackAt(reader, json, path) : undefined;
    },
  };
}

function parseListedPath(text: string | null): JsonPath {
  if (text === null) throw new SmewError('Binder', 'A JSON path in a list cannot be NULL');
  const path = parsePath(text, 'Binder');
  if (hasWildcard(path)) throw new SmewError('Binder', 'A JSON path in a list cannot have wildcards');
  return path;
}

function atPaths(reader: Reader, json: LogicalType): ScalarSignature {
  return {
    parameters: { json, paths: listType(VARCHAR) },
    returns: listType(reader.returns),
    bind(call) {
      const texts = constantArgument(call, 1, listType(VARCHAR), 'list of paths') as (string | null)[] | null;
      return { data: texts?.map(parseListedPath) ?? [] };
    },
    prepare: (call) => (text: string) => {
      const root = readDocument(text);
      return (call.data as JsonPath[]).map((path) => readAt(reader, root, path));
    },
  };
}

function byPath(reader: Reader, pathTypes: readonly LogicalType[] = [VARCHAR]): ScalarSignature[] {
  return DOCUMENT_TYPES.flatMap((json) => [
    ...pathTypes.map((type) => atPath(reader, json, type)),
    atPaths(reader, json),
  ]);
}

function wholeOrByPath(reader: Reader): ScalarSignature[] {
  const evaluate = (text: string): Value => reader.read(readDocument(text));
  return [
    ...DOCUMENT_TYPES.map((json) => ({ parameters: { json }, returns: reader.returns, evaluate })),
    ...byPath(reader),
  ];
}

/** The JSON of a scalar other than `null`. */
export function atomOf(node: JsonNode): string | null {
  return node === null || childrenOf(node) ? null : printJson(node);
}

export const extractFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'json_extract',
    aliases: ['json_extract_path'],
    description: 'The JSON at a path, as `json -> path` gives it; a list for several paths or one with wildcards.',
    example: `json_extract('{"pets": ["cat", "dog"]}', '$.pets[0]')`,
    signatures: byPath({ returns: JSON, read: printJson }, [BIGINT, VARCHAR]),
  },
  {
    kind: 'scalar',
    name: 'json_extract_string',
    aliases: ['json_extract_path_text', '->>'],
    description: "The value at a path as text: a string without its quotes, and NULL for JSON's null.",
    example: `json_extract_string('{"pets": ["cat", "dog"]}', '$.pets[*]')`,
    signatures: byPath({ returns: VARCHAR, read: (node) => (node === null ? null : printUnquoted(node)) }, [
      BIGINT,
      VARCHAR,
    ]),
  },
  {
    kind: 'scalar',
    name: 'json_value',
    description: 'The JSON at a path if it is a string, a number or a boolean, else NULL.',
    example: `json_value('{"kg": 4}', '$.kg')`,
    signatures: byPath({ returns: VARCHAR, read: atomOf }, [BIGINT, VARCHAR]),
  },
  {
    kind: 'scalar',
    name: 'json_exists',
    description: 'Whether anything is at a path.',
    example: `json_exists('{"kg": null}', '$.kg')`,
    signatures: byPath({ returns: BOOLEAN, read: () => true, absent: false }),
  },
  {
    kind: 'scalar',
    name: 'json_type',
    description: 'The kind of a JSON value: OBJECT, ARRAY, VARCHAR, UBIGINT, BIGINT, DOUBLE, BOOLEAN or NULL.',
    example: `json_type('{"kg": 4.5}', '$.kg')`,
    signatures: wholeOrByPath({ returns: VARCHAR, read: jsonTypeOf }),
  },
  {
    kind: 'scalar',
    name: 'json_keys',
    description: 'The keys of a JSON object; none for any other value.',
    example: `json_keys('{"kind": "cat", "kg": 4}')`,
    signatures: wholeOrByPath({
      returns: listType(VARCHAR),
      read: (node) => (node instanceof JsonObject ? node.keys : []),
    }),
  },
  {
    kind: 'scalar',
    name: 'json_array_length',
    description: 'The number of elements in a JSON array; 0 for any other value.',
    example: "json_array_length('[4, 5, 6]')",
    signatures: wholeOrByPath({ returns: UBIGINT, read: (node) => (Array.isArray(node) ? node.length : 0) }),
  },
  {
    kind: 'macro',
    name: 'json',
    description: 'Parses text as JSON, and drops its white space.',
    example: "json('[4, 5]')",
    definition: "(x) AS json_extract(x, '$')",
  },
];
