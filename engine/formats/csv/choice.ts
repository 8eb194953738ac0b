import { BIGINT, VARCHAR } from '../../types/logical-type.js';
import { dateOrderOf } from '../text/date-formats.js';
import type { Reading } from '../text/reading.js';
import type { Candidate } from './column-survey.js';

export interface Choice {
  readonly reading: Reading;
  /** What the values leave open, as a warning. */
  readonly ambiguity?: string;
}

/** What the columns that leave no doubt tell of the others. */
export interface Habits {
  readonly dateOrders: ReadonlySet<string | undefined>;
  /** Known only where some number has a comma. */
  readonly decimal: string | undefined;
}

const MARKS_ADVICE = 'The options decimal_separator and thousands say how to read them';

/** The readings that give the best type. */
function rivalsOf(candidates: readonly Candidate[]): Reading[] {
  return candidates.map(({ reading }) => reading).filter(({ type }) => type.id === candidates[0].reading.type.id);
}

export function habitsOf(columns: readonly (readonly Candidate[])[]): Habits {
  const settled = columns.map(rivalsOf).filter((rivals) => rivals.length === 1);
  const proven = columns.map((candidates) => candidates.find(({ isUnproven }) => !isUnproven)?.reading);
  const marked = proven.find((reading) => reading?.decimal ?? reading?.thousands);
  return {
    dateOrders: new Set(settled.map(([reading]) => dateOrderOf(reading))),
    decimal: marked && (marked.decimal ?? '.'),
  };
}

/** Picks among the readings that fit all of a column's values. */
export function choose(name: string, candidates: readonly Candidate[], habits: Habits): Choice {
  const usable = candidates.filter(
    ({ reading, isUnproven }) => !isUnproven || (reading.decimal ?? '.') === habits.decimal,
  );
  if (usable.length === 0) {
    const ambiguity = `Column "${name}" was left as text, since a mark as in 1,234 has two meanings. ${MARKS_ADVICE}`;
    return { reading: { type: VARCHAR }, ambiguity: candidates.length > 0 ? ambiguity : undefined };
  }
  const rivals = rivalsOf(usable);
  const [reading] = rivals;
  const grouped = rivals.find(({ thousands }) => thousands === '.');
  if (grouped && !reading.decimal) {
    const ambiguity = `The points in column "${name}" were taken to mark thousands. ${MARKS_ADVICE}`;
    return { reading: { ...grouped, type: BIGINT }, ambiguity };
  }
  return reading.formats && rivals.length > 1 ? chooseDateOrder(name, rivals, habits) : { reading };
}

function chooseDateOrder(name: string, rivals: readonly Reading[], { dateOrders }: Habits): Choice {
  const usual = rivals.filter((rival) => dateOrders.has(dateOrderOf(rival)));
  if (usual.length === 1) return { reading: usual[0] };
  const [chosen, other] = rivals.map(({ formats }) => formats?.[0]);
  const option = rivals[0].type.id === 'DATE' ? 'dateformat' : 'timestampformat';
  const doubt = `No value settles the order of day and month in column "${name}": it was read as ${chosen}`;
  return { reading: rivals[0], ambiguity: `${doubt}. For ${other}, set the option ${option}` };
}
