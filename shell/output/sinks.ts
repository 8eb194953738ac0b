import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { isatty } from 'node:tty';
import { SmewError } from '../../engine/errors/error.js';
import { writeAll } from '../../engine/platform/descriptors.js';
import { Exit, systemError } from '../command-error.js';

export interface Sink {
  /** Whether the reader has gone, so that there is no use in writing more. */
  readonly isClosed: boolean;
  /** Settles when the reader is ready for more. */
  write(text: string): Promise<void> | void;
}

export interface Destination extends Sink {
  readonly name: string;
  readonly isTerminal: boolean;
  close(): Promise<void> | void;
}

/** Standard output or standard error. When the reader of its pipe has gone, the program ends quietly. */
export class StandardSink implements Destination {
  readonly isClosed = false;
  readonly isTerminal: boolean;
  readonly #handle: number;

  constructor(readonly name: 'stdout' | 'stderr') {
    this.#handle = name === 'stdout' ? 1 : 2;
    this.isTerminal = isatty(this.#handle);
  }

  write(text: string): void {
    // Only the stream knows how to give a Windows console its text.
    if (this.isTerminal) process[this.name].write(text);
    else writeText(this.#handle, text, this.name);
  }

  close(): void {}
}

export class FileSink implements Destination {
  readonly isClosed = false;
  readonly isTerminal = false;
  readonly #handle: number;

  constructor(readonly name: string) {
    try {
      this.#handle = openSync(name, 'w');
    } catch (error) {
      throw systemError(`write "${name}"`, error);
    }
  }

  write(text: string): void {
    writeText(this.#handle, text, this.name);
  }

  close(): void {
    closeSync(this.#handle);
  }
}

/** The standard input of a command of the system's shell. */
export class ProcessSink implements Destination {
  isClosed = false;
  readonly isTerminal = false;
  readonly name: string;
  readonly #child: ChildProcess;
  readonly #ended: Promise<void>;

  constructor(command: string, environment: NodeJS.ProcessEnv = {}) {
    this.name = `|${command}`;
    this.#child = spawn(command, {
      shell: true,
      stdio: ['pipe', 'inherit', 'inherit'],
      env: { ...environment, ...process.env },
    });
    this.#child.stdin?.on('error', () => (this.isClosed = true));
    this.#ended = endOf(this.#child, command);
    // The failure is reported by `close`.
    this.#ended.catch(() => undefined);
  }

  async write(text: string): Promise<void> {
    const failure = await new Promise((resolve) => this.#child.stdin?.write(text, resolve));
    if (failure) this.isClosed = true;
  }

  close(): Promise<void> {
    this.#child.stdin?.end();
    return this.#ended;
  }
}

/** Runs a command of the system's shell on the client's own input and output. */
export function runProgram(command: string): Promise<void> {
  return endOf(spawn(command, { shell: true, stdio: 'inherit' }), command);
}

function endOf(child: ChildProcess, command: string): Promise<void> {
  return new Promise((resolve, reject) => {
    child.on('error', (error) => reject(systemError(`run "${command}"`, error)));
    child.on('close', (status) =>
      status ? reject(new SmewError('IO', `"${command}" ended with status ${status}`)) : resolve(),
    );
  });
}

function writeText(handle: number, text: string, name: string): void {
  try {
    writeAll(handle, Buffer.from(text));
  } catch (error) {
    throw handle <= 2 && isBrokenPipe(error) ? new Exit() : systemError(`write "${name}"`, error);
  }
}

export function isBrokenPipe(error: unknown): boolean {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  return code === 'EPIPE' || code === 'ECONNRESET';
}
