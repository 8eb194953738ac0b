import type { Debugger } from 'node:inspector';
import type { Session } from 'node:inspector/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { ABANDON_STACK, originOf, type Origin } from '../protocol/frames.js';
import { INTERRUPT, READY } from '../protocol/link.js';
import { log } from './sockets.js';

/** A query or a wait ends by itself within this time. */
const GRACE_MILLISECONDS = 150;
/** After this long, a user's function is stopped even though Smew called it. */
const PATIENCE_MILLISECONDS = 700;
const POLL_MILLISECONDS = 5;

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
    while (this.#isUnheard && performance.now() - start < GRACE_MILLISECONDS) await sleep(POLL_MILLISECONDS);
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
    for (let isStepping = false; this.#isUnheard;) {
      if (!isStepping) await session.post('Debugger.pause');
      while (pauses.length === 0 && this.#isUnheard) await sleep(1);
      const frames = pauses.shift();
      if (!frames || !this.#isUnheard) return;
      const stack = frames.map(({ location }) => origins.get(location.scriptId) ?? 'runtime');
      const action = decide(stack, performance.now() - start > PATIENCE_MILLISECONDS);
      isStepping = action === 'stepOut';
      if (action === 'stop') await session.post('Runtime.evaluate', { expression: ABANDON_STACK });
      if (isStepping) await session.post('Debugger.stepOut');
      else await session.post('Debugger.resume', { terminateOnResume: action === 'stop' });
      if (!isStepping) await sleep(10 * POLL_MILLISECONDS);
    }
  }
}

/** `stack` has the innermost frame first. */
function decide(stack: readonly Origin[], isOverdue: boolean): 'stop' | 'stepOut' | 'wait' {
  const frames = stack.filter((origin) => origin !== 'runtime');
  if (!frames.includes('smew')) return frames.length > 0 ? 'stop' : 'wait';
  const isInCallback = frames.slice(0, frames.indexOf('smew')).includes('user');
  if (isInCallback) return isOverdue ? 'stop' : 'wait';
  return frames.includes('user') ? 'stepOut' : 'wait';
}
