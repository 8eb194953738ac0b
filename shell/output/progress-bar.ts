import type { Output } from './output.js';

const DELAY_MILLISECONDS = 500;
const FRAME_MILLISECONDS = 100;
const LONGEST_BAR = 40;
/** The percentage, the bar's ends and the time. */
const OTHER_CELLS = 18;
const EIGHTHS = ' ▏▎▍▌▋▊▉';

/** A line on standard error that appears once a statement has taken a while, and leaves no trace. */
export class ProgressBar {
  readonly #start = performance.now();
  #nextFrame = this.#start + DELAY_MILLISECONDS;
  #fraction = 0;
  #isShown = false;

  constructor(readonly output: Output) {}

  update(fraction = 0): void {
    this.#fraction = Math.max(this.#fraction, fraction);
    const now = performance.now();
    if (now < this.#nextFrame) return;
    this.#nextFrame = now + FRAME_MILLISECONDS;
    this.#isShown = true;
    // Reading all of the input is not yet the end of the work.
    const done = Math.min(this.#fraction, 0.99);
    const length = Math.max(0, Math.min(LONGEST_BAR, this.output.width - OTHER_CELLS));
    const eighths = Math.floor(done * length * 8);
    const bar = ('█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7]).padEnd(length);
    const percent = String(Math.floor(done * 100)).padStart(3);
    this.output.errors.write(`\r${percent}% ▕${bar}▏ ${((now - this.#start) / 1000).toFixed(1)} s\x1b[K`);
  }

  erase(): void {
    if (this.#isShown) this.output.errors.write('\r\x1b[K');
  }
}
