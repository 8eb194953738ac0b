import type { PlotOptions } from '../../relational-api/chart/options.js';
import type { Relation } from '../../relational-api/relation/relation.js';
import { UsageError } from '../cells/usage-error.js';
import { Arguments } from './arguments.js';
import type { Magic } from './magic.js';
import { checkSaved } from './sql.js';

const COMMON = ['--table', '--column', '--schema', '--with', '--title'];
const HISTOGRAM = [...COMMON, '--bins', '--binwidth', '--color'];
const BOX = [...COMMON, '--orient', '--by'];
const OPTIONS = {
  histogram: HISTOGRAM,
  hist: HISTOGRAM,
  boxplot: BOX,
  box: BOX,
  bar: [...COMMON, '--orient', '--show-numbers', '--color'],
  pie: [...COMMON, '--show-numbers'],
  line: [...COMMON, '--color'],
  scatter: [...COMMON, '--color'],
};
const SHORT = {
  '-t': '--table',
  '-c': '--column',
  '-s': '--schema',
  '-w': '--with',
  '-b': '--bins',
  '-W': '--binwidth',
  '-o': '--orient',
  '-S': '--show-numbers',
};
const MOST_COLUMNS = 10;

export const sqlplot: Magic = {
  name: '%sqlplot',
  usage: '%sqlplot histogram | boxplot | bar | pie | line | scatter --table name --column x [y] [--title text]',
  description: `Draws a table, a variable or a file. Bars and pies count the rows of each x, or sum y.
--bins n, --binwidth w   a histogram's bins
--by column              a box for each of its values
--color column           a colour for each of its values
--orient h               bars and boxes that lie flat
--show-numbers           labels on bars and slices`,
  words: [...new Set([...Object.keys(OPTIONS), ...Object.values(OPTIONS).flat()])],
  run(notebook, { text }) {
    const given = new Arguments(notebook, '%sqlplot', text, OPTIONS, SHORT);
    checkSaved(notebook, given.list('--with', 1, MOST_COLUMNS) ?? []);
    const [table, options] = plan(given, given.table());
    return { value: table.plot({ ...options, title: given.value('--title') }) };
  },
};

function plan(given: Arguments, table: Relation): [Relation, PlotOptions] {
  const columns = (least: number, most: number): string[] =>
    given.list('--column', least, most) ?? given.missing('--column');
  const color = given.value('--color');
  const labels = given.list('--show-numbers', 0, 0) !== undefined;
  const orient = given.value('--orient') ?? 'v';
  if (orient !== 'h' && orient !== 'v') throw new UsageError(`--orient is h or v, not "${orient}"`);
  const horizontal = orient === 'h';
  const kind = given.command;
  if (kind === 'line' || kind === 'scatter' || kind === 'bar' || kind === 'pie') {
    const [x, y] = columns(kind === 'bar' || kind === 'pie' ? 1 : 2, 2);
    if (kind === 'bar') return [table, { kind, x, y, color, horizontal, labels }];
    return [table, kind === 'pie' ? { kind, x, y, labels } : { kind, x, y, color }];
  }

  // Several columns become one, with a group for each.
  const names = columns(1, MOST_COLUMNS);
  const group = color ?? given.value('--by');
  if (names.length > 1 && group) throw new UsageError('With --color or --by, give one --column');
  const long = names.length > 1 && (table.select(...names).unpivot(names, { name: 'column' }) as Relation);
  const [source, value, by] = long ? [long, 'value', 'column'] : [table, names[0], group];
  if (kind.startsWith('box')) return [source, { kind: 'box', x: by, y: value, horizontal }];
  return [
    source,
    {
      kind: 'histogram',
      x: value,
      color: by,
      bins: numberOf(given, '--bins'),
      binWidth: numberOf(given, '--binwidth'),
    },
  ];
}

function numberOf(given: Arguments, option: string): number | undefined {
  const text = given.value(option);
  if (text === undefined || Number(text) > 0) return text === undefined ? undefined : Number(text);
  throw new UsageError(`${option} is a number above 0, not "${text}"`);
}
