// The parts of file paths.
import { BOOLEAN, listType, VARCHAR } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import type { FunctionRecord, ScalarSignature, TypePattern } from '../record.js';
import { scalar, signature } from './declare.js';

const SEPARATORS = new Map([
  ['forward_slash', /\//],
  ['backslash', /\\/],
  ['system', /\//],
]);

/** Any other name stands for both slashes. */
function pieces(path: string, separator: string | null = ''): string[] {
  return path.split(SEPARATORS.get(separator ?? '') ?? /[/\\]/);
}

function components(path: string, separator?: string | null): string[] {
  const [first, ...rest] = pieces(path, separator);
  return [first || path.slice(0, 1), ...rest].filter((piece) => piece !== '');
}

function topDirectory(path: string, separator?: string | null): string {
  const [first, ...rest] = pieces(path, separator);
  return rest.length === 0 ? '' : first || path[0];
}

function directoryPath(path: string, separator?: string | null): string {
  const all = pieces(path, separator);
  if (all.length === 1) return '';
  return path.length === 1 ? path : path.slice(0, -all[all.length - 1].length - 1);
}

function fileName(path: string, trimExtension: boolean | null, separator?: string | null): string {
  const name = pieces(path, separator).at(-1) ?? '';
  return trimExtension && name.includes('.') ? name.slice(0, name.lastIndexOf('.')) : name;
}

/** A NULL option stands for its default. */
function withOptions(
  options: ScalarSignature['parameters'],
  returns: TypePattern,
  read: (path: string, first: never, second: never) => Value,
): ScalarSignature {
  return {
    parameters: { path: VARCHAR, ...options },
    returns,
    handlesNulls: true,
    evaluate: (path: string | null, first: never, second: never) => (path === null ? null : read(path, first, second)),
  };
}

function bySeparator(
  returns: TypePattern,
  read: (path: string, separator?: string | null) => Value,
): ScalarSignature[] {
  return [signature({ path: VARCHAR }, returns, read), withOptions({ separator: VARCHAR }, returns, read)];
}

export const pathFunctions: readonly FunctionRecord[] = [
  scalar(
    'parse_path',
    "The components of a path. The separator is 'both_slash', 'forward_slash', 'backslash' or 'system'.",
    "parse_path('data/2024/birds.csv')",
    ...bySeparator(listType(VARCHAR), components),
  ),
  scalar(
    'parse_dirname',
    'The top directory of a path.',
    "parse_dirname('data/2024/birds.csv')",
    ...bySeparator(VARCHAR, topDirectory),
  ),
  scalar(
    'parse_dirpath',
    'A path without its last component.',
    "parse_dirpath('data/2024/birds.csv')",
    ...bySeparator(VARCHAR, directoryPath),
  ),
  scalar(
    'parse_filename',
    'The last component of a path, with or without its extension.',
    "parse_filename('data/2024/birds.csv', true)",
    ...bySeparator(VARCHAR, (path, separator) => fileName(path, false, separator)),
    withOptions({ trim_extension: BOOLEAN }, VARCHAR, fileName),
    withOptions({ trim_extension: BOOLEAN, separator: VARCHAR }, VARCHAR, fileName),
  ),
];
