import { compileKernel } from './kernel.js';

/**
 * Gives a separate copy of a loop for each kind of typed array, because one copy that has met many kinds runs several
 * times slower. The loop is copied through its source text, so it may use nothing but its parameters and globals.
 */
export function perArrayKind<Loop extends (...parameters: never[]) => unknown>(
  loop: Loop,
): (array: ArrayBufferView) => Loop {
  const copies = new Map<unknown, Loop>();
  return (array) => {
    let copy = copies.get(array.constructor);
    if (!copy) copies.set(array.constructor, (copy = compileKernel<Loop>(String(loop), array.constructor.name)));
    return copy;
  };
}
