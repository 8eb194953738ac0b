// Just enough of FlatBuffers to frame Arrow's messages, and to check them: the library believes any length it is told.
import { viewOf } from '../../vector/utf8.js';
import { Damage } from '../damage.js';

export class FlatTable {
  private constructor(
    readonly view: DataView,
    readonly position: number,
  ) {}

  static root(bytes: Uint8Array): FlatTable {
    return FlatTable.#at(viewOf(bytes), 0);
  }

  static #at(view: DataView, pointer: number): FlatTable {
    return new FlatTable(view, pointer + view.getUint32(pointer, true));
  }

  /** A field that is absent is 0. */
  integer(field: number, size: 1 | 2 | 8): number {
    const at = this.#place(field);
    if (at === undefined) return 0;
    return size === 8
      ? Number(this.view.getBigInt64(at, true))
      : size === 2
        ? this.view.getInt16(at, true)
        : this.view.getUint8(at);
  }

  table(field: number): FlatTable | undefined {
    const at = this.#place(field);
    return at === undefined ? undefined : FlatTable.#at(this.view, at);
  }

  tables(field: number): FlatTable[] {
    return this.#elements(field, 4).map((at) => FlatTable.#at(this.view, at));
  }

  /** A vector of structs, each of which is so many words of 64 bits. */
  structs(field: number, words: number): number[][] {
    return this.#elements(field, 8 * words).map((at) =>
      Array.from({ length: words }, (_, word) => Number(this.view.getBigInt64(at + 8 * word, true))),
    );
  }

  #elements(field: number, size: number): number[] {
    const start = this.table(field)?.position;
    if (start === undefined) return [];
    const length = this.view.getUint32(start, true);
    if (start + 4 + length * size > this.view.byteLength) throw new Damage('a list in its metadata is too long');
    return Array.from({ length }, (_, i) => start + 4 + i * size);
  }

  #place(field: number): number | undefined {
    const { view, position } = this;
    const layout = position - view.getInt32(position, true);
    const offset = 4 + 2 * field < view.getInt16(layout, true) ? view.getInt16(layout + 4 + 2 * field, true) : 0;
    return offset === 0 ? undefined : position + offset;
  }
}
