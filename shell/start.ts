import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { isatty } from 'node:tty';
import { Client } from './client.js';
import { Exit } from './command-error.js';
import { Database } from './database.js';
import type { Invocation, Step } from './flags.js';
import { readLines } from './input/lines.js';
import { Output } from './output/output.js';
import { Theme } from './output/theme.js';

/** Does what the command line asks, and gives the exit status. */
export async function start(invocation: Invocation): Promise<number> {
  const output = new Output(new Theme(invocation.background));
  let client: Client | undefined;
  let code: number | undefined;
  try {
    try {
      client = new Client(Database.open(invocation.path ?? '', invocation.readOnly), output);
      code = await run(client, invocation);
    } finally {
      await client?.close();
    }
  } catch (error) {
    if (!(error instanceof Exit)) output.error(error);
    code = error instanceof Exit ? error.code : 1;
  }
  return code ?? (client?.hasFailed ? 1 : 0);
}

/** Gives a status where it does not follow from whether anything failed. */
async function run(client: Client, { init, steps, exits, batch }: Invocation): Promise<number | undefined> {
  const usual = join(homedir(), '.smewrc');
  const first = init ?? (existsSync(usual) && usual);
  const all: Step[] = first === false ? steps : [{ kind: 'file', path: first }, ...steps];
  for (const step of all) {
    if (step.kind === 'set') step.apply(client.settings);
    else if (step.kind === 'text') await client.runText(step.text);
    else await client.runFile(step.path, true);
    if (client.hasFailed) return undefined;
  }
  if (exits) return undefined;
  if (batch || !isatty(0)) {
    await client.runLines(readLines(0, 'standard input'), { stopsAtError: false });
    return undefined;
  }
  return (await import('./interactive.js')).converse(client);
}
