// The loops of a key table. They read each lane of a batch's keys from its slot, and leave the ids in `IDS`.
import { compileStaged, declareSlot, FIRST_SLOT, unrolled } from './stage.js';

/** A table from keys of a fixed number of doubles to ids, which count from 0 in order of arrival. */
export interface KeyTableState {
  size: number;
  /** Each id's key. */
  keys: Float64Array;
  /** The id plus one of each key whose every lane is one of the `spans[lane]` whole numbers from `bases[lane]` on. */
  window: Int32Array;
  bases: Float64Array;
  spans: Int32Array;
  /** Open addressing for all other keys: ids plus one. The length is a power of two. */
  slots: Int32Array;
  /** How many keys `slots` has. */
  hashed: number;
}

export const IDS = FIRST_SLOT;
const BITS = FIRST_SLOT + 1;

/** A lane's NULL flags are in the slot after it. */
export function laneSlot(lane: number): number {
  return FIRST_SLOT + 2 + 2 * lane;
}

/** How a lane is staged: in an Int32Array or a Float64Array, and with a question mark if it has NULL flags. */
export type LaneForm = 'int' | 'int?' | 'float' | 'float?';

/** `nullKeys` has the key of a NULL for each lane. */
export type KeyLoop = (table: KeyTableState, count: number, nullKeys: readonly number[]) => number;

/**
 * - `window` gives each key that the window has its id, and others -1. It returns how many got -1.
 * - `touch` reads the memory that each key hashes to. Having no branches, it waits for many cache misses at once.
 * - `find` settles the keys whose id is -1, and returns how many are absent.
 * - `add` does too, but adds absent keys, for which there must be room. It returns how many keys it hashed.
 * - `place` gives the keys the next ids in the window, unread. It returns 0 only if all were new and fitted.
 */
export type KeyLoopName = 'window' | 'touch' | 'find' | 'add' | 'place';

const loops = new Map<string, KeyLoop>();

export function keyLoop(name: KeyLoopName, forms: readonly LaneForm[], constantHash: boolean): KeyLoop {
  const key = `${name} ${forms.join()} ${constantHash}`;
  let loop = loops.get(key);
  if (!loop) loops.set(key, (loop = compile(name, forms.map(laneOf), constantHash)));
  return loop;
}

/** The pieces of source text for one lane. */
interface Lane {
  readonly declarations: readonly string[];
  readonly before: string;
  /** Defines `value{n}`. */
  readonly load: string;
  /** Defines `offset{n}`, on which `inWindow` is a condition. */
  readonly locate: string;
  readonly inWindow: string;
  /** Defines `key{n}` and `hash{n}`. */
  readonly hash: string;
}

function laneOf(form: LaneForm, n: number): Lane {
  const isInt = form.startsWith('int');
  const isNullable = form.endsWith('?');
  // No window crosses the bounds of an int, so one that starts outside them has no ints.
  const base = isInt
    ? `const base${n} = bases[${n}] | 0, span${n} = base${n} === bases[${n}] ? spans[${n}] : 0;`
    : `const base${n} = bases[${n}], span${n} = spans[${n}];`;
  const valueHash = isInt
    ? `value${n}`
    : `((value${n} | 0) === value${n} ? value${n} | 0 : (bits[0] = value${n}, halves[0] ^ Math.imul(halves[1], 0x9e3779b1)))`;
  return {
    declarations: [
      declareSlot(`lane${n}`, isInt ? Int32Array : Float64Array, laneSlot(n)),
      ...(isNullable ? [declareSlot(`nulls${n}`, Uint8Array, laneSlot(n) + 1)] : []),
    ],
    before: `${base}${isNullable ? ` const nullKey${n} = +nullKeys[${n}]; bits[0] = nullKey${n}; const nullHash${n} = halves[0] ^ Math.imul(halves[1], 0x9e3779b1);` : ''}`,
    // Adding zero turns -0 into 0.
    load: `const value${n} = lane${n}[i]${isInt ? '' : ' + 0'};`,
    locate: `const offset${n} = (value${n} - base${n}) | 0;`,
    inWindow: [
      `offset${n} >>> 0 < span${n} >>> 0`,
      ...(isInt ? [] : [`offset${n} + base${n} === value${n}`]),
      ...(isNullable ? [`nulls${n}[i] === 0`] : []),
    ].join(' && '),
    hash: isNullable
      ? `const key${n} = nulls${n}[i] === 0 ? value${n} : nullKey${n}, hash${n} = nulls${n}[i] === 0 ? ${valueHash} : nullHash${n};`
      : `const key${n} = value${n}, hash${n} = ${valueHash};`,
  };
}

