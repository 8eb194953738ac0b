import { type DatePart, findPart, partNamed } from '../../temporal/part.js';
import { type TimeZone, zoneNamed } from '../../temporal/zone.js';
import type { Value } from '../../types/value.js';
import type { CallSite, ScalarSignature } from '../record.js';
import { rememberLast } from '../remember.js';

interface PartData {
  readonly part: DatePart | undefined;
  readonly timeZone: string;
}

export function bindPart({ arguments: [name], session }: CallSite): { data: PartData } {
  const constant = name.constant();
  return { data: { part: typeof constant === 'string' ? findPart(constant) : undefined, timeZone: session.timeZone } };
}

/** The implementation of a signature whose first argument names a part, followed by one or two values. */
export function byPart(
  implement: (part: DatePart, zone: TimeZone, constant: boolean) => (first: never, second: never) => Value,
): Pick<ScalarSignature, 'bind' | 'prepare'> {
  return {
    bind: bindPart,
    prepare: ({ data }) => {
      const { part, timeZone } = data as PartData;
      const zone = zoneNamed(timeZone);
      if (part) {
        const evaluate = implement(part, zone, true);
        return (_name: string, first: never, second: never) => evaluate(first, second);
      }
      const implementationOf = rememberLast((name) => implement(partNamed(name), zone, false));
      return (name: string, first: never, second: never) => implementationOf(name)(first, second);
    },
  };
}
