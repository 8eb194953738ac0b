import { describe, expect, test } from 'vitest';
import { temporalFamilies, temporalOperators } from '../../engine/functions/temporal/index.js';
import { civilFromDays, daysFromCivil } from '../../engine/temporal/calendar.js';
import { openComparison, ROUNDS, seeded, text } from '../text/differential.js';

const { below, pick, join } = seeded(2024);
const two = (limit, first = 0) => String(first + below(limit)).padStart(2, '0');

const EDGE_DAYS = ['2020-02-29', '2021-01-31', '1969-12-31', '2000-01-01', '2021-01-03', '2020-03-08', '2020-11-01'];
const day = () => pick([pick(EDGE_DAYS), `${pick([1400, 1950, 2000, 2300]) + below(40)}-${two(12, 1)}-${two(28, 1)}`]);
const clock = () =>
  pick(['00:00:00', '01:30:00', '23:59:59.999999', `${two(24)}:${two(60)}:${two(60)}.${below(9999)}`]);
const rarely = (rare, usual) => (below(8) === 0 ? pick(rare) : usual);
const stamp = () => rarely(['infinity', '-infinity'], `${day()} ${clock()}`);
const count = () => pick([0, 1, -1, below(13), below(60), -below(400), below(3000)]);

const SAMPLES = {
  DATE: () => rarely(['infinity', '-infinity', '0044-03-15 (BC)'], day()),
  TIME: clock,
  TIME_NS: () => `${two(24)}:${two(60)}:${two(60)}.${below(1e9)}`,
  TIMETZ: () => clock() + pick(['+00', '-03:30', '+15:59:59']),
  TIMESTAMP: () => rarely(['0144-03-15 (BC) 01:02:03.5', '200000-07-01 12:00:00'], stamp()),
  TIMESTAMP_S: stamp,
  TIMESTAMP_MS: () => `${day()} ${clock()}`,
  TIMESTAMP_NS: () => `${pick(EDGE_DAYS)} ${SAMPLES.TIME_NS()}`,
  TIMESTAMPTZ: stamp,
  INTERVAL: () => pick([`${count()} months ${count()} days ${count()}.5 minutes`, SAMPLES.width()]),
  INTEGER: () => String(count()),
  BIGINT: () => String(rarely(['1709994615250', '9223372036854775807'], count())),
  DOUBLE: () => String(pick([count(), count() / 7, 0.5, 59.5])),
  width: () => `${1 + below(7)} ${pick(['years', 'months', 'weeks', 'days', 'hours', 'seconds'])}`,
  zone: () => pick(['Asia/Kolkata', 'Europe/Berlin', 'America/St_Johns', 'UTC']),
  format: () => join([...'aAwudbBmyYjUWVHIpMSgfzcxXT%'].map((letter) => `%${letter} `).concat('%-d', '%-j'), 6),
  part: () =>
    pick(
      'millennium century decade year quarter month week day hour minute second ms us dow isodow doy isoyear yearweek epoch'.split(
        ' ',
      ),
    ),
};

const sample = ([name, type]) => ({
  type,
  text: (type.id === 'VARCHAR' || name === 'width' ? SAMPLES[name] : SAMPLES[type.id])(),
});
const isPlain = ({ parameters }) => Object.values(parameters).every(({ id }) => id in SAMPLES || id === 'VARCHAR');
const hasType = ({ parameters }, wanted) => Object.values(parameters).some(({ id }) => id === wanted);

/** Signatures that DuckDB gets wrong for some values; the SQL tests cover them. */
const UNRELIABLE = {
  TIMESTAMPTZ: ['strftime', 'age', 'nanosecond'],
  TIME_NS: ['epoch_ms'],
  TIMETZ: ['timezone'],
  DATE: ['timezone', 'timezone_hour', 'timezone_minute'],
};
const isReliable = (name, signature) =>
  !Object.entries(UNRELIABLE).some(([id, names]) => names.includes(name) && hasType(signature, id));
