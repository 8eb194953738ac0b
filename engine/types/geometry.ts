// The shapes of a GEOMETRY, and their well-known binary form, in which values are kept.
import { ByteWriter } from './byte-stream.js';

/** In the order of their codes in well-known binary, from 1. */
export const SHAPE_KINDS = [
  'POINT',
  'LINESTRING',
  'POLYGON',
  'MULTIPOINT',
  'MULTILINESTRING',
  'MULTIPOLYGON',
  'GEOMETRYCOLLECTION',
] as const;

/** The ordinates that follow X and Y, in the order of their thousands in a code. */
export const DIMENSIONS = ['', 'Z', 'M', 'ZM'] as const;

/** How deep collections may nest. */
export const MAX_SHAPE_DEPTH = 16;

export type ShapeKind = (typeof SHAPE_KINDS)[number];
export type Dimensions = (typeof DIMENSIONS)[number];
export type Vertex = readonly number[];

/** A point (none if empty) or line has vertices. The others have parts: a polygon's are its rings, as lines. */
export interface Shape {
  readonly kind: ShapeKind;
  readonly dimensions: Dimensions;
  readonly vertices: readonly Vertex[];
  readonly parts: readonly Shape[];
}

const EXTENDED_Z = 0x80000000;
const EXTENDED_M = 0x40000000;
const EXTENDED_SRID = 0x20000000;

/** Little-endian ISO well-known binary. */
export function shapeToBinary(shape: Shape): Uint8Array {
  const writer = new ByteWriter();
  const word = (value: number): void => writer.bytes([value, value >>> 8, value >>> 16, value >>> 24]);
  const vertex = (ordinates: Vertex): void => ordinates.forEach((ordinate) => writer.double(ordinate));
  const body = ({ kind, dimensions, vertices, parts }: Shape): void => {
    if (kind === 'POINT') return vertex(vertices[0] ?? Array.from({ length: 2 + dimensions.length }, () => NaN));
    word(vertices.length + parts.length);
    vertices.forEach(vertex);
    parts.forEach(kind === 'POLYGON' ? body : whole);
  };
  const whole = (part: Shape): void => {
    writer.byte(1);
    word(SHAPE_KINDS.indexOf(part.kind) + 1 + 1000 * DIMENSIONS.indexOf(part.dimensions));
    body(part);
  };
  whole(shape);
  return writer.take();
}

/** Reads ISO or extended well-known binary in either byte order; `undefined` if it is malformed. */
export function shapeFromBinary(bytes: Uint8Array): Shape | undefined {
  try {
    return new BinaryReader(bytes).shape(0);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

// Asking a small array for its buffer makes V8 allocate one, so each number is copied here instead.
const scratchBytes = new Uint8Array(8);
const scratch = new DataView(scratchBytes.buffer);

/** Throws a RangeError on malformed input. */
class BinaryReader {
  readonly #bytes: Uint8Array;
  #position = 0;
  #littleEndian = true;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  shape(depth: number): Shape {
    this.#littleEndian = this.#take(1).getUint8(0) === 1;
    const code = this.#word();
    if (code & EXTENDED_SRID) this.#word();
    const plain = code & 0xffffff;
    const kind = SHAPE_KINDS[(plain % 1000) - 1];
    const dimensions = DIMENSIONS[Math.floor(plain / 1000) | (code & EXTENDED_Z ? 1 : 0) | (code & EXTENDED_M ? 2 : 0)];
    if (!kind || dimensions === undefined || depth > MAX_SHAPE_DEPTH) throw new RangeError('Not a shape');
    return this.#body(kind, dimensions, depth);
  }

  #body(kind: ShapeKind, dimensions: Dimensions, depth: number): Shape {
    const vertex = (): Vertex => this.#repeat(2 + dimensions.length, () => this.#double());
    if (kind === 'POINT')
      return { kind, dimensions, vertices: [vertex()].filter((point) => !point.every(Number.isNaN)), parts: [] };
    if (kind === 'LINESTRING') return { kind, dimensions, vertices: this.#repeat(this.#word(), vertex), parts: [] };
    const part = (): Shape =>
      kind === 'POLYGON' ? this.#body('LINESTRING', dimensions, depth) : this.shape(depth + 1);
    return { kind, dimensions, vertices: [], parts: this.#repeat(this.#word(), part) };
  }

  /** Allocates only as it reads, since `count` may be nonsense. */
  #repeat<Item>(count: number, read: () => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  #word(): number {
    return this.#take(4).getUint32(0, this.#littleEndian);
  }

  #double(): number {
    return this.#take(8).getFloat64(0, this.#littleEndian);
  }

  #take(length: number): DataView {
    if (this.#position + length > this.#bytes.length) throw new RangeError('The shape ends early');
    for (let i = 0; i < length; i++) scratchBytes[i] = this.#bytes[this.#position++];
    return scratch;
  }
}
