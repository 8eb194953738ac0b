import { type ErrorKind, SmewError } from '../errors/error.js';
import type { Int } from '../types/value.js';
import { childrenOf, type JsonNode, JsonObject } from './node.js';

export type PathStep =
  | { readonly kind: 'key'; readonly key: string }
  /** From 0, or from the end if negative. */
  | { readonly kind: 'index'; readonly index: number }
  /** A token of a JSON Pointer: a key in an object, an index in an array. */
  | { readonly kind: 'token'; readonly token: string }
  | { readonly kind: 'members' | 'elements' | 'descendants' };

export type JsonPath = readonly PathStep[];

const STEP =
  /\.(?:(\*\*|\.?\*|(?=\.[^.[])|\.(?=\[))|"((?:[^"\\]|\\.)+)"|([^.["*][^.[]*))|\[(?:(\*)|(#)|(#?-)?(\d{1,19}))\]/sy;
const POINTER_INDEX = /^(?:0|[1-9]\d*)$/;

/** Reads a path in any of its forms: `$.a[0]`, the pointer `/a/0`, a bare key, or an index. */
export function parsePath(path: string | Int, errorKind: ErrorKind): JsonPath {
  if (typeof path !== 'string') return [{ kind: 'index', index: Number(path) }];
  if (path.startsWith('$')) return parseSteps(path, errorKind);
  if (path === '*') return [{ kind: 'members' }];
  if (path !== '' && !path.startsWith('/')) return [{ kind: 'key', key: path }];
  const tokens = path.split('/').slice(1);
  return tokens.map((token) => ({ kind: 'token', token: token.replaceAll('~1', '/').replaceAll('~0', '~') }));
}

function parseSteps(path: string, errorKind: ErrorKind): JsonPath {
  const steps: PathStep[] = [];
  for (let at = 1; at < path.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const match = STEP.exec(path);
    if (!match) throw new SmewError(errorKind, `JSON path error near '${path.slice(at)}'`);
    const [, wildcard, quoted, bare, everyElement, pastEnd, fromEnd, digits] = match;
    if (wildcard !== undefined) {
      if (wildcard !== '*') steps.push({ kind: 'descendants' });
      if (wildcard.endsWith('*') && (wildcard !== '**' || STEP.lastIndex === path.length)) {
        steps.push({ kind: 'members' });
      }
    } else if (quoted === '*' || everyElement) steps.push({ kind: everyElement ? 'elements' : 'members' });
    else if (pastEnd) steps.push({ kind: 'index', index: Infinity });
    else if (digits) steps.push({ kind: 'index', index: fromEnd ? 0 - Number(digits) : Number(digits) });
    else steps.push({ kind: 'key', key: bare ?? quoted.replace(/\\(["\\])/g, '$1') });
  }
  return steps;
}

/** Whether a path can match many values. */
export function hasWildcard(path: JsonPath): boolean {
  return path.some(({ kind }) => kind === 'members' || kind === 'elements' || kind === 'descendants');
}

/** The offset of the one child that a step names, or -1. */
export function childOffset(node: JsonNode, step: PathStep): number {
  if (node instanceof JsonObject) {
    if (step.kind === 'key') return node.keys.indexOf(step.key);
    return step.kind === 'token' ? node.keys.indexOf(step.token) : -1;
  }
  if (!Array.isArray(node)) return -1;
  let offset = -1;
  if (step.kind === 'index') offset = step.index < 0 ? node.length + step.index : step.index;
  else if (step.kind === 'token' && POINTER_INDEX.test(step.token)) offset = Number(step.token);
  return offset >= 0 && offset < node.length ? offset : -1;
}

function child(node: JsonNode, step: PathStep): JsonNode | undefined {
  const offset = childOffset(node, step);
  return offset < 0 ? undefined : childrenOf(node)?.[offset];
}

/** The value at a path that has no wildcard. */
export function findOne(root: JsonNode, path: JsonPath): JsonNode | undefined {
  let node: JsonNode | undefined = root;
  for (let i = 0; i < path.length && node !== undefined; i++) node = child(node, path[i]);
  return node;
}

/** Every value that a path matches. Descendants come level by level. */
export function findAll(root: JsonNode, path: JsonPath): JsonNode[] {
  let nodes = [root];
  path.forEach((step, i) => {
    const anyChild = path[i - 1]?.kind === 'descendants';
    nodes = nodes.flatMap((node) => matches(node, step, anyChild));
  });
  return nodes;
}

/** After `..`, a `*` takes the elements of arrays as well as the members of objects. */
function matches(node: JsonNode, step: PathStep, anyChild: boolean): readonly JsonNode[] {
  switch (step.kind) {
    case 'members':
      return node instanceof JsonObject || anyChild ? (childrenOf(node) ?? []) : [];
    case 'elements':
      return Array.isArray(node) ? node : [];
    case 'descendants': {
      const found = [node];
      for (const each of found) for (const next of childrenOf(each) ?? []) found.push(next);
      return found;
    }
    default: {
      const found = child(node, step);
      return found === undefined ? [] : [found];
    }
  }
}
