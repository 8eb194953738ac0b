import { SmewError } from '../../errors/error.js';
import { BOOLEAN, VARCHAR } from '../../types/logical-type.js';
import { consecutiveRows } from '../../vector/rows.js';
import type { ByteKernel, FunctionRecord, ScalarSignature } from '../record.js';
import { rememberLast } from '../remember.js';
import { byteMatcher } from './byte-search.js';
import { byteCase } from './byte-shapes.js';
import { collationFolder, collationOf } from './collation.js';
import { scalar } from './declare.js';
import { lowerCase } from './letters.js';
import { globMatcher, likeMatcher, type Matcher } from './wildcard.js';

interface Variant {
  readonly compile: (pattern: string, escape: string) => Matcher;
  readonly negated?: boolean;
  readonly ignoresCase?: boolean;
  readonly escaped?: boolean;
}

interface PatternData {
  readonly collation: string;
  /** The pattern, when it is a constant and there is no escape. */
  readonly pattern: string | undefined;
}

function compiler({ compile, negated }: Variant, collation: string, escape: string): (pattern: string) => Matcher {
  if (escape.length > 1 || escape > '\x7f') {
    throw new SmewError('Syntax', `The escape of LIKE must be one ASCII character or empty, not '${escape}'`);
  }
  const fold = collation === '' ? undefined : collationFolder(collation);
  return (pattern) => {
    const matches = compile(fold?.(pattern) ?? pattern, fold?.(escape) ?? escape);
    const folding: Matcher = fold ? (text) => matches(fold(text)) : matches;
    return negated ? (text) => !folding(text) : folding;
  };
}

function inLowerCase(kernel: ByteKernel): ByteKernel {
  const lower = byteCase('lower');
  return {
    run(vector, rows, count) {
      const lowered = lower.run(vector, rows, count);
      return lowered?.encoding === 'bytes' ? kernel.run(lowered, consecutiveRows(0, count), count) : undefined;
    },
  };
}

function patternSignature(variant: Variant): ScalarSignature {
  return {
    parameters: { text: VARCHAR, pattern: VARCHAR, ...(variant.escaped && { escape: VARCHAR }) },
    returns: BOOLEAN,
    bind: (call) => {
      const constant = call.arguments[1].constant();
      const collation = [collationOf(call), variant.ignoresCase && 'nocase'].filter(Boolean).join('.');
      const isText = call.arguments[1].type.id === 'VARCHAR' && typeof constant === 'string';
      return { data: { collation, pattern: isText && !variant.escaped ? constant : undefined } satisfies PatternData };
    },
    prepare: ({ data }) => {
      const { collation, pattern } = data as PatternData;
      if (pattern !== undefined) return compiler(variant, collation, '')(pattern);
      const byEscape = rememberLast((escape) => rememberLast(compiler(variant, collation, escape)));
      return (text: string, rowPattern: string, escape: string = '') => byEscape(escape)(rowPattern)(text);
    },
    unpack: ({ data }) => {
      const { collation, pattern } = data as PatternData;
      if (variant.compile !== likeMatcher || pattern === undefined || pattern.includes('_')) return undefined;
      if (collation === '') return byteMatcher(pattern.split('%'), variant.negated);
      return collation === 'nocase'
        ? inLowerCase(byteMatcher(lowerCase(pattern).split('%'), variant.negated))
        : undefined;
    },
  };
}

function like(name: string, description: string, example: string, variant: Omit<Variant, 'compile'>): FunctionRecord {
  return scalar(name, description, example, patternSignature({ compile: likeMatcher, ...variant }));
}

export const likeFunctions: readonly FunctionRecord[] = [
  like(
    '~~',
    'LIKE: whether the text fits a pattern, where % is any run of characters and _ any one.',
    "'smew' LIKE 's%'",
    {},
  ),
  like('!~~', 'NOT LIKE: whether the text does not fit the pattern.', "'smew' NOT LIKE 's%'", { negated: true }),
  like('~~*', 'ILIKE: as LIKE, in any case.', "'Smew' ILIKE 's%'", { ignoresCase: true }),
  like('!~~*', 'NOT ILIKE: as NOT LIKE, in any case.', "'Smew' NOT ILIKE 's%'", { negated: true, ignoresCase: true }),
  like('like_escape', 'LIKE with a character that makes the next one literal.', "like_escape('5%', '_$%', '$')", {
    escaped: true,
  }),
  like('not_like_escape', 'NOT LIKE with an escape character.', "not_like_escape('5%', '_$%', '$')", {
    escaped: true,
    negated: true,
  }),
  like('ilike_escape', 'ILIKE with an escape character.', "ilike_escape('A%', 'a$%', '$')", {
    escaped: true,
    ignoresCase: true,
  }),
  like('not_ilike_escape', 'NOT ILIKE with an escape character.', "not_ilike_escape('A%', 'a$%', '$')", {
    escaped: true,
    negated: true,
    ignoresCase: true,
  }),
  scalar(
    '~~~',
    'GLOB: whether the text fits a pattern, where * is any run of characters, ? any one and [a-z] one of a set.',
    "'smew.csv' GLOB '*.[ct]sv'",
    patternSignature({ compile: globMatcher }),
  ),
];
