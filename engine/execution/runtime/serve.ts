import { toSmewError } from '../../errors/convert.js';
import { serveParent } from '../../platform/threads.js';
import { Holdings } from './holdings.js';
import { type IntroductionMessage, remember } from './known-vectors.js';
import { instantiate, type Job } from './parts.js';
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

const held = new Map<number, Holdings>();

/** Makes this worker thread take part in the jobs that it is sent. */
export function serveJobs(): void {
  serveParent(
    (
      message: JobMessage | ReleaseMessage | IntroductionMessage,
      send: (reply: Reply, handedOver?: readonly ArrayBuffer[]) => void,
    ) => {
      if (message.kind === 'introduce') return remember(message);
      if (message.kind === 'release') {
        held.get(message.scope)?.release();
        held.delete(message.scope);
        return;
      }
      const { id, control, index } = message;
      if (Atomics.or(control, MEMBERS, 1 << index) & CLOSED) return;
      try {
        const job = work(message);
        const partial = job?.export();
        send({ id, partial }, job?.handedOver?.());
      } catch (error) {
        Atomics.store(control, ABORTED, 1);
        const { kind, reason } = toSmewError(error);
        send({ id, error: { kind, reason } });
      }
      Atomics.add(control, REPLIES, 1);
      Atomics.notify(control, REPLIES);
    },
  );
}

/** Takes morsels until none is left. Gives nothing if the job has been called off. */
function work({ recipe, morselCount, control, index, scope, environment }: JobMessage): Job | undefined {
  const holdings = held.get(scope) ?? new Holdings(environment);
  held.set(scope, holdings);
  const thread = new Thread(environment, holdings, index);
  thread.lap(undefined);
  const job = instantiate(recipe, thread);
  for (let morsel; (morsel = Atomics.add(control, NEXT_MORSEL, 1)) < morselCount;) {
    for (const _ of job.run(morsel)) {
      thread.check();
      if (Atomics.load(control, ABORTED)) return undefined;
    }
  }
  return job;
}
