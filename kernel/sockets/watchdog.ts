import type { Debugger } from 'node:inspector';
import type { Session } from 'node:inspector/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { ABANDON_STACK, originOf, type Origin } from '../protocol/frames.js';
import { IN_STATEMENT, INTERRUPT, READY } from '../protocol/link.js';
import { log } from './sockets.js';

/** A query or a wait ends by itself within this time. */
const GRACE_MILLISECONDS = 100;
/** After this long, a user's function is stopped even though Smew called it. */
const PATIENCE_MILLISECONDS = 600;
const POLL_MILLISECONDS = 5;
const SAMPLE_MILLISECONDS = 30;

/**
 * Stops JavaScript that keeps the main thread from hearing an interrupt. It pauses that thread through the inspector
 * and ends its stack, but only when none of Smew's code is on it: the engine stops at its own safe points.
 */
export class Watchdog {
  readonly #signals: Int32Array;
  #isWatching = false;

  constructor(signals: Int32Array) {
    this.#signals = signals;
  }

  watch(): void {
    if (this.#isWatching || !Atomics.load(this.#signals, READY)) return;
    this.#isWatching = true;
    this.#enforce(performance.now())
      .catch((error: Error) => log(`A busy cell could not be stopped: ${error.message}`))
      .finally(() => (this.#isWatching = false));
  }

  get #isUnheard(): boolean {
    return Atomics.load(this.#signals, INTERRUPT) !== 0;
  }

  async #enforce(start: number): Promise<void> {
    // The debugger slows whatever it pauses, so a statement is left in peace for longer.
    const allowance = (): number =>
      Atomics.load(this.#signals, IN_STATEMENT) ? PATIENCE_MILLISECONDS : GRACE_MILLISECONDS;
    while (this.#isUnheard && performance.now() - start < allowance()) await sleep(POLL_MILLISECONDS);
    if (!this.#isUnheard) return;
    const session = new (await import('node:inspector/promises')).Session();
    // The inspector's replies do not keep this thread's event loop turning.
    const keepAlive = setInterval(() => undefined, 1000);
    session.connectToMainThread();
    try {
      await this.#supervise(session, start);
    } finally {
      session.disconnect();
      clearInterval(keepAlive);
    }
  }

  async #supervise(session: Session, start: number): Promise<void> {
    const origins = new Map<string, Origin>();
    const pauses: Debugger.CallFrame[][] = [];
    session.on('Debugger.scriptParsed', ({ params }) => origins.set(params.scriptId, originOf(params.url)));
    session.on('Debugger.paused', ({ params }) => pauses.push(params.callFrames));
    await session.post('Debugger.enable');
    while (this.#isUnheard) {
      if (pauses.length === 0) await session.post('Debugger.pause');
      while (pauses.length === 0 && this.#isUnheard) await sleep(1);
      const frames = pauses.shift();
      if (!frames || !this.#isUnheard) return;
      const stack = frames.map(({ location }) => origins.get(location.scriptId) ?? 'runtime');
      const stops = canStop(stack, performance.now() - start > PATIENCE_MILLISECONDS);
      const caller = frames[stack.indexOf('user')];
      if (stops) await session.post('Runtime.evaluate', { expression: ABANDON_STACK });
      // A loop that catches the engine's error and calls it again is caught at that call. A second breakpoint there is refused.
      else if (caller)
        await session.post('Debugger.setBreakpoint', { location: caller.location }).catch(() => undefined);
      await session.post('Debugger.resume', { terminateOnResume: stops });
      await sleep(SAMPLE_MILLISECONDS);
    }
  }
}

/** `stack` has the innermost frame first. */
function canStop(stack: readonly Origin[], isOverdue: boolean): boolean {
  const frames = stack.filter((origin) => origin !== 'runtime');
  if (!frames.includes('smew')) return frames.length > 0;
  return isOverdue && frames.slice(0, frames.indexOf('smew')).includes('user');
}
