import { usageError } from '../command-error.js';
import type { DotCommand } from './command.js';

const SHORTCUTS = `Enter                  Run a statement that ends in a semicolon, or else start a new line
Ctrl-X, Alt-Enter      Start a new line
Ctrl-G                 Run what is there
Tab                    Complete; press again to go through the choices
Shift-Tab              Describe the function or table at the cursor
Ctrl-C                 Stop the statement, or drop what is typed
Ctrl-D                 Leave, on an empty line
Up, Down, Ctrl-P, -N   Move between lines, and then through the history
Ctrl-R, Ctrl-S         Search the history backwards, forwards
Ctrl-A, Ctrl-E         Go to the start, the end of the line
Alt-B, Alt-F           Go back, forward a word
Ctrl-W, Alt-D          Cut the word before, after the cursor
Ctrl-U, Ctrl-K         Cut to the start, the end of the line
Ctrl-Y                 Put back what was cut
Ctrl-T                 Swap two characters
Alt-U, Alt-L           Put the next word in upper, lower case
Ctrl-L                 Clear the screen
Ctrl-Z                 Suspend the client`;

export function helpCommand(all: () => readonly DotCommand[]): DotCommand {
  return {
    name: 'help',
    aliases: ['h'],
    usage: '[COMMAND|shortcuts|--all]',
    description: 'List the commands, or say more about some',
    takes: [0, 1],
    run({ output }, [topic = '']) {
      if (topic === 'shortcuts') return output.print(SHORTCUTS);
      const prefix = /^--?all$/.test(topic) ? '' : topic.replace(/^\./, '');
      const commands = all().filter(({ name, aliases = [] }) => name.startsWith(prefix) || aliases.includes(prefix));
      if (commands.length === 0) throw usageError(`There is no command .${prefix}; .help lists them`);
      const width = Math.max(...commands.map(({ name, usage = '' }) => name.length + usage.length)) + 2;
      const lines = commands.flatMap(({ name, usage = '', description, details = [] }) => [
        `${output.paint(`.${name}`, 'keyword')} ${usage.padEnd(width - name.length)}${description}`,
        ...(topic === '' ? [] : details.map((line) => `    ${line}`)),
      ]);
      if (topic === '') lines.push('', '.help COMMAND says more, and .help shortcuts lists the keys.');
      return output.write(`${lines.join('\n')}\n`);
    },
  };
}
