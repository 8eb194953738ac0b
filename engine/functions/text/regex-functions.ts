import { SmewError } from '../../errors/error.js';
import { BOOLEAN, INTEGER, listType, type LogicalType, structType, VARCHAR } from '../../types/logical-type.js';
import type { Value } from '../../types/value.js';
import type { Binding, CallSite, FunctionRecord, ScalarSignature } from '../record.js';
import { rememberLast } from '../remember.js';
import { nextCharacter } from './code-points.js';
import { scalar, signature } from './declare.js';
import {
  compileRegex,
  escapePattern,
  findAll,
  type Match,
  parseOptions,
  type Regex,
  type RegexOptions,
} from './regex.js';

const TEXTS = listType(VARCHAR);
const MAX_GROUP = 9;

interface Overload {
  /** The parameter between the pattern and the options, if there is one. */
  readonly extra?: ScalarSignature['parameters'];
  readonly returns: LogicalType;
  readonly allowGlobal?: boolean;
  readonly withoutOptions?: boolean;
  bind?(call: CallSite, options: RegexOptions): Binding;
  apply(regex: Regex, text: string, extra: never, options: RegexOptions): Value;
}

function optionsAt({ name, arguments: values }: CallSite, index: number, allowGlobal?: boolean): RegexOptions {
  const letters = index < values.length ? values[index].constant() : '';
  if (typeof letters === 'string') return parseOptions(letters, allowGlobal);
  throw new SmewError('InvalidInput', `The options of ${name} must be a constant string, and not NULL`);
}

/** The signatures `(text, pattern[, extra])` and `(text, pattern[, extra], options)`. */
function overloads({ extra, returns, allowGlobal, withoutOptions, bind, apply }: Overload): ScalarSignature[] {
  const required = { text: VARCHAR, pattern: VARCHAR, ...extra };
  return (withoutOptions ? [required] : [required, { ...required, options: VARCHAR }]).map((parameters) => ({
    parameters,
    returns,
    // Arguments that must be constants are checked even when one is NULL.
    handlesNulls: bind !== undefined || 'options' in parameters,
    bind: (call) => {
      const options = optionsAt(call, extra ? 3 : 2, allowGlobal);
      const pattern = call.arguments[1].constant();
      if (typeof pattern === 'string') compileRegex(pattern, options);
      return { ...bind?.(call, options), data: options };
    },
    prepare: ({ data }) => {
      const options = data as RegexOptions;
      const regexOf = rememberLast((pattern) => compileRegex(pattern, options));
      return (text: string | null, pattern: string | null, value: never) =>
        text === null || pattern === null || (value === null && !bind)
          ? null
          : apply(regexOf(pattern), text, value, options);
    },
  }));
}

/** Literal text and group numbers; `undefined` when a backslash is followed by neither a digit nor another. */
const parseReplacement = rememberLast((replacement): (string | number)[] | undefined => {
  const tokens = replacement.match(/\\.?|[^\\]+/gs) ?? [];
  if (tokens.some((token) => /^\\(?![\d\\])/.test(token))) return undefined;
  return tokens.map((token) => (token === '\\\\' ? '\\' : token[0] === '\\' ? Number(token[1]) : token));
});

function replace(regex: Regex, text: string, replacement: string, { global }: RegexOptions): string {
  const pieces = parseReplacement(replacement);
  if (!pieces || pieces.some((piece) => typeof piece === 'number' && piece > regex.groupCount)) return text;
  let result = '';
  let end = -1;
  for (const match of global ? findAll(regex, text) : [regex.find(text, 0)]) {
    if (!match || (match[0] === '' && match.index === end)) continue;
    result += text.slice(Math.max(end, 0), match.index);
    for (const piece of pieces) result += typeof piece === 'string' ? piece : (match[piece] ?? '');
    end = match.index + match[0].length;
  }
  return result + text.slice(Math.max(end, 0));
}

/** As in DuckDB, each search sees only the rest of the text, and an empty match at its start splits off a character. */
function split(regex: Regex, text: string): string[] {
  const pieces: string[] = [];
  let rest = text;
  while (rest !== '') {
    const match = regex.find(rest, 0);
    if (!match) break;
    const end = match.index + match[0].length;
    const cut = end === 0 ? nextCharacter(rest, 0) : match.index;
    if (end === 0 && cut === rest.length) break;
    pieces.push(rest.slice(0, cut));
    rest = rest.slice(Math.max(cut, end));
  }
  return [...pieces, rest];
}

function bindGroup({ arguments: [, , group] }: CallSite): Binding {
  const index = group.constant();
  if (index === null || (typeof index === 'number' && index >= 0 && index <= MAX_GROUP)) return {};
  throw new SmewError('InvalidInput', `The group of regexp_extract must be a constant from 0 to ${MAX_GROUP}`);
}

