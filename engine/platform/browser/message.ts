// Plain data as bytes: the length of a JSON outline, the outline, and then the contents of each typed array.
import { SmewError } from '../../errors/error.js';

/** What JSON can hold stands for itself; anything else is a tag and its parts. */
type Outline = string | number | boolean | null | readonly [tag: string, ...parts: unknown[]];

const ARRAY_KINDS = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
};

const ALIGNMENT = 8;

function aligned(length: number): number {
  return Math.ceil(length / ALIGNMENT) * ALIGNMENT;
}

/** An object that is met twice arrives as one object. Of a typed array, only its own elements are copied. */
export function packMessage(message: unknown): Uint8Array {
  const numbers = new Map<object, number>();
  const arrays: { bytes: Uint8Array; at: number }[] = [];
  let end = 0;

  const outlineOf = (value: unknown): Outline => {
    if (value === undefined) return ['undefined'];
    if (typeof value === 'bigint') return ['bigint', String(value)];
    if (Object.is(value, -0)) return ['number', '-0'];
    if (typeof value === 'number' && !Number.isFinite(value)) return ['number', String(value)];
    if (typeof value !== 'object' || value === null) return value as Outline;
    if (numbers.has(value)) return ['again', numbers.get(value)];
    numbers.set(value, numbers.size);
    if (Array.isArray(value)) return ['array', Array.from(value, outlineOf)];
    if (value instanceof Set) return ['set', Array.from(value, outlineOf)];
    if (value instanceof Map) return ['map', Array.from(value, (entry) => entry.map(outlineOf))];
    const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (kind === 'Object') return ['object', Object.entries(value).map(([key, part]) => [key, outlineOf(part)])];
    if (!(kind in ARRAY_KINDS)) throw new SmewError('Internal', `A worker cannot send a ${kind}`);
    const { buffer, byteOffset, byteLength, length } = value as Uint8Array;
    const at = end;
    arrays.push({ bytes: new Uint8Array(buffer, byteOffset, byteLength), at });
    end += aligned(byteLength);
    return [kind, at, length];
  };

  const text = new TextEncoder().encode(JSON.stringify(outlineOf(message)));
  const start = ALIGNMENT + aligned(text.length);
  const packed = new Uint8Array(start + end);
  new DataView(packed.buffer).setUint32(0, text.length);
  packed.set(text, ALIGNMENT);
  for (const { bytes, at } of arrays) packed.set(bytes, start + at);
  return packed;
}

/** `packed` starts its buffer, and the message's typed arrays are views of it. */
export function unpackMessage(packed: Uint8Array): unknown {
  const textLength = new DataView(packed.buffer).getUint32(0);
  const start = ALIGNMENT + aligned(textLength);
  const objects: object[] = [];
  const numbered = <Made extends object>(made: Made): Made => (objects.push(made), made);

  const valueOf = (outline: Outline): unknown => {
    if (typeof outline !== 'object' || outline === null) return outline;
    const [tag, first, second] = outline;
    if (tag === 'undefined') return undefined;
    if (tag === 'bigint') return BigInt(first as string);
    if (tag === 'number') return Number(first);
    if (tag === 'again') return objects[first as number];
    if (tag === 'array')
      return filled(numbered<unknown[]>([]), first, (array, part: Outline) => array.push(valueOf(part)));
    if (tag === 'set') return filled(numbered(new Set()), first, (set, part: Outline) => set.add(valueOf(part)));
    if (tag === 'map')
      return filled(numbered(new Map()), first, (map, [key, part]: Outline[]) => map.set(valueOf(key), valueOf(part)));
    if (tag === 'object')
      return filled(numbered({}), first, (object, [key, part]: [string, Outline]) =>
        Object.defineProperty(object, key, {
          value: valueOf(part),
          enumerable: true,
          writable: true,
          configurable: true,
        }),
      );
    const kind = ARRAY_KINDS[tag as keyof typeof ARRAY_KINDS];
    return numbered(new kind(packed.buffer as ArrayBuffer, start + (first as number), second as number));
  };

  return valueOf(JSON.parse(new TextDecoder().decode(packed.slice(ALIGNMENT, ALIGNMENT + textLength))) as Outline);
}

function filled<Whole, Part>(whole: Whole, parts: unknown, add: (whole: Whole, part: Part) => unknown): Whole {
  for (const part of parts as Part[]) add(whole, part);
  return whole;
}
