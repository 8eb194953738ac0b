import { SmewError } from '../errors/error.js';

/** Each part of a date or time, with its other spellings. */
const SPELLINGS = {
  millennium: 'mil mils millenniums millennia millenium millenia milleniums',
  century: 'c cent centuries',
  decade: 'dec decs decades',
  year: 'y yr yrs years',
  quarter: 'quarters',
  month: 'mon mons months',
  week: 'w weeks weekofyear',
  day: 'd days dayofmonth',
  hour: 'h hr hrs hours',
  minute: 'm min mins minutes',
  second: 's sec secs seconds',
  millisecond: 'ms msec msecs msecond mseconds milliseconds',
  microsecond: 'us usec usecs usecond useconds microseconds',
  dow: 'dayofweek weekday',
  isodow: '',
  doy: 'dayofyear',
  isoyear: '',
  yearweek: '',
  era: '',
  epoch: '',
  julian: 'jd',
  timezone: '',
  timezone_hour: '',
  timezone_minute: '',
} as const;

export type DatePart = keyof typeof SPELLINGS;

const PARTS = new Map(
  Object.entries(SPELLINGS).flatMap(([part, others]) =>
    `${part} ${others}`
      .trim()
      .split(' ')
      .map((name) => [name, part as DatePart] as const),
  ),
);

export function findPart(name: string): DatePart | undefined {
  return PARTS.get(name) ?? PARTS.get(name.toLowerCase());
}

export function partNamed(name: string): DatePart {
  const part = findPart(name);
  if (part) return part;
  throw new SmewError('Conversion', `"${name}" is not a date part; use one of ${Object.keys(SPELLINGS).join(', ')}`);
}