/** The struct with a field for each named group. */
function groupStruct({ name, arguments: [, pattern, list] }: CallSite, options: RegexOptions): LogicalType {
  const [source, names] = [pattern.constant(), list.constant()];
  if (typeof source !== 'string')
    throw new SmewError('Binder', `${name} with a list of names needs a constant pattern`);
  if (!Array.isArray(names) || names.length === 0 || names.some((each) => typeof each !== 'string')) {
    throw new SmewError('Binder', `${name} takes a constant list of group names, with at least one and no NULL`);
  }
  if (new Set(names.map((each: string) => each.toLowerCase())).size < names.length) {
    throw new SmewError('Binder', `${name} takes each group name only once`);
  }
  if (compileRegex(source, options).groupCount < names.length) {
    throw new SmewError('Binder', `The pattern of ${name} has fewer groups than the ${names.length} names given`);
  }
  return structType(names.map((each: string) => ({ name: each, type: VARCHAR })));
}

function extractAll(regex: Regex, text: string, group = 0): Value {
  const matches = group < 0 ? [] : findAll(regex, text);
  if (matches.length > 0 && group > regex.groupCount) {
    throw new SmewError('InvalidInput', `The pattern has ${regex.groupCount} groups, so there is no group ${group}`);
  }
  return matches.map((match) => match[group] ?? null);
}

function extract(regex: Regex, text: string, group: number | null = 0): string {
  return group === null ? '' : (regex.find(text, 0)?.[group] ?? '');
}

function namedGroups(match: Match | null, names: readonly string[], missing: Value): Value {
  return names.map((_, i) => match?.[i + 1] ?? missing);
}

const splitSignatures = overloads({ returns: TEXTS, apply: split }).map((strict): ScalarSignature => ({
  ...strict,
  handlesNulls: true,
  prepare: ({ data }) => {
    const regexOf = rememberLast((pattern) => compileRegex(pattern, data as RegexOptions));
    return (text: string | null, pattern: string | null) =>
      text === null ? null : pattern === null ? [text] : split(regexOf(pattern), text);
  },
}));

export const regexFunctions: readonly FunctionRecord[] = [
  scalar(
    'regexp_matches',
    'Whether some part of the text matches a regular expression.',
    "regexp_matches('room 101', '\\d+')",
    ...overloads({ returns: BOOLEAN, apply: (regex, text) => regex.test(text) }),
  ),
  scalar(
    'regexp_full_match',
    'Whether all of the text matches a regular expression, as ~ and SIMILAR TO ask.',
    "regexp_full_match('101', '\\d+')",
    ...overloads({ returns: BOOLEAN, apply: (regex, text) => regex.testWhole(text) }),
  ),
  scalar(
    'regexp_replace',
    "The text with the first match replaced, or every match with the option 'g'; \\1 stands for the first group.",
    "regexp_replace('a1b22', '(\\d+)', '<\\1>', 'g')",
    ...overloads({ extra: { replacement: VARCHAR }, returns: VARCHAR, allowGlobal: true, apply: replace }),
  ),
  scalar(
    'regexp_extract',
    'The first match, one of its groups, or a struct of its groups under a list of names; empty if there is none.',
    "regexp_extract('room 101', '(\\w+) (\\d+)', 2)",
    ...overloads({ returns: VARCHAR, withoutOptions: true, apply: extract }),
    ...overloads({ extra: { group: INTEGER }, returns: VARCHAR, bind: bindGroup, apply: extract }),
    ...overloads({
      extra: { names: TEXTS },
      returns: VARCHAR,
      bind: (call, options) => ({ returns: groupStruct(call, options) }),
      apply: (regex, text, names: string[]) => namedGroups(regex.find(text, 0), names, ''),
    }),
  ),
  scalar(
    'regexp_extract_all',
    'A list with every match, one group of each, or a struct of the groups of each under a list of names.',
    "regexp_extract_all('a1b22', '\\d+')",
    ...overloads({ returns: TEXTS, withoutOptions: true, apply: extractAll }),
    ...overloads({ extra: { group: INTEGER }, returns: TEXTS, apply: extractAll }),
    ...overloads({
      extra: { names: TEXTS },
      returns: TEXTS,
      bind: (call, options) => ({ returns: listType(groupStruct(call, options)) }),
      apply: (regex, text, names: string[]) => findAll(regex, text).map((match) => namedGroups(match, names, null)),
    }),
  ),
  scalar(
    'string_split_regex str_split_regex regexp_split_to_array',
    'The pieces between the matches of a regular expression.',
    "string_split_regex('a1b22c', '\\d+')",
    ...splitSignatures,
  ),
  {
    kind: 'macro',
    name: 'regexp_split_to_table',
    description: 'A row for each piece between the matches of a regular expression.',
    example: "regexp_split_to_table('a1b22c', '\\d+')",
    definition: '("text", pattern) AS unnest(string_split_regex("text", pattern))',
  },
  scalar(
    'regexp_escape',
    'A regular expression that matches exactly this text.',
    "regexp_escape('1+1')",
    signature({ text: VARCHAR }, VARCHAR, escapePattern),
  ),
];
