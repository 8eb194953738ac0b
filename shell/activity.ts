import { setImmediate } from 'node:timers/promises';
import { SmewError } from '../engine/errors/error.js';
import type { RunOptions, Task } from '../engine/session/request.js';
import type { ProgressBar } from './output/progress-bar.js';

/** How long a statement may go without a look at the keyboard. */
const TURN_MILLISECONDS = 25;

/** Paces the running statement, so that Ctrl-C is heard and the progress bar moves. */
export class Activity {
  bar: ProgressBar | undefined;
  /** Looks for Ctrl-C without the event loop, for the work that a statement does while it binds. */
  poll: (() => void) | undefined;
  readonly #flag = new Int32Array(new SharedArrayBuffer(4));
  #lastTurn = 0;
  #lastPoll = 0;

  get isInterrupted(): boolean {
    return Atomics.load(this.#flag, 0) !== 0;
  }

  interrupt(): void {
    Atomics.store(this.#flag, 0, 1);
  }

  reset(): void {
    Atomics.store(this.#flag, 0, 0);
  }

  optionsFor(sql: string): RunOptions {
    const onProgress = (fraction: number): void => {
      this.bar?.update(fraction);
      if (performance.now() - this.#lastPoll < TURN_MILLISECONDS) return;
      this.#lastPoll = performance.now();
      this.poll?.();
    };
    return { sql, interrupt: this.#flag, onProgress: this.bar || this.poll ? onProgress : undefined };
  }

  /** Gives the event loop a turn if one is due. Throws once the statement has been interrupted. */
  async pause(): Promise<void> {
    if (performance.now() - this.#lastTurn >= TURN_MILLISECONDS) {
      this.bar?.update();
      this.poll?.();
      await setImmediate();
      this.#lastTurn = performance.now();
    }
    if (this.isInterrupted) throw new SmewError('Interrupt', 'The statement was interrupted');
  }

  async finish<Result>(task: Task<Result>): Promise<Result> {
    for (let step = task.next(); ;) {
      if (step.done) return step.value;
      step = await this.pause().then(
        () => task.next(),
        (error: unknown) => task.throw(error),
      );
    }
  }

  hideBar(): void {
    this.bar?.erase();
    this.bar = undefined;
  }
}
