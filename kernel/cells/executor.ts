import { Runner } from '../../relational-api/runner.js';
import { explain } from '../assist/explain.js';
import { bundleOf } from '../display/bundle.js';
import { describeError } from '../display/error.js';
import { runCell } from '../magics/run.js';
import { STACK_ABANDONED } from '../protocol/frames.js';
import type { Bundle, Content, Header } from '../protocol/message.js';
import { captureOutput, defineGlobals } from '../typescript/globals.js';
import { drawn } from './answer.js';
import { Execution, interruption } from './execution.js';
import type { History } from './history.js';
import type { Notebook } from './notebook.js';
import { Progress } from './progress.js';

/** `name?` or `?name` asks for help. */
const QUESTION = /^\s*(?:\?\s*([%\w$.]+)|([%\w$.]+)\?)\s*$/;

/** Runs execute requests, and sees that each of them ends. */
export class Executor {
  count = 0;
  readonly #notebook: Notebook;
  readonly #history: History;
  readonly #progress: Progress;
  #unnumbered = 0;
  #running: { readonly execution: Execution; readonly abandon: (error: unknown) => void } | undefined;

  constructor(notebook: Notebook, history: History) {
    this.#notebook = notebook;
    this.#history = history;
    this.#progress = new Progress(notebook);
  }

  /** Sends the process's output and stray errors to the notebook, and puts every connection under supervision. */
  takeOverProcess(): void {
    const notebook = this.#notebook;
    defineGlobals(notebook);
    captureOutput(notebook);
    Runner.supervisor = this.#progress;
    process.on('uncaughtException', (error) => this.#reportStray('Uncaught exception', error));
    process.on('unhandledRejection', (error) => this.#reportStray('Unhandled rejection', error));
    process.on('rejectionHandled', () => undefined);
    process.on('SIGINT', () => notebook.frontend.send({ kind: 'interrupt' }));
  }

  async execute(parent: Header, code: string, options: Content): Promise<Content> {
    const { frontend, settings } = this.#notebook;
    const silent = options.silent === true;
    const isStored = !silent && options.store_history !== false;
    const name = isStored ? `In[${++this.count}]` : `In[-${++this.#unnumbered}]`;
    const execution = new Execution(frontend, settings, {
      parent,
      name,
      silent,
      allowStdin: options.allow_stdin === true,
    });
    const counted = { execution_count: this.count };
    if (isStored) this.#history.add(this.count, code);
    execution.publish('execute_input', { code, ...counted });
    try {
      const data = await this.#supervise(execution, () => this.#run(code, silent));
      if (data) execution.publish('execute_result', { data, metadata: {}, ...counted });
      if (data && isStored) this.#history.setOutput(data['text/plain']);
    } catch (error) {
      const description = describeError(error);
      execution.publish('error', description);
      return { status: 'error', ...counted, ...description };
    }
    const payload = execution.pages.map((text) => ({ source: 'page', data: { 'text/plain': text }, start: 0 }));
    return { status: 'ok', ...counted, payload, user_expressions: await this.#evaluate(options.user_expressions) };
  }

  /** The socket thread's message arrives once the event loop is free: a query or a busy loop has already been stopped. */
  interrupt(): void {
    this.#progress.interrupt();
    this.#notebook.frontend.acknowledgeInterrupt();
    if (!this.#running) return;
    this.#running.execution.isInterrupted = true;
    this.#running.abandon(interruption());
  }

  async #supervise<Value>(execution: Execution, work: () => Promise<Value>): Promise<Value> {
    try {
      return await new Promise<Value>((resolve, abandon) => {
        this.#running = { execution, abandon };
        this.#notebook.within(execution, work).then(resolve, abandon);
      });
    } finally {
      this.#running = undefined;
      // Node reports the cell's unhandled rejections before this turn of the event loop ends.
      await new Promise(setImmediate);
      execution.end();
    }
  }

  async #run(code: string, silent: boolean): Promise<Bundle | undefined> {
    const notebook = this.#notebook;
    const subject = QUESTION.exec(code)?.slice(1).join('');
    if (subject) {
      notebook.execution.pages.push(explain(notebook, subject, subject.length) ?? `Nothing is known of ${subject}`);
      return undefined;
    }
    const answer = await runCell(notebook, code);
    if (silent) return undefined;
    const { value, bundle } = drawn(answer, notebook.settings);
    if (value !== undefined) notebook.variables.set('_', value);
    return bundle;
  }

  async #evaluate(expressions: unknown): Promise<Content> {
    const notebook = this.#notebook;
    const answers: Record<string, Content> = {};
    for (const [key, code] of Object.entries(expressions ?? {})) {
      const options = { parent: undefined, name: `In[-${++this.#unnumbered}]`, silent: true, allowStdin: false };
      try {
        const data = await this.#supervise(new Execution(notebook.frontend, notebook.settings, options), async () => {
          const { value, bundle } = await runCell(notebook, String(code));
          return bundle ?? bundleOf(value, notebook.settings);
        });
        answers[key] = { status: 'ok', data, metadata: {} };
      } catch (error) {
        answers[key] = { status: 'error', ...describeError(error) };
      }
    }
    return answers;
  }

  #reportStray(label: string, error: unknown): void {
    if (error === STACK_ABANDONED) return this.#progress.abandon();
    const { execution } = this.#notebook;
    const { ename, traceback } = describeError(error);
    if (ename !== 'InterruptError') execution.write('stderr', `${label}: ${traceback.join('\n')}\n`);
  }
}
