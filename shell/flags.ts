import { didYouMean } from '../engine/errors/suggest.js';
import { usageError } from './command-error.js';
import type { ModeName, Settings } from './settings.js';

/** One thing that the command line asks for. Steps are taken in the order in which they were written. */
export type Step =
  | { readonly kind: 'set'; readonly apply: (settings: Settings) => void }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'file'; readonly path: string };

export interface Invocation {
  path?: string;
  readOnly?: boolean;
  /** `false` skips the start-up file. */
  init?: string | false;
  background?: 'dark' | 'light';
  batch?: boolean;
  /** Whether to end after the steps, rather than go on to read standard input. */
  exits?: boolean;
  show?: 'help' | 'version';
  steps: Step[];
}

interface Flag {
  readonly value?: string;
  /** A flag without a description is another name for one that has it. */
  readonly description?: string;
  apply(invocation: Invocation, value: string): void;
}

function setting(description: string, apply: (settings: Settings, value: string) => void, value?: string): Flag {
  return {
    description,
    value,
    apply: ({ steps }, given) => steps.push({ kind: 'set', apply: (settings) => apply(settings, given) }),
  };
}

function mode(name: ModeName, what: string): Flag {
  return setting(`Write results as ${what}`, (settings) => settings.setMode(name));
}

function runAndExit(invocation: Invocation, step: Step): void {
  invocation.steps.push(step);
  invocation.exits = true;
}

const FLAGS: Readonly<Record<string, Flag>> = {
  c: {
    value: 'COMMAND',
    description: 'Run SQL or a dot command, and exit',
    apply: (each, text) => runAndExit(each, { kind: 'text', text }),
  },
  s: { value: 'COMMAND', apply: (each, text) => FLAGS.c.apply(each, text) },
  f: {
    value: 'FILE',
    description: 'Run a script, and exit',
    apply: (each, path) => runAndExit(each, { kind: 'file', path }),
  },
  cmd: {
    value: 'COMMAND',
    description: 'Run SQL or a dot command, and go on',
    apply: ({ steps }, text) => steps.push({ kind: 'text', text }),
  },
  init: {
    value: 'FILE',
    description: 'Run a script first, in place of ~/.smewrc',
    apply: (each, path) => (each.init = path),
  },
  'no-init': { description: 'Skip ~/.smewrc', apply: (each) => (each.init = false) },
  readonly: { description: 'Open the database read-only', apply: (each) => (each.readOnly = true) },
  bail: setting('Stop at the first error', (settings) => (settings.bail = true)),
  echo: setting('Print each command before running it', (settings) => (settings.echo = true)),
  batch: { description: 'Read standard input as a script, even from a terminal', apply: (each) => (each.batch = true) },
  'no-stdin': { description: 'Exit without reading standard input', apply: (each) => (each.exits = true) },
  csv: mode('csv', 'CSV'),
  json: mode('json', 'a JSON array'),
  jsonlines: mode('jsonlines', 'one JSON object a line'),
  markdown: mode('markdown', 'a Markdown table'),
  line: mode('line', 'one value a line'),
  list: mode('list', 'values separated by |'),
  box: mode('box', 'a box with every row and column'),
  table: mode('table', 'a table drawn in ASCII'),
  column: mode('column', 'aligned columns'),
  html: mode('html', 'rows of an HTML table'),
  quote: mode('quote', 'SQL literals'),
  header: setting('Write the names of columns', (settings) => (settings.headers = true)),
  noheader: setting('Leave out the names of columns', (settings) => (settings.headers = false)),
  separator: setting('Put TEXT between columns', (settings, text) => (settings.columnSeparator = text), 'TEXT'),
  newline: setting('Put TEXT after each row', (settings, text) => (settings.rowSeparator = text), 'TEXT'),
  nullvalue: setting('Write NULL as TEXT', (settings, text) => (settings.nullText = text), 'TEXT'),
  'dark-mode': { description: 'Use colours for a dark background', apply: (each) => (each.background = 'dark') },
  'light-mode': { description: 'Use colours for a light background', apply: (each) => (each.background = 'light') },
  help: { description: 'Show this help', apply: (each) => (each.show = 'help') },
  h: { apply: (each) => (each.show = 'help') },
  version: { description: 'Show the version', apply: (each) => (each.show = 'version') },
};

export function parseFlags(words: readonly string[]): Invocation {
  const invocation: Invocation = { steps: [] };
  const rest = [...words];
  let flagsEnded = false;
  for (let word; (word = rest.shift()) !== undefined;) {
    if (word === '--' && !flagsEnded) flagsEnded = true;
    else if (word.startsWith('-') && !flagsEnded) applyFlag(word, rest, invocation);
    else if (invocation.path === undefined) invocation.path = word;
    else FLAGS.c.apply(invocation, word);
  }
  // In `-c QUERY -csv` the last flag could mean nothing but to apply to what is before it.
  if (invocation.exits) {
    invocation.steps.unshift(
      ...invocation.steps.splice(invocation.steps.findLastIndex(({ kind }) => kind !== 'set') + 1),
    );
  }
  return invocation;
}

function applyFlag(word: string, rest: string[], invocation: Invocation): void {
  const name = word.replace(/^--?/, '');
  if (!Object.hasOwn(FLAGS, name)) {
    const known = Object.keys(FLAGS)
      .filter((each) => each.length > 1)
      .map((each) => `-${each}`);
    throw usageError(`There is no flag ${word}; smew --help lists them${didYouMean(`-${name}`, known)}`);
  }
  const flag = FLAGS[name];
  const value = flag.value ? rest.shift() : '';
  if (value === undefined) throw usageError(`${word} needs a value: ${word} ${flag.value}`);
  flag.apply(invocation, value);
}

export function usage(): string {
  const lines = Object.entries(FLAGS).flatMap(([name, { value = '', description }]) =>
    description ? `  ${`-${name} ${value}`.padEnd(18)}${description}` : [],
  );
  return `Usage: smew [FLAGS] [FILE [SQL]]
       smew kernel install | uninstall | list

FILE is a database, which is made if need be, or a data file to query. Without one, the database is in memory.

Flags, with one dash or two:
${lines.join('\n')}`;
}
