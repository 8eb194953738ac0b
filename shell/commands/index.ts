import { notImplemented } from '../../engine/errors/error.js';
import { didYouMean } from '../../engine/errors/suggest.js';
import type { Client } from '../client.js';
import { usageError } from '../command-error.js';
import { splitWords } from '../input/words.js';
import { catalogCommands } from './catalog.js';
import type { DotCommand } from './command.js';
import { displayCommands } from './display.js';
import { fileCommands } from './files.js';
import { helpCommand } from './help.js';
import { programCommands } from './program.js';

export const COMMANDS: readonly DotCommand[] = [
  ...catalogCommands,
  ...displayCommands,
  ...fileCommands,
  ...programCommands,
  helpCommand(() => COMMANDS),
].sort((a, b) => (a.name < b.name ? -1 : 1));

/** The commands of DuckDB's client that this one lacks. */
const UNSUPPORTED = `binary columns decimal_sep dump excel highlight_errors highlight_results large_number_rendering log
  multiline progress_bar prompt read_line_version render_completion render_errors rows safe_mode singleline startup_text
  thousand_sep ui_command width`.split(/\s+/);

/** The command of this name, or else those that start with it. */
export function findCommands(name: string): DotCommand[] {
  const exact = COMMANDS.find((command) => command.name === name || command.aliases?.includes(name));
  return exact ? [exact] : COMMANDS.filter((command) => command.name.startsWith(name));
}

export async function runDotCommand(client: Client, line: string): Promise<void> {
  const [, name = '', rest = ''] = /^\.([^\s;]*)\s*(.*)$/s.exec(line) ?? [];
  const matches = findCommands(name);
  if (matches.length !== 1) {
    if (UNSUPPORTED.includes(name)) throw notImplemented(`The command .${name}`);
    const known = (matches.length > 0 ? matches : COMMANDS).map((each) => `.${each.name}`);
    throw usageError(`There is no command .${name}; .help lists them${didYouMean(`.${name}`, known)}`);
  }
  const [command] = matches;
  // A semicolon at the end is a habit from SQL, except where it could be the argument itself.
  const written = command.name === 'separator' || command.name === 'print' ? rest : rest.replace(/;$/, '');
  const words = command.isVerbatim ? [rest].filter(Boolean) : splitWords(written);
  const [fewest, most] = command.takes ?? [0, 0];
  if (words.length < fewest || words.length > most)
    throw usageError(`Usage: .${command.name} ${command.usage ?? ''}`.trimEnd());
  await command.run(client, words);
}