const CASTS_THAT_DUCKDB_LACKS = ['TIMESTAMP_MS TIMESTAMP_S', 'TIMESTAMP_NS TIMESTAMP_S', 'TIMESTAMP_NS TIMESTAMP_MS'];
const TYPES = Object.keys(SAMPLES).filter((id) => /^(DATE|TIME)/.test(id));

describe.each(['UTC', 'America/New_York'])('in the zone %s, as in DuckDB', (timeZone) => {
  test('every signature', async () => {
    const { call, differences } = await openComparison(timeZone);
    const records = [
      ...temporalFamilies[0].functions.filter(({ kind, name }) => kind === 'scalar' && !name.endsWith('strptime')),
      ...Object.entries(temporalOperators).map(([name, signatures]) => ({ name, signatures })),
    ];
    for (const { name, signatures } of records) {
      for (const { parameters } of signatures.filter((each) => isPlain(each) && isReliable(name, each))) {
        const entries = Object.entries(parameters);
        if (timeZone !== 'UTC' && !entries.some(([, type]) => type.id === 'TIMESTAMPTZ')) continue;
        for (let i = 0; i < 4 * entries.length * ROUNDS; i++) await call(name, ...entries.map(sample));
      }
    }
    expect(differences).toEqual([]);
  }, 600_000);

  test('casts', async () => {
    const { cast, differences } = await openComparison(timeZone);
    for (const from of TYPES) {
      for (const to of TYPES.filter((id) => !CASTS_THAT_DUCKDB_LACKS.includes(`${from} ${id}`))) {
        for (let i = 0; i < 2 * ROUNDS; i++) await cast(sample(['value', { id: from }]), { id: to });
      }
    }
    expect(differences).toEqual([]);
  }, 600_000);
});

function mutate(original) {
  const at = below(original.length + 1);
  const insertion = pick(['', '', ' ', ':', '-', '0', '9', 'T', 'Z', '.', '+02', ' UTC', ' ago']);
  return original.slice(0, at) + insertion + original.slice(at + pick([0, 1, 3, 99]));
}

test('damaged text converts or fails as in DuckDB', async () => {
  const { cast, differences } = await openComparison();
  for (const id of [...TYPES, 'INTERVAL']) {
    for (let i = 0; i < 40 * ROUNDS; i++) await cast(text(mutate(SAMPLES[id]())), { id });
  }
  expect(differences).toEqual([]);
}, 600_000);

test('strptime reads as DuckDB does', async () => {
  const { call, differences } = await openComparison('Europe/Berlin');
  const fields = Object.entries({
    Y: '2021',
    y: '69',
    m: '2',
    d: '28',
    b: 'mar',
    B: 'June',
    j: '60',
    U: '10',
    W: '0',
    w: '3',
    G: '2020',
    V: '53',
    u: '7',
    H: '13',
    I: '12',
    p: 'am',
    M: '5',
    S: '59',
    f: '12',
    g: '5',
    n: '1234567',
    z: '-0330',
    Z: 'Asia/Tokyo',
    a: 'Tue',
  });
  for (let i = 0; i < 300 * ROUNDS; i++) {
    const chosen = [...new Set(Array.from({ length: 1 + below(4) }, () => pick(fields)))];
    if (chosen.filter(([letter]) => 'UWjVG'.includes(letter)).length > 1) continue;
    const input = chosen.map(([, value]) => value).join(' ');
    await call(
      'strptime',
      text(below(4) === 0 ? mutate(input) : input),
      text(chosen.map(([letter]) => `%${letter}`).join(' ')),
    );
  }
  expect(differences).toEqual([]);
}, 600_000);

test("the calendar agrees with JavaScript's", () => {
  for (let days = -1_000_000; days < 1_000_000; days += 97) {
    const date = new Date(days * 86_400_000);
    const civil = { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
    expect(civilFromDays(days)).toEqual(civil);
    expect(daysFromCivil(civil.year, civil.month, civil.day)).toBe(days);
  }
});
