import { type KeyLookup, keyLookup, type KeyTableState } from '../../compile/key-lookup.js';
import { grow } from '../../memory/allocator.js';
import type { Thread } from '../runtime/thread.js';

const FIRST_SLOTS = 128;
const FIRST_WINDOW = 128;
/** A window may have this many places for each key, or the least size, whichever is more. */
const WINDOW_SPARSENESS = 48;
const LEAST_WINDOW_LIMIT = 1 << 18;
const MOST_WINDOW = 1 << 27;

/**
 * Gives each distinct key an id, counting from 0 in order of arrival. A key is a few doubles, none of them NaN or -0.
 * Single whole numbers that lie close together index an array; all other keys are hashed.
 */
export class KeyTable {
  readonly state: KeyTableState;
  readonly #laneCount: number;
  readonly #thread: Thread;
  #add: KeyLookup | undefined;
  #find: KeyLookup | undefined;

  constructor(laneCount: number, thread: Thread, state?: KeyTableState) {
    this.#laneCount = laneCount;
    this.#thread = thread;
    const { allocator } = thread;
    this.state = {
      size: state?.size ?? 0,
      keys: state?.keys ?? allocator.allocate(Float64Array, 16),
      window: state?.window ?? allocator.allocate(Int32Array, this.#mayUseWindow ? FIRST_WINDOW : 0),
      base: state?.base ?? 0,
      slots: state?.slots ?? allocator.allocate(Int32Array, FIRST_SLOTS),
      room: state?.room ?? FIRST_SLOTS / 2,
    };
  }

  get #mayUseWindow(): boolean {
    return this.#laneCount === 1 && !this.#thread.tuning.constantHash;
  }

  /** Sizes an empty table for these keys, so that adding them never rebuilds it. */
  reserve(lanes: Float64Array, count: number): void {
    if (count > this.state.room) this.#layOut(lanes, count, 0);
  }

  add(lanes: Float64Array, count: number, ids: Int32Array): void {
    const { state } = this;
    const add = (this.#add ??= keyLookup(this.#laneCount, true, this.#thread.tuning.constantHash));
    state.keys = grow(state.keys, (state.size + count) * this.#laneCount, this.#thread.allocator);
    const words = wordsOf(lanes);
    for (let from = 0; (from = add(state, lanes, words, from, count, ids)) < count;) this.#rebuild(add);
  }

  /** As `add`, but a key that is not in the table gets -1. */
  find(lanes: Float64Array, count: number, ids: Int32Array): void {
    this.#find ??= keyLookup(this.#laneCount, false, this.#thread.tuning.constantHash);
    this.#find(this.state, lanes, wordsOf(lanes), 0, count, ids);
  }

  #rebuild(add: KeyLookup): void {
    const { state } = this;
    const { keys, size } = state;
    const { allocator } = this.#thread;
    this.#layOut(keys, size, 1);
    state.size = 0;
    const ids = allocator.allocate(Int32Array, size);
    // Each key is written over itself, and so keeps its id.
    add(state, keys, wordsOf(keys), 0, size, ids);
    allocator.free?.(ids);
  }

  /** Makes an empty window and slots that suit the keys, with `headroom` times as much again. */
  #layOut(keys: Float64Array, count: number, headroom: number): void {
    const { state } = this;
    const { allocator } = this.#thread;
    let hashed = count;
    allocator.free?.(state.window);
    state.window = new Int32Array(0);
    if (this.#mayUseWindow) {
      const { min, max, whole } = surveyKeys(keys, count);
      const span = max - min + 1;
      if (whole > 0 && span <= Math.min(MOST_WINDOW, Math.max(LEAST_WINDOW_LIMIT, whole * WINDOW_SPARSENESS))) {
        // Keys mostly rise, so most of the headroom is above them.
        state.base = min - Math.ceil((span * headroom) / 4);
        state.window = allocator.allocate(Int32Array, Math.ceil(span * (1 + 1.5 * headroom)));
        hashed -= whole;
      }
    }
    const wanted = Math.max(FIRST_SLOTS, 2 * hashed * (1 + headroom * (hashed < 1 << 17 ? 3 : 1)), count / 16);
    allocator.free?.(state.slots);
    state.slots = allocator.allocate(Int32Array, 2 ** Math.ceil(Math.log2(wanted)));
    state.room = state.slots.length / 2;
  }
}

function wordsOf(lanes: Float64Array): Int32Array {
  return new Int32Array(lanes.buffer, lanes.byteOffset, lanes.length * 2);
}

/** Differences among whole numbers up to this size are exact. */
const WINDOW_REACH = 2 ** 51;

/** The range of the keys that a window could hold, and how many they are. */
export function surveyKeys(keys: Float64Array, count: number): { min: number; max: number; whole: number } {
  let min = Infinity;
  let max = -Infinity;
  let whole = 0;
  for (let i = 0; i < count; i++) {
    const key = keys[i];
    if (Math.floor(key) !== key || Math.abs(key) > WINDOW_REACH) continue;
    if (key < min) min = key;
    if (key > max) max = key;
    whole++;
  }
  return { min, max, whole };
}
