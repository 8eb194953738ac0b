import { pause } from '../../platform/threads.js';
import { BIGINT, NULL } from '../../types/logical-type.js';
import type { Int } from '../../types/value.js';
import type { FunctionRecord } from '../record.js';

function sleep(milliseconds: Int): null {
  if (milliseconds > 0) pause(Number(milliseconds));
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
