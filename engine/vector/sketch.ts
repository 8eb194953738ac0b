const INDEX_BITS = 10;
const REGISTERS = 1 << INDEX_BITS;

/** A HyperLogLog sketch, which counts distinct values to within about 3%. */
export type DistinctSketch = Uint8Array;

export function emptySketch(): DistinctSketch {
  return new Uint8Array(REGISTERS);
}

/** `hash` is a well-mixed 32-bit hash of the value. */
export function addToSketch(sketch: DistinctSketch, hash: number): void {
  const register = hash & (REGISTERS - 1);
  const rank = Math.clz32(hash | (REGISTERS - 1)) + 1;
  if (rank > sketch[register]) sketch[register] = rank;
}

export function mergeSketches(sketches: Iterable<DistinctSketch>): DistinctSketch {
  const merged = emptySketch();
  for (const sketch of sketches) for (let i = 0; i < REGISTERS; i++) if (sketch[i] > merged[i]) merged[i] = sketch[i];
  return merged;
}

export function estimateDistinct(sketch: DistinctSketch): number {
  let sum = 0;
  let empty = 0;
  for (let i = 0; i < REGISTERS; i++) {
    sum += 1 / (1 << sketch[i]);
    if (sketch[i] === 0) empty++;
  }
  const estimate = (0.7205 * REGISTERS * REGISTERS) / sum;
  return Math.round(estimate <= 2.5 * REGISTERS && empty > 0 ? REGISTERS * Math.log(REGISTERS / empty) : estimate);
}
