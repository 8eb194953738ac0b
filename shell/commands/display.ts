import { choose, usageError } from '../command-error.js';
import { unescape } from '../input/words.js';
import { COLOR_NAMES } from '../output/color-names.js';
import { MODES } from '../output/modes.js';
import { BACKGROUNDS, ELEMENTS, Theme, WEIGHTS } from '../output/theme.js';
import { MODE_NAMES } from '../settings.js';
import { showRows } from '../show.js';
import { type DotCommand, parseCount, toggle } from './command.js';

const PAGER_STATES = ['automatic', 'on', 'off'] as const;

export const displayCommands: readonly DotCommand[] = [
  {
    name: 'mode',
    usage: '[MODE [TABLE]]',
    description: 'Choose how results are written',
    details: MODE_NAMES.map((name) => name.padEnd(11) + MODES[name].description),
    takes: [0, 2],
    completes: [MODE_NAMES],
    async run({ settings, output }, [word, table]) {
      if (word === undefined) return output.print(`current output mode: ${settings.mode}`);
      const mode = word === 'ndjson' ? 'jsonlines' : choose(word === 'lines' ? 'line' : word, MODE_NAMES, 'mode');
      if (table !== undefined && mode !== 'insert') throw usageError('Only the mode insert takes a table');
      settings.setMode(mode);
      settings.insertTable = table ?? 'table';
    },
  },
  {
    ...toggle('headers', 'Write the names of columns', ({ settings }, isOn) => (settings.headers = isOn)),
    aliases: ['header'],
  },
  toggle('timer', 'Show how long each statement takes', ({ settings }, isOn) => (settings.timer = isOn)),
  toggle('changes', 'Show how many rows each statement changes', ({ settings }, isOn) => (settings.changes = isOn)),
  {
    name: 'maxrows',
    usage: '[COUNT]',
    description: 'Set the rows that a box shows; -1 for all',
    takes: [0, 1],
    async run({ settings, output }, [word]) {
      if (word === undefined)
        return output.print(`current max rows: ${settings.maxRows === Infinity ? -1 : settings.maxRows}`);
      settings.maxRows = word === '-1' ? Infinity : parseCount(word);
    },
  },
  {
    name: 'maxwidth',
    usage: '[COUNT]',
    description: "Set the width of a box; 0 for the terminal's",
    takes: [0, 1],
    async run({ settings, output }, [word]) {
      if (word === undefined) return output.print(`current max width: ${settings.maxWidth}`);
      settings.maxWidth = parseCount(word);
    },
  },
  {
    name: 'nullvalue',
    usage: 'TEXT',
    description: 'Write NULL as TEXT',
    takes: [1, 1],
    run({ settings }, [text]) {
      settings.nullText = text;
    },
  },
  {
    name: 'separator',
    usage: 'COLUMN [ROW]',
    description: 'Set the separators of csv, list and quote',
    takes: [1, 2],
    run({ settings }, [column, row = settings.rowSeparator]) {
      settings.columnSeparator = unescape(column);
      settings.rowSeparator = unescape(row);
    },
  },
  {
    name: 'last',
    description: 'Show all of the last result',
    run(client) {
      const { columns, chunks } = client.database.lastResult();
      return showRows(client, columns, chunks, true);
    },
  },
  {
    name: 'pager',
    usage: '[on|off|automatic|PROGRAM]',
    description: 'Choose when to page results, and with what',
    details: ['automatic pages a result of more than 50 rows; .pager set_row_threshold COUNT changes that'],
    takes: [0, Infinity],
    completes: [[...PAGER_STATES, 'set_row_threshold']],
    async run({ settings, output }, words) {
      const state = PAGER_STATES.find((each) => each === words.join(' '));
      if (words.length === 0) await output.print(`pager: ${settings.pager}, past ${settings.pagerRows} rows`);
      else if (state) settings.pager = state;
      else if (words[0] === 'set_row_threshold') settings.pagerRows = parseCount(words.slice(1).join(' '));
      else if (words[0].startsWith('set_')) throw usageError(`.pager has no option ${words[0]}`);
      else settings.pagerCommand = words.join(' ');
    },
  },
  toggle('highlight', 'Use colours', ({ output }, isOn) => (output.theme.isEnabled = isOn)),
  {
    name: 'highlight_mode',
    usage: 'mixed|dark|light',
    description: 'Choose the colours for a background',
    takes: [1, 1],
    completes: [BACKGROUNDS],
    run({ output }, [word]) {
      output.theme.background = choose(word, BACKGROUNDS, 'background');
    },
  },
  {
    name: 'highlight_colors',
    usage: 'ELEMENT COLOR [WEIGHT]',
    description: 'Change one colour',
    details: [
      `ELEMENT: ${ELEMENTS.join(', ')}`,
      'COLOR: standard, or a name that .display_colors shows',
      `WEIGHT: ${Object.keys(WEIGHTS).join(', ')}`,
    ],
    takes: [2, 3],
    completes: [ELEMENTS, ['standard', ...COLOR_NAMES], Object.keys(WEIGHTS)],
    run({ output }, [element, color, weight = 'standard']) {
      const target = choose(element, ELEMENTS, 'element');
      output.theme.looks.set(
        target,
        `${choose(color, ['standard', ...COLOR_NAMES], 'colour')} ${choose(weight, Object.keys(WEIGHTS), 'weight')}`,
      );
    },
  },
  {
    name: 'display_colors',
    description: 'Show the colours and their names',
    run({ output }) {
      const sample = new Theme();
      sample.isEnabled = output.theme.isEnabled && output.sink.isTerminal;
      const names = COLOR_NAMES.map((name) => {
        sample.looks.set('keyword', name);
        return sample.paint(name, 'keyword');
      });
      return output.write(`${names.join(' ')}\n`);
    },
  },
];
