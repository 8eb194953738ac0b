// Named time zones. The rules come from the runtime's Intl data, and each span of time is asked for only once.
import { SmewError } from '../errors/error.js';
import { nearestNames } from '../errors/suggest.js';
import { add, subtract } from '../types/integer.js';
import type { Int } from '../types/value.js';
import { DAYS_PER_400_YEARS } from './calendar.js';
import { floorDivide, isFiniteTimestamp, MICROS_PER_SECOND, SECONDS_PER_DAY } from './timestamp.js';

export interface TimeZone {
  readonly name: string;
  /** The seconds east of UTC at an instant, given in seconds since 1970. */
  offsetAt(seconds: number): number;
}

/** A stretch of time in which the offset changes at most once. */
interface Span {
  readonly before: number;
  readonly transition: number;
  readonly after: number;
}

const SPAN_SECONDS = 4 * SECONDS_PER_DAY;
/** No zone changes its offset before 1800, and from 2100 on each repeats with the calendar. */
const FIRST_RULE = -5_364_662_400;
const LAST_RULE = 4_102_444_800;
const CYCLE_SECONDS = DAYS_PER_400_YEARS * SECONDS_PER_DAY;

class RuledZone implements TimeZone {
  readonly name: string;
  readonly #format: Intl.DateTimeFormat;
  readonly #spans = new Map<number, Span>();

  constructor(name: string) {
    this.#format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset', year: 'numeric' });
    const resolved = this.#format.resolvedOptions().timeZone;
    this.name = resolved.toLowerCase() === name.toLowerCase() ? resolved : name;
  }

  offsetAt(seconds: number): number {
    const instant =
      seconds > LAST_RULE ? LAST_RULE + ((seconds - LAST_RULE) % CYCLE_SECONDS) : Math.max(seconds, FIRST_RULE);
    const index = Math.floor(instant / SPAN_SECONDS);
    const span = this.#spans.get(index) ?? this.#measure(index);
    return instant < span.transition ? span.before : span.after;
  }

  #measure(index: number): Span {
    let low = index * SPAN_SECONDS;
    let high = low + SPAN_SECONDS;
    const before = this.#ask(low);
    const after = this.#ask(high);
    while (before !== after && high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.#ask(middle) === before) low = middle;
      else high = middle;
    }
    const span = { before, transition: high, after };
    this.#spans.set(index, span);
    return span;
  }

  #ask(seconds: number): number {
    const match = /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(this.#format.format(seconds * 1000));
    return match ? signedSeconds(match) : 0;
  }
}

function signedSeconds([, sign, hours, minutes = '0', seconds = '0']: RegExpExecArray): number {
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return sign === '+' ? size : 0 - size;
}

export const UTC: TimeZone = { name: 'UTC', offsetAt: () => 0 };
const zones = new Map<string, TimeZone>([
  ['utc', UTC],
  ['etc/utc', { ...UTC, name: 'Etc/UTC' }],
]);

function createZone(name: string): TimeZone | undefined {
  const fixed = /^UTC([-+])(1[0-4]|0?\d)(?::?([0-5]\d))?$/i.exec(name);
  if (fixed) {
    const offset = signedSeconds(fixed);
    return { name: name.toUpperCase(), offsetAt: () => offset };
  }
  if (!/^[a-z]/i.test(name)) return undefined;
  try {
    return new RuledZone(name);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The zone with an IANA name (in any case) or a name like 'UTC+03', if there is one. */
export function findZone(name: string): TimeZone | undefined {
  const key = name.toLowerCase();
  const zone = zones.get(key) ?? createZone(name);
  if (zone) zones.set(key, zone);
  return zone;
}

export function zoneNames(): string[] {
  return [...new Set([...Intl.supportedValuesOf('timeZone'), 'UTC'])];
}

export function zoneNamed(name = 'UTC'): TimeZone {
  const zone = findZone(name);
  if (zone) return zone;
  const candidates = nearestNames(name, zoneNames());
  const hint = candidates.length > 0 ? `Did you mean ${candidates.join(', ')}?` : "Use a name like 'Europe/Paris'.";
  throw new SmewError('InvalidInput', `Unknown time zone '${name}'. ${hint}`);
}

/** The seconds east of UTC at a finite instant. */
export function offsetOf(zone: TimeZone, instant: Int): number {
  return zone === UTC ? 0 : zone.offsetAt(Number(floorDivide(instant, MICROS_PER_SECOND)));
}

/** What the zone's clocks show at an instant. Infinities stay as they are. */
export function toLocal(zone: TimeZone, instant: Int): Int {
  if (zone === UTC || !isFiniteTimestamp(instant)) return instant;
  return add(instant, offsetOf(zone, instant) * MICROS_PER_SECOND);
}

/** The instant at which the zone's clocks show `local`: the later of two, and past a gap by as much as it is in it. */
export function toInstant(zone: TimeZone, local: Int): Int {
  if (zone === UTC || !isFiniteTimestamp(local)) return local;
  const seconds = Number(floorDivide(local, MICROS_PER_SECOND));
  const later = zone.offsetAt(seconds + SECONDS_PER_DAY);
  const offset = zone.offsetAt(seconds - later) === later ? later : zone.offsetAt(seconds - SECONDS_PER_DAY);
  return subtract(local, offset * MICROS_PER_SECOND);
}
