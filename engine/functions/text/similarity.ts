// Distances between strings. As in DuckDB, they compare the bytes of UTF-8.
import { SmewError } from '../../errors/error.js';
import { encodeText } from '../../types/byte-stream.js';
import { BIGINT, DOUBLE, type LogicalType, VARCHAR } from '../../types/logical-type.js';
import type { FunctionRecord, ScalarSignature } from '../record.js';
import { checkLength, scalar, signature } from './declare.js';

type Measure = (a: Uint8Array, b: Uint8Array) => number;

function levenshtein(a: Uint8Array, b: Uint8Array): number {
  const row: number[] = [];
  for (let j = 0; j <= b.length; j++) row.push(j);
  for (let i = 0; i < a.length; i++) {
    let diagonal = row[0]++;
    for (let j = 0; j < b.length; j++) {
      const above = row[j + 1];
      row[j + 1] = Math.min(above + 1, row[j] + 1, diagonal + (a[i] === b[j] ? 0 : 1));
      diagonal = above;
    }
  }
  return row[b.length];
}

/** Lowrance and Wagner's method, in which swapped characters may still have others put between them. */
function damerauLevenshtein(a: Uint8Array, b: Uint8Array): number {
  const width = b.length + 1;
  checkLength((a.length + 1) * width);
  const table = new Uint32Array((a.length + 1) * width);
  const lastRowOf = new Uint32Array(256);
  for (let j = 0; j < width; j++) table[j] = j;
  for (let i = 1; i <= a.length; i++) {
    table[i * width] = i;
    for (let j = 1, lastColumn = 0; j < width; j++) {
      const [cell, lastRow, same] = [i * width + j, lastRowOf[b[j - 1]], a[i - 1] === b[j - 1]];
      const edit = Math.min(table[cell - width - 1] + (same ? 0 : 1), table[cell - 1] + 1, table[cell - width] + 1);
      const canSwap = lastRow > 0 && lastColumn > 0;
      const swap = canSwap ? table[(lastRow - 1) * width + lastColumn - 1] + i - lastRow + j - lastColumn - 1 : edit;
      table[cell] = Math.min(edit, swap);
      if (same) lastColumn = j;
    }
    lastRowOf[a[i - 1]] = i;
  }
  return table[table.length - 1];
}

function hamming(a: Uint8Array, b: Uint8Array): number {
  if (a.length !== b.length || a.length === 0) {
    throw new SmewError('InvalidInput', 'hamming needs two strings of the same length in bytes, and not empty ones');
  }
  return a.reduce((count, byte, i) => count + (byte === b[i] ? 0 : 1), 0);
}

function jaccard(a: Uint8Array, b: Uint8Array): number {
  if (a.length === 0 || b.length === 0) throw new SmewError('InvalidInput', 'jaccard needs strings that are not empty');
  const union = new Set([...a, ...b]).size;
  return (new Set(a).size + new Set(b).size - union) / union;
}

function jaro(a: Uint8Array, b: Uint8Array): number {
  const reach = Math.max(Math.floor(Math.max(a.length, b.length) / 2) - 1, 0);
  const taken = new Uint8Array(b.length);
  const common = a.filter((byte, i) => {
    const end = Math.min(i + reach + 1, b.length);
    let j = Math.max(i - reach, 0);
    while (j < end && (taken[j] || b[j] !== byte)) j++;
    if (j < end) taken[j] = 1;
    return j < end;
  });
  const matches = common.length;
  if (matches === 0) return 0;
  const misplaced = b.filter((_, j) => taken[j]).filter((byte, k) => byte !== common[k]).length;
  return (matches / a.length + matches / b.length + (matches - Math.floor(misplaced / 2)) / matches) / 3;
}

const WINKLER = { threshold: 0.7, longestPrefix: 4, weight: 0.1 };

function jaroWinkler(a: Uint8Array, b: Uint8Array): number {
  const similarity = jaro(a, b);
  const limit = Math.min(a.length, b.length, WINKLER.longestPrefix);
  let prefix = 0;
  while (prefix < limit && a[prefix] === b[prefix]) prefix++;
  return similarity > WINKLER.threshold ? similarity + prefix * WINKLER.weight * (1 - similarity) : similarity;
}

function pair(returns: LogicalType, measure: Measure): ScalarSignature {
  return signature({ a: VARCHAR, b: VARCHAR }, returns, (a: string, b: string) =>
    measure(encodeText(a), encodeText(b)),
  );
}

function withCutoff(measure: Measure): ScalarSignature {
  return signature({ a: VARCHAR, b: VARCHAR, score_cutoff: DOUBLE }, DOUBLE, (a: string, b: string, cutoff: number) => {
    const score = measure(encodeText(a), encodeText(b));
    return score >= cutoff ? score : 0;
  });
}

export const similarityFunctions: readonly FunctionRecord[] = [
  scalar(
    'levenshtein editdist3',
    'The fewest insertions, deletions and substitutions that turn one string into the other.',
    "levenshtein('duck', 'dusky')",
    pair(BIGINT, levenshtein),
  ),
  scalar(
    'damerau_levenshtein',
    'As levenshtein, with a swap of neighbours counted as one edit.',
    "damerau_levenshtein('duck', 'dcuk')",
    pair(BIGINT, damerauLevenshtein),
  ),
  scalar(
    'hamming mismatches',
    'At how many positions two strings of one length differ.',
    "hamming('duck', 'dusk')",
    pair(BIGINT, hamming),
  ),
  scalar(
    'jaccard',
    'The share of all their distinct characters that both strings have.',
    "jaccard('duck', 'dusk')",
    pair(DOUBLE, jaccard),
  ),
  scalar(
    'jaro_similarity',
    'The Jaro similarity, from 0 to 1; 0 when it is below the cutoff.',
    "jaro_similarity('duck', 'dusky')",
    pair(DOUBLE, jaro),
    withCutoff(jaro),
  ),
  scalar(
    'jaro_winkler_similarity',
    'The Jaro similarity, raised for a common start; 0 when it is below the cutoff.',
    "jaro_winkler_similarity('duck', 'dusky')",
    pair(DOUBLE, jaroWinkler),
    withCutoff(jaroWinkler),
  ),
];
