import { viewOf } from '../../../vector/utf8.js';
import { Damage } from '../../damage.js';
import { SLACK } from './buffers.js';

/** The bytes of a page that are yet to be decoded. `SLACK` more can be read past `end`. */
export class Cursor {
  readonly view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    public at: number,
    readonly end: number,
  ) {
    this.view = viewOf(bytes);
  }

  /** A cursor over a copy of the bytes. */
  static over(bytes: Uint8Array): Cursor {
    const padded = new Uint8Array(bytes.length + SLACK);
    padded.set(bytes);
    return new Cursor(padded, 0, bytes.length);
  }

  /** Passes over some bytes, and gives where they start. */
  advance(length: number): number {
    const start = this.at;
    if (!(length >= 0 && length <= this.end - start)) throw new Damage('the page ends early');
    this.at += length;
    return start;
  }

  byte(): number {
    return this.bytes[this.advance(1)];
  }

  uint32(): number {
    return this.view.getUint32(this.advance(4), true);
  }

  varint(): number {
    let value = 0;
    for (let weight = 1; weight < 2 ** 35; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    throw new Damage('a count in the page is too large');
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.advance(length), this.at);
  }

  /** Passes over some bytes, and gives a cursor of their own. */
  split(length: number): Cursor {
    return new Cursor(this.bytes, this.advance(length), this.at);
  }
}
