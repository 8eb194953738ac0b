import { toSmewError } from '../../engine/errors/convert.js';
import { escapeControls } from '../../engine/host/text-width.js';
import { type Destination, type Sink, StandardSink } from './sinks.js';
import { type Paint, plain, type Theme } from './theme.js';

const USUAL_WIDTH = 80;

/** Where the client's words go: results to a destination that `.output` can change, and errors to standard error. */
export class Output implements Sink {
  readonly standard = new StandardSink('stdout');
  readonly errors = new StandardSink('stderr');
  sink: Destination = this.standard;
  /** The destination, if it is only for the next command. */
  once: Destination | undefined;
  /** Since the destination last changed. */
  hasWritten = false;

  constructor(readonly theme: Theme) {}

  get isClosed(): boolean {
    return this.sink.isClosed;
  }

  get paint(): Paint {
    return this.sink.isTerminal ? this.theme.paint : plain;
  }

  get width(): number {
    return (this.standard.isTerminal && process.stdout.columns) || USUAL_WIDTH;
  }

  /** Whether standard error is a terminal that can write over a line. */
  get canRedraw(): boolean {
    return this.errors.isTerminal && process.env.TERM !== 'dumb';
  }

  /** Closes the present destination. Without a new one, goes back to standard output. */
  async redirect(destination: Destination | undefined, once = false): Promise<void> {
    const former = this.sink;
    this.sink = destination ?? this.standard;
    this.once = once ? destination : undefined;
    this.hasWritten = false;
    await former.close();
  }

  async write(text: string): Promise<void> {
    this.hasWritten = true;
    if (!this.sink.isClosed) await this.sink.write(text);
  }

  /** Writes lines of text that may come from a database or a script. */
  print(text: string): Promise<void> {
    return this.write(`${this.sink.isTerminal ? printable(text) : text}\n`);
  }

  /** Says something about a result, which does not belong in the result's file. */
  tell(text: string): void {
    this.standard.write(`${text}\n`);
  }

  warn(message: string): void {
    this.errors.write(`${this.#paintError('Warning:', 'log_warning')} ${printable(message)}\n`);
  }

  error(thrown: unknown, place?: string): void {
    const text = printable(toSmewError(thrown).message).replace(/^[\w ]+ Error:/, (kind) =>
      this.#paintError(kind, 'error'),
    );
    this.errors.write(`${text}\n${place ? `${printable(place)}\n` : ''}`);
  }

  get #paintError(): Paint {
    return this.errors.isTerminal ? this.theme.paint : plain;
  }
}

/** Keeps line breaks and tabs, and shows any other control character by its escape. */
export function printable(text: string): string {
  return text.replace(/[^\n\t]+/g, escapeControls);
}
