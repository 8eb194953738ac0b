import { formatOffset } from '../../temporal/format.js';
import { offsetOf, zoneNamed, zoneNames } from '../../temporal/zone.js';
import type { FunctionRecord } from '../record.js';

function zoneRow(name: string, now: number): string {
  const zone = zoneNamed(name);
  const offset = offsetOf(zone, now);
  const year = new Date(now / 1000).getUTCFullYear();
  const standard = Math.min(...[0, 6].map((month) => zone.offsetAt(Date.UTC(year, month) / 1000)));
  return `('${name}', '${formatOffset(offset)}', to_seconds(${offset}), ${offset > standard})`;
}

export const zoneTables: readonly FunctionRecord[] = [
  {
    kind: 'table',
    name: 'pg_timezone_names',
    description: 'The time zones, each with its present offset from UTC and whether that is summer time.',
    example: 'pg_timezone_names()',
    signatures: [
      {
        parameters: {},
        open: ({ session }) => {
          const rows = zoneNames().map((name) => zoneRow(name, session.now));
          return `FROM (VALUES ${rows.join(', ')}) AS zones(name, abbrev, utc_offset, is_dst)`;
        },
      },
    ],
  },
  {
    kind: 'tableMacro',
    name: 'icu_calendar_names',
    description: 'The calendars that Smew supports.',
    example: 'icu_calendar_names()',
    definition: "() AS TABLE SELECT 'gregorian' AS name",
  },
];
