import { Exit, usageError } from '../command-error.js';
import { runProgram } from '../output/sinks.js';
import { version } from '../version.js';
import { type DotCommand, parseCount, toggle } from './command.js';

const HIGHEST_STATUS = 255;

export const programCommands: readonly DotCommand[] = [
  {
    name: 'quit',
    description: 'Leave',
    run() {
      throw new Exit();
    },
  },
  {
    name: 'exit',
    usage: '[STATUS]',
    description: 'Leave with an exit status',
    takes: [0, 1],
    run(_, [word]) {
      const status = word === undefined ? undefined : parseCount(word);
      throw status && status > HIGHEST_STATUS
        ? usageError(`An exit status is at most ${HIGHEST_STATUS}`)
        : new Exit(status);
    },
  },
  toggle('bail', 'Stop a script at its first error', ({ settings }, isOn) => (settings.bail = isOn)),
  toggle('echo', 'Print each command before running it', ({ settings }, isOn) => (settings.echo = isOn)),
  {
    name: 'print',
    usage: 'TEXT',
    description: 'Print some text',
    takes: [0, Infinity],
    run: ({ output }, words) => output.print(words.join(' ')),
  },
  {
    name: 'shell',
    aliases: ['system', 'sh'],
    usage: 'COMMAND',
    description: "Run a command in the system's shell",
    takes: [1, 1],
    completes: 'path',
    isVerbatim: true,
    run: (client, [command]) => client.lendTerminal(() => runProgram(command)),
  },
  {
    name: 'edit',
    description: 'Change the last statement in $EDITOR',
    run({ editStatement }) {
      if (!editStatement) throw usageError('.edit needs a terminal');
      return editStatement();
    },
  },
  {
    name: 'show',
    description: 'Show the settings of the client',
    run({ settings, output, database }) {
      const state = (isOn: boolean): string => (isOn ? 'on' : 'off');
      const values = {
        bail: state(settings.bail),
        echo: state(settings.echo),
        headers: state(settings.headers),
        timer: state(settings.timer),
        mode: settings.mode,
        nullvalue: JSON.stringify(settings.nullText),
        output: output.sink.name,
        colseparator: JSON.stringify(settings.columnSeparator),
        rowseparator: JSON.stringify(settings.rowSeparator),
        filename: database.path || ':memory:',
      };
      return output.print(
        Object.entries(values)
          .map(([name, value]) => `${name.padStart(12)}: ${value}`)
          .join('\n'),
      );
    },
  },
  { name: 'version', description: 'Show the version', run: ({ output }) => output.print(`Smew v${version()}`) },
];
