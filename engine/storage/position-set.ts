/** A set of rows' positions, at a bit each where they lie close together. */
export class PositionSet {
  readonly #words = new Map<number, number>();

  has(position: number): boolean {
    return ((this.#words.get(position >>> 5) ?? 0) & (1 << (position & 31))) !== 0;
  }

  add(position: number): void {
    this.#words.set(position >>> 5, (this.#words.get(position >>> 5) ?? 0) | (1 << (position & 31)));
  }
}
