import { isatty } from 'node:tty';
import { escapeControls } from '../engine/host/text-width.js';
import type { Client } from './client.js';
import { Exit } from './command-error.js';
import { completeInput, describeInput } from './editor/assistance.js';
import { Editor } from './editor/editor.js';
import { editElsewhere } from './editor/external.js';
import { History } from './editor/history.js';
import { Terminal } from './editor/terminal.js';
import { readLines, splitLines } from './input/lines.js';
import { commandsOf } from './input/script.js';
import { version } from './version.js';

/** Reads and runs what is typed, until the user leaves. Errors on the way do not count towards the exit status. */
export async function converse(client: Client): Promise<number> {
  const screen = [process.stdout, process.stderr].find(({ fd }) => isatty(fd));
  try {
    await (screen && process.env.TERM !== 'dumb' ? converseWithEditor(client, screen) : conversePlainly(client));
    return 0;
  } catch (error) {
    if (error instanceof Exit) return error.code ?? 0;
    throw error;
  }
}

async function converseWithEditor(client: Client, screen: NodeJS.WriteStream): Promise<void> {
  const { activity, output } = client;
  const { theme } = output;
  const terminal = new Terminal(screen, () => activity.interrupt());
  const history = new History((message) => output.warn(message));
  let draft = '';
  client.terminal = terminal;
  client.editStatement = async () => {
    draft = await terminal.lend(() => editElsewhere(history.entries.findLast((entry) => !entry.startsWith('.')) ?? ''));
  };
  activity.poll = () => terminal.poll();
  try {
    if (theme.isEnabled && !theme.background) terminal.askBackground((background) => (theme.background ??= background));
    terminal.write(`Smew v${version()}\n${theme.paint('Enter ".help" for usage hints.', 'footer')}\n`);
    for (;;) {
      const editor = new Editor(terminal, {
        prompt: promptOf(client),
        paint: theme.paint,
        history: history.entries,
        isFinished: (text) => [...commandsOf(splitLines(`${text}\n`))].every(({ isEnded }) => isEnded),
        complete: (text, offset) => completeInput(text, offset, client.database.completionContext),
        describe: (text, offset) => describeInput(text, offset, client.database.completionContext),
      });
      const text = await editor.read(draft);
      if (text === undefined) return;
      draft = '';
      history.add(text);
      activity.reset();
      await client.runText(text);
    }
  } finally {
    client.terminal = undefined;
    terminal.close();
  }
}

/** For a terminal that cannot move its cursor, such as an editor's. It does its own line editing. */
async function conversePlainly(client: Client): Promise<void> {
  const interrupt = (): void => client.activity.interrupt();
  function* typed(prompt: string): Generator<string> {
    client.output.errors.write(prompt);
    for (let line = lines.next(); !line.done; line = lines.next()) {
      yield line.value;
      client.output.errors.write(`${'·'.padStart(prompt.length - 1)} `);
    }
  }
  const lines = readLines(0, 'standard input');
  for (;;) {
    const [command] = commandsOf(typed(promptOf(client)));
    if (!command) return;
    client.activity.reset();
    process.on('SIGINT', interrupt);
    await client.runText(command.text).finally(() => process.off('SIGINT', interrupt));
  }
}

/** The database, the schema unless it is `main`, and a star inside a transaction. */
function promptOf({ database: { session } }: Client): string {
  const { database, schema } = session.place;
  return `${escapeControls(schema === 'main' ? database : `${database}.${schema}`)}${session.inTransaction ? '*' : ''} ❯ `;
}
