import { type LogicalType, sameType, VARCHAR } from '../../types/logical-type.js';
import { isNumericType } from '../../types/traits.js';
import { optionError } from '../options.js';
import { formatFor } from '../text/options.js';
import type { Reading } from '../text/reading.js';
import { type Choice, choose, type Habits, habitsOf } from './choice.js';
import type { Candidate } from './column-survey.js';
import type { CsvFindings } from './look.js';
import type { CsvSettings } from './settings.js';

export interface CsvColumn extends Choice {
  readonly name: string;
  /** No value of it has been seen, so that one may change its type. */
  readonly isEmpty?: boolean;
}

export function declaredReading(type: LogicalType, settings: CsvSettings): Reading {
  const { decimal, thousands } = settings;
  if (isNumericType(type)) return { type, decimal, thousands };
  const format = formatFor(type, settings);
  return { type, formats: format === undefined ? undefined : [format] };
}

/** The columns of each file. Those of one name get a type that fits them in all the files. */
export function chooseColumns(files: readonly CsvFindings[], settings: CsvSettings): CsvColumn[][] {
  const byName = new Map<string, (readonly Candidate[])[]>();
  for (const { names, columns } of files) {
    for (const [i, name] of names.entries()) {
      const lists = byName.get(name.toLowerCase()) ?? [];
      byName.set(name.toLowerCase(), lists);
      if (columns[i]) lists.push(columns[i]);
    }
  }
  checkNames(settings, byName, Math.max(...files.map(({ names }) => names.length)));
  const shared = new Map([...byName].map(([name, lists]) => [name, commonCandidates(lists)]));
  const habits = habitsOf([...shared.values()].map((common) => common?.same ?? []));
  return files.map(({ names, columns }) =>
    names.map((name, i) => {
      const common = shared.get(name.toLowerCase());
      const candidates = common?.same.length
        ? common.same
        : (columns[i] ?? common?.first)?.filter(({ reading }) =>
            common?.types.some((type) => sameType(type, reading.type)),
          );
      const declared = declaredType(name, i, settings);
      if (declared) return { name, ...asDeclared(name, declared, columns[i], habits, settings) };
      if (!candidates) return { name, reading: { type: VARCHAR }, isEmpty: settings.candidates?.length !== 0 };
      return { name, ...choose(name, candidates, habits) };
    }),
  );
}

interface Common {
  /** The readings that fit every file. */
  readonly same: readonly Candidate[];
  /** Failing those, the types that every file has some reading for. */
  readonly types: readonly LogicalType[];
  readonly first: readonly Candidate[];
}

function commonCandidates(lists: readonly (readonly Candidate[])[]): Common | undefined {
  if (lists.length === 0) return undefined;
  const [first] = lists;
  const keyOf = ({ reading }: Candidate): string =>
    JSON.stringify([
      reading.type.id,
      reading.decimal,
      reading.thousands,
      reading.formats && [...reading.formats].sort(),
    ]);
  const scaleOf = ({ reading: { type } }: Candidate): number => (type.id === 'DECIMAL' ? type.scale : 0);
  const same = first.flatMap((candidate) => {
    const matches = lists.flatMap((list) => list.find((other) => keyOf(other) === keyOf(candidate)) ?? []);
    if (matches.length < lists.length) return [];
    const { reading } = matches.reduce((widest, other) => (scaleOf(other) > scaleOf(widest) ? other : widest));
    return { reading, isUnproven: matches.every((match) => match.isUnproven) };
  });
  const hasType = (list: readonly Candidate[], type: LogicalType): boolean =>
    list.some(({ reading, isUnproven }) => !isUnproven && sameType(reading.type, type));
  const types = first.map(({ reading }) => reading.type).filter((type) => lists.every((list) => hasType(list, type)));
  return { same, types: types.slice(0, 1), first };
}

/** Dates of a declared type may still be in a format that is detected. */
function asDeclared(
  name: string,
  type: LogicalType,
  candidates: readonly Candidate[] = [],
  habits: Habits,
  settings: CsvSettings,
): Choice {
  const reading = declaredReading(type, settings);
  const fitting = candidates.filter((candidate) => candidate.reading.type.id === type.id);
  return !reading.formats && fitting[0]?.reading.formats ? choose(name, fitting, habits) : { reading };
}

function declaredType(name: string, position: number, { columns, types }: CsvSettings): LogicalType | undefined {
  const byName = types.find((each) => each.name?.toLowerCase() === name.toLowerCase());
  const byPosition = types[position]?.name === undefined ? types[position] : undefined;
  return (columns?.[position] ?? byName ?? byPosition)?.type;
}

function checkNames(
  { types, names, neverNull }: CsvSettings,
  known: ReadonlyMap<string, unknown>,
  width: number,
): void {
  const named = [...types.flatMap(({ name }) => name ?? []), ...neverNull.filter((name) => name !== '*')];
  const unknown = named.find((name) => !known.has(name.toLowerCase()));
  if (unknown !== undefined) throw optionError(`An option names the column "${unknown}", which the file does not have`);
  const listed = Math.max(names.length, types.filter(({ name }) => name === undefined).length);
  if (listed > width) throw optionError(`The options list ${listed} columns, but the file has ${width}`);
}
