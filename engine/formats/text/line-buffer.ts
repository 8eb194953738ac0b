import { grow, heap } from '../../memory/allocator.js';
import { encodeUtf8 } from '../../vector/utf8.js';
import type { ByteSink } from '../format.js';

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const FLUSH_BYTES = 1 << 18;

/** Text on its way to a file. Writers of different files may share one, since each flushes it before it returns. */
export class LineBuffer {
  bytes: Uint8Array = new Uint8Array(1 << 12);
  size = 0;

  get isFull(): boolean {
    return this.size >= FLUSH_BYTES;
  }

  reserve(length: number): Uint8Array {
    if (this.size + length > this.bytes.length) this.bytes = grow(this.bytes, this.size + length, heap);
    return this.bytes;
  }

  addText(text: string): void {
    this.size = encodeUtf8(text, this.reserve(3 * text.length), this.size);
  }

  addBytes(source: Uint8Array, start: number, end: number): void {
    const bytes = this.reserve(end - start);
    let to = this.size;
    for (let at = start; at < end; at++) bytes[to++] = source[at];
    this.size = to;
  }

  /** A safe integer, with a point before its last `scale` digits. */
  addScaled(value: number, scale: number): void {
    const bytes = this.reserve(scale + 20);
    if (value < 0) bytes[this.size++] = MINUS;
    let rest = Math.abs(value);
    let digits = 1;
    for (let power = 10; power <= rest; power *= 10) digits++;
    if (digits <= scale) digits = scale + 1;
    let at = (this.size += scale > 0 ? digits + 1 : digits);
    for (let done = 0; done < digits; done++) {
      if (done === scale && scale > 0) bytes[--at] = POINT;
      const next = rest < 2 ** 31 ? ((rest | 0) / 10) | 0 : (rest - (rest % 10)) / 10;
      bytes[--at] = ZERO + (rest - next * 10);
      rest = next;
    }
  }

  flush(output: ByteSink): void {
    output.write(this.bytes.subarray(0, this.size));
    this.size = 0;
  }
}
