import { SmewError } from '../engine/errors/error.js';
import { hideKeys } from '../engine/errors/secrets.js';
import { Activity } from './activity.js';
import { Exit, usageError } from './command-error.js';
import { runDotCommand } from './commands/index.js';
import type { Database } from './database.js';
import type { Terminal } from './editor/terminal.js';
import { readFileLines, splitLines } from './input/lines.js';
import { type Command, commandsOf } from './input/script.js';
import type { Output } from './output/output.js';
import { isBrokenPipe } from './output/sinks.js';
import { Settings } from './settings.js';
import { runSql } from './statements.js';

const DEEPEST_SCRIPT = 25;

interface ScriptOptions {
  readonly stopsAtError: boolean;
  /** The file to name in errors. */
  readonly path?: string;
}

/** Runs SQL and dot commands, wherever they come from. */
export class Client {
  readonly settings = new Settings();
  readonly activity = new Activity();
  /** Present while someone is typing. */
  terminal: Terminal | undefined;
  editStatement: (() => Promise<void>) | undefined;
  hasFailed = false;
  #scriptDepth = 0;

  constructor(
    public database: Database,
    readonly output: Output,
  ) {}

  runText(text: string): Promise<void> {
    return this.runLines(splitLines(text), { stopsAtError: true });
  }

  async runFile(path: string, stopsAtError: boolean): Promise<void> {
    if (this.#scriptDepth === DEEPEST_SCRIPT)
      throw usageError(`Scripts are nested too deeply at "${path}". Does it read itself?`);
    this.#scriptDepth++;
    try {
      await this.runLines(readFileLines(path), { stopsAtError, path });
    } finally {
      this.#scriptDepth--;
    }
  }

  /** Reports each error, and goes on after it unless told otherwise. An interrupt ends every script that is running. */
  async runLines(lines: Iterable<string>, { stopsAtError, path }: ScriptOptions): Promise<void> {
    for (const command of commandsOf(lines)) {
      try {
        await this.#run(command);
      } catch (error) {
        if (error instanceof Exit) throw error;
        if (error instanceof SmewError && isBrokenPipe(error.cause) && error.reason.includes('"/dev/stdout"'))
          throw new Exit();
        this.hasFailed = true;
        const line = command.line + ((error instanceof SmewError && error.position?.line) || 1) - 1;
        this.output.error(error, path === undefined ? undefined : `In ${path}, line ${line}`);
        if (this.settings.bail && !this.terminal) throw new Exit();
        if (stopsAtError || this.settings.bail) return;
      }
      if (this.activity.isInterrupted) return;
    }
  }

  /** Lets another program have the terminal. */
  lendTerminal<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.terminal ? this.terminal.lend(work) : work();
  }

  async close(): Promise<void> {
    try {
      await this.output.redirect(undefined);
    } finally {
      this.database.session.close();
    }
  }

  async #run({ text, isSql }: Command): Promise<void> {
    const once = this.output.once;
    try {
      if (this.settings.echo) await this.output.print(hideKeys(text));
      await (isSql ? runSql(this, text) : runDotCommand(this, text));
    } finally {
      // A dot command that writes nothing, such as `.mode`, leaves `.once` waiting for its query.
      if (once && once === this.output.once && (isSql || this.output.hasWritten)) await this.output.redirect(undefined);
    }
  }
}
