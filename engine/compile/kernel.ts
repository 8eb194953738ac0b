import { SmewError } from '../errors/error.js';

const CACHE_SIZE = 2000;
const kernels = new Map<string, unknown>();

/**
 * Turns the source of a function expression into a function: the only place where text becomes code.
 * The source holds nothing that a user wrote, since names and constants reach a kernel as arguments.
 *
 * V8 specialises a function to the kinds of argument that it has met. Callers that pass different kinds to the same
 * source give each a `variant` of its own, which is part of the cache's key and never of the code.
 */
export function compileKernel<Kernel>(source: string, variant = ''): Kernel {
  const key = `${variant}\n${source}`;
  let kernel = kernels.get(key);
  if (kernel === undefined) {
    if (kernels.size >= CACHE_SIZE) kernels.delete(kernels.keys().next().value as string);
    kernels.set(key, (kernel = evaluate(source)));
  }
  return kernel as Kernel;
}

const bound = new WeakMap<object, unknown>();

/**
 * For source that makes a kernel from some values, which `variant` must determine. It is made only once, since only
 * then does V8 treat the values as constants.
 */
export function compileBound<Kernel>(source: string, variant: string, ...values: unknown[]): Kernel {
  const bind = compileKernel<(...values: unknown[]) => Kernel>(source, variant);
  if (!bound.has(bind)) bound.set(bind, bind(...values));
  return bound.get(bind) as Kernel;
}

let compiled = 0;

function evaluate(source: string): unknown {
  try {
    // The serial number keeps V8's own cache of evaluated text from giving two variants one function.
    return new Function(`'use strict'; // kernel ${++compiled}\nreturn ${source}`)();
  } catch (cause) {
    if (!(cause instanceof EvalError)) throw cause;
    const reason =
      "Smew generates code for its queries, which this environment forbids. Allow 'unsafe-eval' in the Content Security Policy";
    throw new SmewError('Permission', reason, { cause });
  }
}
