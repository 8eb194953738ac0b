import { type TimeZone, zoneNamed } from '../../temporal/zone.js';
import type { Evaluate, ScalarSignature } from '../record.js';

/** The implementation of a signature that works in the session's time zone. */
export function zoned(implement: (zone: TimeZone) => Evaluate): Pick<ScalarSignature, 'bind' | 'prepare'> {
  return {
    bind: ({ session }) => ({ data: session.timeZone }),
    prepare: ({ data }) => implement(zoneNamed(data as string)),
  };
}
