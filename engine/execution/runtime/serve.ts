import { toSmewError } from '../../errors/convert.js';
import { Arena } from '../../memory/arena.js';
import { serveParent } from '../../platform/threads.js';
import { instantiate } from './parts.js';
import {
  ABORTED,
  CLOSED,
  type JobMessage,
  MEMBERS,
  NEXT_MORSEL,
  type ReleaseMessage,
  REPLIES,
  type Reply,
} from './protocol.js';
import { Thread } from './thread.js';

const arenas = new Map<number, Arena>();

/** Makes this worker thread take part in the jobs that it is sent. */
export function serveJobs(): void {
  serveParent((message: JobMessage | ReleaseMessage, send: (reply: Reply) => void) => {
    if (message.kind === 'release') {
      arenas.get(message.arena)?.release();
      arenas.delete(message.arena);
      return;
    }
    const { id, control, index } = message;
    if (Atomics.or(control, MEMBERS, 1 << index) & CLOSED) return;
    try {
      send({ id, partial: work(message) });
    } catch (error) {
      Atomics.store(control, ABORTED, 1);
      const { kind, reason } = toSmewError(error);
      send({ id, error: { kind, reason } });
    }
    Atomics.add(control, REPLIES, 1);
    Atomics.notify(control, REPLIES);
  });
}

function work({ recipe, morselCount, control, index, arena: arenaId, budget, tuning, interrupt }: JobMessage): unknown {
  const arena = arenas.get(arenaId) ?? new Arena(budget);
  arenas.set(arenaId, arena);
  const thread = new Thread(arena, tuning, index, interrupt);
  thread.lap(undefined);
  const job = instantiate(recipe, thread);
  for (let morsel; (morsel = Atomics.add(control, NEXT_MORSEL, 1)) < morselCount;) {
    for (const _ of job.run(morsel)) {
      thread.checkInterrupt();
      if (Atomics.load(control, ABORTED)) return undefined;
    }
  }
  return job.export();
}
