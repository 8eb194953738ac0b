// GEOMETRY to and from well-known text.
import { required } from '../errors/error.js';
import {
  DIMENSIONS,
  type Dimensions,
  MAX_SHAPE_DEPTH,
  type Shape,
  SHAPE_KINDS,
  shapeFromBinary,
  type ShapeKind,
  shapeToBinary,
  type Vertex,
} from '../types/geometry.js';
import { formatDouble, parseDouble } from './number-text.js';

const PART_KINDS: Partial<Record<ShapeKind, ShapeKind>> = {
  POLYGON: 'LINESTRING',
  MULTIPOINT: 'POINT',
  MULTILINESTRING: 'LINESTRING',
  MULTIPOLYGON: 'POLYGON',
};

export function formatGeometry(bytes: Uint8Array): string {
  return shapeText(required(shapeFromBinary(bytes), 'A well-formed GEOMETRY'));
}

function shapeText(shape: Shape): string {
  return `${shape.kind} ${shape.dimensions && `${shape.dimensions} `}${bodyText(shape)}`;
}

function bodyText({ kind, vertices, parts }: Shape): string {
  const partText = kind === 'GEOMETRYCOLLECTION' ? shapeText : kind === 'MULTIPOINT' ? barePointText : bodyText;
  const items = [...vertices.map(vertexText), ...parts.map(partText)];
  return items.length === 0 ? 'EMPTY' : `(${items.join(', ')})`;
}

function barePointText({ vertices }: Shape): string {
  return vertices.length === 0 ? 'EMPTY' : vertexText(vertices[0]);
}

function vertexText(vertex: Vertex): string {
  return vertex.map(ordinateText).join(' ');
}

function ordinateText(ordinate: number): string {
  const text = formatDouble(ordinate);
  return text.endsWith('.0') ? text.slice(0, -2) : text;
}

export function parseGeometry(text: string): Uint8Array | undefined {
  const parser = new TextParser(text.toUpperCase().replace(/^\s*SRID[^;]*;/, ''));
  const shape = parser.shape(0);
  return shape && parser.atEnd() ? shapeToBinary(shape) : undefined;
}

/** Each method gives `undefined` where the text is malformed. */
class TextParser {
  readonly #tokens: readonly string[];
  #position = 0;

  constructor(text: string) {
    this.#tokens = text.match(/[(),]|[^\s(),]+/g) ?? [];
  }

  atEnd(): boolean {
    return this.#position === this.#tokens.length;
  }

  shape(depth: number, expected?: Dimensions): Shape | undefined {
    const word = this.#tokens[this.#position++] ?? '';
    const kind = SHAPE_KINDS.find((name) => word.startsWith(name));
    if (!kind || depth > MAX_SHAPE_DEPTH) return undefined;
    const suffix = word.slice(kind.length);
    const dimensions = suffix
      ? DIMENSIONS.find((name) => name === suffix)
      : (DIMENSIONS.find((name) => this.#take(name)) ?? '');
    if (dimensions === undefined || dimensions !== (expected ?? dimensions)) return undefined;
    return this.#body(kind, dimensions, depth);
  }

  #body(kind: ShapeKind, dimensions: Dimensions, depth: number): Shape | undefined {
    if (this.#take('EMPTY')) return { kind, dimensions, vertices: [], parts: [] };
    if (kind === 'POINT' || kind === 'LINESTRING') {
      const vertices = this.#list(() => this.#vertex(dimensions));
      return vertices && (kind === 'LINESTRING' || vertices.length === 1)
        ? { kind, dimensions, vertices, parts: [] }
        : undefined;
    }
    const parts = this.#list(() => this.#part(PART_KINDS[kind], dimensions, depth + 1));
    return parts && { kind, dimensions, vertices: [], parts };
  }

  #part(kind: ShapeKind | undefined, dimensions: Dimensions, depth: number): Shape | undefined {
    if (!kind) return this.shape(depth, dimensions);
    const next = this.#tokens[this.#position];
    if (kind !== 'POINT' || next === '(' || next === 'EMPTY') return this.#body(kind, dimensions, depth);
    const vertex = this.#vertex(dimensions);
    return vertex && { kind, dimensions, vertices: [vertex], parts: [] };
  }

  #vertex(dimensions: Dimensions): Vertex | undefined {
    const ordinates: number[] = [];
    while (ordinates.length < 2 + dimensions.length) {
      const ordinate = parseDouble(this.#tokens[this.#position++] ?? '');
      if (ordinate === undefined) return undefined;
      ordinates.push(ordinate);
    }
    return ordinates;
  }

  #list<Item>(read: () => Item | undefined): Item[] | undefined {
    if (!this.#take('(')) return undefined;
    const items: Item[] = [];
    do {
      const item = read();
      if (item === undefined) return undefined;
      items.push(item);
    } while (this.#take(','));
    return this.#take(')') ? items : undefined;
  }

  #take(token: string): boolean {
    if (this.#tokens[this.#position] !== token) return false;
    this.#position++;
    return true;
  }
}
