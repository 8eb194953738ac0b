import { SmewError } from '../../errors/error.js';
import { BIGINT, listType, VARCHAR } from '../../types/logical-type.js';
import {
  ANY,
  type Binding,
  type CallSite,
  type FunctionRecord,
  listOf,
  type ScalarSignature,
  type TypePattern,
} from '../record.js';
import { ALWAYS_NULL, constantArgument, elementType, type List } from './arguments.js';
import { type Compare, ordering } from './ordering.js';

interface SortOrder {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

const DESCENDING = new Map([
  ['ASC', false],
  ['DESC', true],
  ['ASCENDING', false],
  ['DESCENDING', true],
]);

/** Whether NULLs come first in an ascending sort and in a descending one. */
const NULLS_FIRST = new Map([
  ['NULLS FIRST', [true, true]],
  ['NULLS LAST', [false, false]],
  ['NULLS FIRST ON ASC LAST ON DESC', [true, false]],
  ['NULLS LAST ON ASC FIRST ON DESC', [false, true]],
  ['SQLITE', [true, false]],
  ['MYSQL', [true, false]],
  ['POSTGRES', [false, true]],
]);

/** Reads a keyword from the argument that stands for a parameter, or from the setting that gives its default. */
function option<T>(call: CallSite, index: number, setting: string, meanings: ReadonlyMap<string, T>): T | null {
  const given = index > 0 ? constantArgument(call, index, VARCHAR, 'sort order') : 'DEFAULT';
  if (given === null) return null;
  const written = String(given).toUpperCase() === 'DEFAULT' ? call.session.setting(setting).value : given;
  const meaning = meanings.get(String(written).toUpperCase().replaceAll('_', ' '));
  if (meaning !== undefined) return meaning;
  const [first, second] = meanings.keys();
  throw new SmewError('InvalidInput', `${call.name} expected '${first}' or '${second}', but got '${String(given)}'`);
}

function sorting(
  returns: TypePattern,
  options: readonly ('order' | 'null_order')[],
  sort: (list: List, compare: Compare) => List,
  reversed = false,
): ScalarSignature[] {
  return [0, ...options.map((_, i) => i + 1)].map((count) => {
    const given = options.slice(0, count);
    return {
      parameters: { list: listOf(ANY), ...Object.fromEntries(given.map((name) => [name, VARCHAR])) },
      returns,
      bind(call): Binding {
        const direction = option(call, given.indexOf('order') + 1, 'default_order', DESCENDING);
        const nulls = option(call, given.indexOf('null_order') + 1, 'default_null_order', NULLS_FIRST);
        if (direction === null || nulls === null) return ALWAYS_NULL;
        const descending = direction !== reversed;
        return { data: { descending, nullsFirst: nulls[Number(descending)] } satisfies SortOrder };
      },
      prepare(call) {
        const { descending, nullsFirst } = call.data as SortOrder;
        const compare = ordering(elementType(call.types[0]), descending, nullsFirst);
        return (list: List) => sort(list, compare);
      },
    };
  });
}

/** Up to this length, insertion is done before the runtime's sort has set itself up. */
const SHORT_LIST = 12;

function sortValues(list: List, compare: Compare): List {
  if (list.length > SHORT_LIST) return list.toSorted(compare);
  const sorted = list.slice();
  for (let i = 1; i < sorted.length; i++) {
    const element = sorted[i];
    let place = i;
    for (; place > 0 && compare(sorted[place - 1], element) > 0; place--) sorted[place] = sorted[place - 1];
    sorted[place] = element;
  }
  return sorted;
}

function sortPositions(list: List, compare: Compare): List {
  return list.map((_, i) => i + 1).sort((a, b) => compare(list[a - 1], list[b - 1]));
}

export const listSortFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'list_sort',
    aliases: ['array_sort'],
    description: "A list in order: 'ASC' or 'DESC', with 'NULLS FIRST' or 'NULLS LAST'.",
    example: "list_sort([5, NULL, 4], 'DESC', 'NULLS FIRST')",
    signatures: sorting(listOf(ANY), ['order', 'null_order'], sortValues),
  },
  {
    kind: 'scalar',
    name: 'list_reverse_sort',
    aliases: ['array_reverse_sort'],
    description: 'A list in the opposite of the default order.',
    example: 'list_reverse_sort([5, 6, 4])',
    signatures: sorting(listOf(ANY), ['null_order'], sortValues, true),
  },
  {
    kind: 'scalar',
    name: 'list_grade_up',
    aliases: ['array_grade_up', 'grade_up'],
    description: 'The positions of the elements, in the order in which list_sort would put them.',
    example: 'list_grade_up([5, 6, 4])',
    signatures: sorting(listType(BIGINT), ['order', 'null_order'], sortPositions),
  },
];
