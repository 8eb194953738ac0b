import { notImplemented } from '../../errors/error.js';

/** Stands in for a function that a browser cannot have. */
export function unavailable(feature: string): () => never {
  return () => {
    throw notImplemented(`In a browser, ${feature}`);
  };
}
