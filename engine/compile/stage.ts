// The stage is a thread's fixed set of batch-sized arrays, called slots. For an array that is an argument, V8 checks
// its class and loads its length and address at every access; for one that is a constant of the compiled function it
// does none of that. So hot loops read and write slots, and values are copied in and out: together about three times
// as fast. A slot keeps its contents only until the next call that uses the stage.
import type { ArrayKind } from '../memory/allocator.js';
import { compileBound } from './kernel.js';

export const STAGE_ROWS = 8192;

/** The slots that copying values in and out uses. */
export const INDEXES = 0;
export const CODES = 1;
export const PICKED = 2;
/** The first slot that is free for a loop's own inputs and outputs. */
export const FIRST_SLOT = 3;

/** Slots are a little apart, so that the same row of each does not fall in one set of the cache. */
const SLOT_BYTES = 8 * STAGE_ROWS + 320;
const BANK_SLOTS = 32;

type Kind<T = ArrayBufferView> = ArrayKind<T> & { readonly name: string };

const banks: ArrayBuffer[] = [];
const slots: Map<unknown, unknown>[] = [];

/** All the slots of one bank as one array. */
function bankArray<T>(kind: ArrayKind<T>, bank: number): T {
  const buffer = (banks[bank] ??= new ArrayBuffer(BANK_SLOTS * SLOT_BYTES));
  return new kind(buffer, 0, buffer.byteLength / kind.BYTES_PER_ELEMENT);
}

export function slotArray<T>(kind: ArrayKind<T>, slot: number): T {
  const views = (slots[slot] ??= new Map());
  let view = views.get(kind) as T | undefined;
  if (!view) {
    const { buffer } = bankArray(Uint8Array, bankOf(slot));
    views.set(kind, (view = new kind(buffer, (slot % BANK_SLOTS) * SLOT_BYTES, STAGE_ROWS)));
  }
  return view;
}

export function bankOf(slot: number): number {
  return Math.floor(slot / BANK_SLOTS);
}

/** Where a slot starts in its bank's array. */
export function placeInBank(kind: ArrayKind<unknown>, slot: number): number {
  return ((slot % BANK_SLOTS) * SLOT_BYTES) / kind.BYTES_PER_ELEMENT;
}

/** For `compileStaged`: declares a name for a slot. */
export function declareSlot(name: string, kind: ArrayKind<unknown>, slot: number): string {
  return `const ${name} = slot(${(kind as Kind).name}, ${slot});`;
}

/** For `compileStaged`: declares a name for a bank. */
export function declareBank(name: string, kind: ArrayKind<unknown>, bank: number): string {
  return `const ${name} = bank(${(kind as Kind).name}, ${bank});`;
}

/** As `compileKernel`, for a function that uses declared slots. */
export function compileStaged<Kernel>(declarations: readonly string[], source: string, variant = ''): Kernel {
  return compileBound(
    `(slot, bank) => {\n${declarations.join('\n')}\nreturn ${source};\n}`,
    variant,
    slotArray,
    bankArray,
  );
}

/** A loop over rows `i` up to `count`. V8 checks an argument once in each turn, so a turn does several rows. */
export function unrolled(body: string, rowsPerTurn = 4): string {
  const rows = Array.from({ length: rowsPerTurn }, () => `{ ${body} }\n    i = (i + 1) | 0;`);
  return `for (let i = 0; i < count; ) {\n    ${rows.join('\n    if (i >= count) break;\n    ')}\n  }`;
}
