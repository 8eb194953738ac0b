import type { FunctionRecord } from '../record.js';

const JOIN =
  "CASE WHEN len(arr::VARCHAR[]) = 0 THEN '' ELSE list_aggregate(arr::VARCHAR[], 'string_agg', coalesce(sep, ',')) END";

export const listMacros: readonly FunctionRecord[] = [
  {
    kind: 'macro',
    name: 'list_append',
    aliases: ['array_append', 'array_push_back'],
    description: 'A list with one more element at its end.',
    example: 'list_append([4, 5], 6)',
    definition: '(l, e) AS list_concat(l, [e])',
  },
  {
    kind: 'macro',
    name: 'list_prepend',
    aliases: ['array_prepend'],
    description: 'An element followed by those of a list.',
    example: 'list_prepend(4, [5, 6])',
    definition: '(e, l) AS list_concat([e], l)',
  },
  {
    kind: 'macro',
    name: 'array_push_front',
    description: 'A list with one more element at its start.',
    example: 'array_push_front([5, 6], 4)',
    definition: '(arr, e) AS list_concat([e], arr)',
  },
  {
    kind: 'macro',
    name: 'array_pop_back',
    description: 'A list without its last element.',
    example: 'array_pop_back([4, 5, 6])',
    definition: '(arr) AS arr[:-2]',
  },
  {
    kind: 'macro',
    name: 'array_pop_front',
    description: 'A list without its first element.',
    example: 'array_pop_front([4, 5, 6])',
    definition: '(arr) AS arr[2:]',
  },
  {
    kind: 'macro',
    name: 'list_reverse',
    aliases: ['array_reverse'],
    description: 'A list from its last element to its first.',
    example: 'list_reverse([4, 5, 6])',
    definition: '(l) AS list_slice(l, -1, 1, -1)',
  },
  {
    kind: 'macro',
    name: 'array_to_string',
    description: 'The elements other than NULL as text, joined by a separator.',
    example: "array_to_string([4, 5, 6], '-')",
    definition: `(arr, sep) AS ${JOIN}`,
  },
  {
    kind: 'macro',
    name: 'array_to_string_comma_default',
    description: 'As array_to_string, with a comma unless another separator is given.',
    example: 'array_to_string_comma_default([4, 5, 6])',
    definition: `(arr, sep := ',') AS ${JOIN}`,
  },
  {
    kind: 'macro',
    name: 'generate_subscripts',
    description: 'A row for each position in one dimension of a list or array.',
    example: 'generate_subscripts([4, 5, 6], 1)',
    definition: '(arr, dim) AS unnest(generate_series(1, array_length(arr, dim)))',
  },
];
