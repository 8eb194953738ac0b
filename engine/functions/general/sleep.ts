import { BIGINT, NULL } from '../../types/logical-type.js';
import type { Int } from '../../types/value.js';
import type { FunctionRecord } from '../record.js';

function sleep(milliseconds: Int): null {
  const end = performance.now() + Number(milliseconds);
  // Without shared memory there is nothing to wait on, and the loop spins.
  const signal = typeof SharedArrayBuffer === 'undefined' ? undefined : new Int32Array(new SharedArrayBuffer(4));
  while (performance.now() < end) if (signal) Atomics.wait(signal, 0, 0, end - performance.now());
  return null;
}

export const sleepFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'sleep_ms',
    volatile: true,
    description: 'Blocks its thread for a number of milliseconds, and gives NULL.',
    example: 'sleep_ms(1)',
    signatures: [{ parameters: { milliseconds: BIGINT }, returns: NULL, evaluate: sleep }],
  },
  {
    kind: 'macro',
    name: 'pg_sleep',
    description: 'Blocks its thread for a number of seconds, and gives NULL.',
    example: 'pg_sleep(0.001)',
    definition: '(seconds) AS sleep_ms((1000 * seconds)::BIGINT)',
  },
];
