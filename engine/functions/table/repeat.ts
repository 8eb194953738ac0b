import { formatter } from '../../casts/format.js';
import { SmewError } from '../../errors/error.js';
import { BIGINT, type Field, type LogicalType, NULL } from '../../types/logical-type.js';
import type { TypedValue, Value } from '../../types/value.js';
import { vectorOf } from '../../vector/build.js';
import { FIRST_ROW } from '../../vector/rows.js';
import { chunkSource, type TableSource } from '../../vector/source.js';
import type { Chunk } from '../../vector/vector.js';
import { ANY, type TableFunction } from '../record.js';

function repetition(
  name: string,
  names: readonly string[],
  row: readonly TypedValue[],
  times: Value | undefined,
): TableSource {
  if (times === null || times === undefined || Number(times) < 0)
    throw new SmewError('Binder', `${name} needs a number of rows that is 0 or more`);
  const count = Number(times);
  return {
    name,
    columns: row.map(({ type }, i) => ({ name: names[i], type })),
    estimateRows: () => count,
    scan: ({ columns }) => ({
      kind: 'local',
      morselCount: 1,
      *read(): Generator<Chunk> {
        const vectors = columns.map((column) => vectorOf(row[column].type, [row[column].value]));
        for (let left = count; left > 0; left -= FIRST_ROW.length)
          yield { count: Math.min(left, FIRST_ROW.length), vectors, rows: FIRST_ROW };
      },
    }),
  };
}

function elementColumns([type]: readonly LogicalType[]): Field[] {
  if (type.id === 'LIST' || type.id === 'ARRAY') return [{ name: 'unnest', type: type.element }];
  if (type.id === 'NULL') return [{ name: 'unnest', type: NULL }];
  throw new SmewError('Binder', 'unnest in FROM takes a single list');
}

export const repeatFunctions: readonly TableFunction[] = [
  {
    kind: 'table',
    name: 'repeat',
    description: 'One value, in so many rows.',
    example: "repeat('a', 3)",
    signatures: [
      {
        parameters: { value: ANY, count: BIGINT },
        open: ({ arguments: [item, count] }) =>
          repetition('repeat', [item.value === null ? 'NULL' : formatter(item.type)(item.value)], [item], count.value),
      },
    ],
  },
  {
    kind: 'table',
    name: 'repeat_row',
    description: 'One row of values, `num_rows` times.',
    example: "repeat_row(1, 'a', num_rows := 2)",
    signatures: [
      {
        parameters: { value: ANY },
        rest: ANY,
        options: { num_rows: BIGINT },
        open: ({ arguments: row, options }) =>
          repetition(
            'repeat_row',
            row.map((_, i) => `column${i}`),
            row,
            options.get('num_rows')?.value,
          ),
      },
    ],
  },
  {
    kind: 'table',
    name: 'unnest',
    description: 'A row for each element of a list.',
    example: 'unnest([1, 2, 3])',
    signatures: [
      {
        parameters: { list: ANY },
        columns: elementColumns,
        open({ arguments: [list] }) {
          const columns = elementColumns([list.type]);
          const elements = (list.value ?? []) as readonly Value[];
          return chunkSource('unnest', columns, [
            { count: elements.length, vectors: [vectorOf(columns[0].type, elements)] },
          ]);
        },
      },
    ],
  },
];
