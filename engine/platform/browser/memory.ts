// A page can neither measure its memory exactly nor ask for a collection.
import type * as node from '../memory.js';

export const residentBytes: typeof node.residentBytes = () => 0;
export const heapFill: typeof node.heapFill = () => 0;
export const collectGarbage: typeof node.collectGarbage = () => undefined;
export const copyMemory: typeof node.copyMemory = (source, target, at) => new Uint8Array(target, at).set(source);
