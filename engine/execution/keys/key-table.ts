import {
  IDS,
  keyLoop,
  type KeyLoopName,
  type KeyTableState,
  type LaneForm,
  laneSlot,
} from '../../compile/key-lookup.js';
import { slotArray, STAGE_ROWS } from '../../compile/stage.js';
import { grow } from '../../memory/allocator.js';
import type { Thread } from '../runtime/thread.js';
import { layOutWindow, type Range, surveyKeys, type WindowLayout } from './window-layout.js';

const FIRST_SLOTS = 16;
/** From this many slots, a table no longer fits the nearest caches. */
const LARGE_SLOTS = 1 << 16;
/** After hashing this many keys, a table first looks whether a window would serve. */
const FIRST_PATIENCE = 1024;

const NO_WINDOW = new Int32Array(0);

/** A batch of keys on the stage. */
export interface StagedKeys {
  readonly count: number;
  readonly forms: readonly LaneForm[];
  readonly nullKeys: readonly number[];
}

/**
 * Gives each distinct key an id, counting from 0 in order of arrival. A key is a few doubles, none of them NaN.
 * Whole numbers that lie close together index an array; all other keys are hashed.
 */
export class KeyTable {
  readonly state: KeyTableState;
  readonly #laneCount: number;
  readonly #thread: Thread;
  #hashedRows = 0;
  #patience = FIRST_PATIENCE;

  constructor(laneCount: number, thread: Thread, state?: KeyTableState) {
    this.#laneCount = laneCount;
    this.#thread = thread;
    this.state = {
      size: state?.size ?? 0,
      keys: state?.keys ?? new Float64Array(laneCount),
      window: state?.window ?? NO_WINDOW,
      bases: state?.bases ?? new Float64Array(laneCount),
      spans: state?.spans ?? new Int32Array(laneCount),
      slots: state?.slots ?? new Int32Array(FIRST_SLOTS),
      hashed: state?.hashed ?? 0,
    };
  }

  /** Sizes an empty table for so many keys, which lie in these ranges if they are given. */
  reserve(count: number, ranges: readonly Range[] | undefined): void {
    const layout = ranges && this.#windowFor(ranges, count, false);
    this.#layOut(layout, (layout ? 0 : count) + Math.min(count, STAGE_ROWS));
    this.state.keys = this.#thread.allocator.allocate(Float64Array, (count + 1) * this.#laneCount);
    this.#patience = layout ? FIRST_PATIENCE : Infinity;
  }

  /**
   * Readies an empty table for `place`, if so many keys in these ranges could all be distinct and in a window. Such a
   * table does not keep its keys, so it can only be searched.
   */
  reserveWindow(count: number, ranges: readonly Range[]): boolean {
    const layout = this.#windowFor(ranges, count, false);
    if (layout && layout.length >= count) this.#layOut(layout, 0);
    return this.state.window.length > 0;
  }

  /** Adds keys that are expected to be new. If one is not, it returns false and the table must be reserved again. */
  place(keys: StagedKeys): boolean {
    return this.#run('place', keys) === 0;
  }

  /** Sizes an empty table for about so many keys, of which nothing is known. */
  expect(count: number): void {
    this.#layOut(undefined, 2 * count);
    this.state.keys = this.#thread.allocator.allocate(Float64Array, Math.ceil(2 * count + 1) * this.#laneCount);
  }

  /** Readies the table to add so many keys. This uses the stage, so it comes before they are put there. */
  makeRoom(count: number): void {
    const { state } = this;
    const isCrowded = 2 * (state.hashed + count) > state.slots.length;
    if (isCrowded || this.#hashedRows > this.#patience) {
      const { ranges, whole } = surveyKeys(state.keys, state.size, this.#laneCount);
      const layout = this.#windowFor(ranges, whole, true);
      const hashed = layout ? state.size - whole : state.size;
      if (isCrowded || hashed < state.hashed) this.#rebuild(layout, hashed * (hashed < 1 << 17 ? 3 : 1.5) + count);
      this.#patience =
        hashed > 0 ? 4 * Math.max(this.#hashedRows, state.size, FIRST_PATIENCE) : FIRST_PATIENCE + state.size / 8;
      this.#hashedRows = 0;
    }
    state.keys = grow(state.keys, (state.size + count) * this.#laneCount, this.#thread.allocator);
  }

  /** Leaves each key's id in the slot `IDS`. */
  add(keys: StagedKeys): void {
    if (this.#begin(keys) > 0) this.#hashedRows += this.#run('add', keys);
  }

  /** As `add`, but a key that is not in the table gets -1. Returns how many did. */
  find(keys: StagedKeys): number {
    const unsettled = this.#begin(keys);
    return unsettled > 0 && this.state.hashed > 0 ? this.#run('find', keys) : unsettled;
  }

  #begin(keys: StagedKeys): number {
    const { window, slots, hashed } = this.state;
    if (window.length > 0) return this.#run('window', keys);
    slotArray(Int32Array, IDS).fill(-1, 0, keys.count);
    if (slots.length >= LARGE_SLOTS && hashed > LARGE_SLOTS / 4) this.#run('touch', keys);
    return keys.count;
  }

  #run(name: KeyLoopName, { count, forms, nullKeys }: StagedKeys): number {
    return keyLoop(name, forms, this.#thread.tuning.constantHash)(this.state, count, nullKeys);
  }

  #windowFor(ranges: readonly Range[], count: number, grows: boolean): WindowLayout | undefined {
    return this.#thread.tuning.constantHash ? undefined : layOutWindow(ranges, count, grows);
  }

  /** Each key is written over itself, and so keeps its id. */
  #rebuild(layout: WindowLayout | undefined, hashedRoom: number): void {
    const { keys, size } = this.state;
    const forms = Array.from({ length: this.#laneCount }, (): LaneForm => 'float');
    this.#layOut(layout, hashedRoom);
    for (let start = 0; start < size; start += STAGE_ROWS) {
      const count = Math.min(STAGE_ROWS, size - start);
      forms.forEach((_, lane) => stageLane(keys, start * forms.length + lane, forms.length, count, lane));
      this.add({ count, forms, nullKeys: [] });
    }
  }

  #layOut(layout: WindowLayout | undefined, hashedRoom: number): void {
    const { state } = this;
    const { allocator } = this.#thread;
    allocator.free?.(state.window);
    allocator.free?.(state.slots);
    state.window = layout ? allocator.allocate(Int32Array, layout.length) : NO_WINDOW;
    state.bases.set(layout?.bases ?? []);
    state.spans.fill(0).set(layout?.spans ?? []);
    state.slots = allocator.allocate(Int32Array, 2 ** Math.ceil(Math.log2(Math.max(FIRST_SLOTS, 2 * hashedRoom))));
    state.size = state.hashed = 0;
  }
}

function stageLane(keys: Float64Array, from: number, stride: number, count: number, lane: number): void {
  const staged = slotArray(Float64Array, laneSlot(lane));
  if (stride === 1) staged.set(keys.subarray(from, from + count));
  else for (let i = 0, at = from; i < count; i++, at += stride) staged[i] = keys[at];
}
