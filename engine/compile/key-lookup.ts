import { compileKernel } from './kernel.js';

/** A table from keys of a fixed number of doubles to ids, which count from 0 in order of arrival. */
export interface KeyTableState {
  size: number;
  /** Each id's key. */
  keys: Float64Array;
  /** For keys of one lane: the id plus one of each whole number from `base` on. */
  window: Int32Array;
  base: number;
  /** Open addressing for all other keys: ids plus one. The length is a power of two. */
  slots: Int32Array;
  /** How many more keys `slots` may take. */
  room: number;
}

/**
 * Gives `ids[i]` the id of each key `i` from `from` to `to`; `words` is the same memory as `lanes`. Returns the key at
 * which it stopped, which is before `to` only when the table is out of room.
 */
export type KeyLookup = (
  table: KeyTableState,
  lanes: Float64Array,
  words: Int32Array,
  from: number,
  to: number,
  ids: Int32Array,
) => number;

const lookups = new Map<string, KeyLookup>();

/** A new key is added if `adding`, and otherwise gets the id -1. */
export function keyLookup(laneCount: number, adding: boolean, constantHash: boolean): KeyLookup {
  const name = `${laneCount} ${adding} ${constantHash}`;
  let lookup = lookups.get(name);
  if (!lookup) lookups.set(name, (lookup = compileKernel<KeyLookup>(sourceOf(laneCount, adding, constantHash))));
  return lookup;
}

function sourceOf(laneCount: number, adding: boolean, constantHash: boolean): string {
  const lanes = Array.from({ length: laneCount }, (_, lane) => lane);
  const add = `${lanes.map((lane) => `keys[size * ${laneCount} + ${lane}] = key${lane};`).join(' ')} id = size++;`;
  const viaWindow = `
    const offset = (key0 - base) | 0;
    if (offset >>> 0 < window.length && offset + base === key0) {
      id = window[offset] - 1;
      ${adding ? `if (id < 0) { ${add} window[offset] = size; }` : ''}
      ids[i] = id;
      continue;
    }`;
  return `function (table, lanes, words, from, to, ids) {
  const { keys, window, slots } = table;
  const base = +table.base;
  const mask = slots.length - 1;
  const shift = Math.clz32(mask);
  let { size, room } = table;
  let i = from;
  for (; i < to; i++) {
    ${lanes.map((lane) => `const key${lane} = lanes[i * ${laneCount} + ${lane}];`).join(' ')}
    let id;${laneCount === 1 ? viaWindow : ''}
    let hash = 0;
    ${constantHash ? '' : lanes.map((lane) => mix(`(i * ${laneCount} + ${lane}) * 2`)).join('\n    ')}
    let slot = Math.imul(hash, 0x85ebca6b) >>> shift;
    while ((id = slots[slot] - 1) >= 0) {
      if (${lanes.map((lane) => `keys[id * ${laneCount} + ${lane}] === key${lane}`).join(' && ')}) break;
      slot = (slot + 1) & mask;
    }
    ${adding ? `if (id < 0) { if (room === 0) break; room--; ${add} slots[slot] = size; }` : ''}
    ids[i] = id;
  }
  ${adding ? 'table.size = size; table.room = room;' : ''}
  return i;
}`;
}

function mix(word: string): string {
  return `hash = Math.imul(hash ^ words[${word} + 1], 0x9e3779b1); hash = Math.imul(hash ^ (hash >>> 15) ^ words[${word}], 0xc2b2ae35); hash ^= hash >>> 16;`;
}
