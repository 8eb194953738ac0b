import { randomUUID } from 'node:crypto';
import type { Task } from '../../engine/session/request.js';
import type { Supervisor } from '../../relational-api/runner.js';
import { progressBundle } from '../display/progress-bar.js';
import { IN_STATEMENT } from '../protocol/link.js';
import { type Execution, interruption } from './execution.js';
import type { Notebook } from './notebook.js';

const DELAY_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 200;

/** Watches every statement in the process: draws a bar for a long one, and stops one that is waiting for its turn. */
export class Progress implements Supervisor {
  readonly interruptFlag: Int32Array;
  readonly #notebook: Notebook;
  readonly #bars = new Set<Bar>();
  #interrupts = 0;

  constructor(notebook: Notebook) {
    this.#notebook = notebook;
    this.interruptFlag = notebook.frontend.signals;
  }

  *watch<Value>(start: (onProgress: (fraction: number) => void) => Task<Value>): Task<Value> {
    const { signals } = this.#notebook.frontend;
    const interrupts = this.#interrupts;
    const bar = new Bar(this.#notebook.execution);
    const task = start((fraction) => bar.advance(fraction));
    this.#bars.add(bar);
    try {
      for (;;) {
        signals[IN_STATEMENT] = 1;
        const step = task.next();
        signals[IN_STATEMENT] = 0;
        if (step.done) return step.value;
        bar.advance(0);
        yield;
        if (this.#interrupts !== interrupts) throw interruption();
      }
    } finally {
      signals[IN_STATEMENT] = 0;
      task.return(undefined as Value);
      this.#bars.delete(bar);
      bar.remove();
    }
  }

  interrupt(): void {
    this.#interrupts++;
    this.abandon();
  }

  /** Removes the bars of statements that will not go on. */
  abandon(): void {
    this.#notebook.frontend.signals[IN_STATEMENT] = 0;
    for (const bar of this.#bars) bar.remove();
    this.#bars.clear();
  }
}

class Bar {
  readonly #execution: Execution;
  readonly #start = performance.now();
  #due = this.#start + DELAY_MILLISECONDS;
  #fraction = 0;
  #id: string | undefined;

  constructor(execution: Execution) {
    this.#execution = execution;
  }

  advance(fraction: number): void {
    this.#fraction = Math.max(this.#fraction, fraction);
    const now = performance.now();
    if (now < this.#due) return;
    this.#due = now + REDRAW_MILLISECONDS;
    const bundle = progressBundle(this.#fraction, (now - this.#start) / 1000);
    if (this.#id) this.#execution.update(bundle, this.#id);
    else this.#execution.display(bundle, (this.#id = randomUUID()));
  }

  /** The protocol cannot remove one output among several, only empty it. */
  remove(): void {
    if (!this.#id) return;
    if (this.#execution.outputCount === 1) this.#execution.clear(false);
    else this.#execution.update({ 'text/plain': '' }, this.#id);
    this.#id = undefined;
  }
}