function compile(name: KeyLoopName, lanes: readonly Lane[], constantHash: boolean): KeyLoop {
  const each = (piece: (lane: Lane, n: number) => string, separator = ' '): string => lanes.map(piece).join(separator);
  const width = lanes.length;
  const load = each((lane) => lane.load);
  const inWindow = `${each((lane) => lane.locate)} if (${each((lane) => lane.inWindow, ' && ')})`;
  const place = lanes
    .slice(1)
    .reduce((outer, _, n) => `(Math.imul(${outer}, span${n + 1}) + offset${n + 1}) | 0`, 'offset0');
  const mix = (_: Lane, n: number): string => `hash = Math.imul(hash ^ hash${n}, 0x9e3779b1); hash ^= hash >>> 15;`;
  const firstSlot = `${each((lane) => lane.hash)} let hash = 0; ${constantHash ? '' : each(mix)} let slot = Math.imul(hash, 0x85ebca6b) >>> shift;`;
  const search = `${firstSlot}
    while ((id = slots[slot] - 1) >= 0) {
      if (${each((_, n) => `keys[id * ${width} + ${n}] === key${n}`, ' && ')}) break;
      slot = (slot + 1) & mask;
    }`;
  const append = (prefix: string): string =>
    `${each((_, n) => `keys[size * ${width} + ${n}] = ${prefix}${n};`)} id = size++;`;
  const unsettled = (body: string): string => `for (let i = 0; i < count; i++) {
    if (ids[i] >= 0) continue;
    ${load} let id = -1;
    ${body}
    ids[i] = id;
  }`;
  const bodies: Record<KeyLoopName, string> = {
    window: unrolled(
      `${load} let id = -1; ${inWindow} id = (window[${place}] - 1) | 0; ids[i] = id; result = (result - (id >> 31)) | 0;`,
      width > 2 ? 1 : 4,
    ),
    touch: unrolled(
      `${load} ${firstSlot} const id = (slots[slot] - 1) | 0; result ^= +(keys[(id & ~(id >> 31)) * ${width}] > 0);`,
      1,
    ),
    place: `${unrolled(`${load} ${inWindow} { const at = ${place}; result |= window[at]; window[at] = size = (size + 1) | 0; } else result = 1;`, 2)}
  table.size = size;`,
    find: unsettled(`${search}\n    result = (result - (id >> 31)) | 0;`),
    add: `${unsettled(`${inWindow} {
      const at = ${place};
      if ((id = window[at] - 1) < 0) { ${append('value')} window[at] = size; }
    } else {
      ${search}
      if (id < 0) { ${append('key')} slots[slot] = size; hashed++; }
      result++;
    }`)}
  table.size = size; table.hashed = hashed;`,
  };
  const declarations = [
    declareSlot('ids', Int32Array, IDS),
    declareSlot('bits', Float64Array, BITS),
    declareSlot('halves', Int32Array, BITS),
    ...lanes.flatMap((lane) => lane.declarations),
  ];
  const source = `function ${name}Keys(table, count, nullKeys) {
  const { keys, window, bases, spans, slots } = table;
  const mask = slots.length - 1, shift = Math.clz32(mask);
  let { size, hashed } = table;
  let result = 0;
  ${each((lane) => lane.before, '\n  ')}
  ${bodies[name]}
  return result;
}`;
  return compileStaged(declarations, source);
}
