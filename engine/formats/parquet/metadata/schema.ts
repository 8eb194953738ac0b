// Turns the flat list of a file's schema elements into the shapes of its columns.
import { type Field, listType, type LogicalType, mapType, structType, VARIANT } from '../../../types/logical-type.js';
import { Damage } from '../../damage.js';
import { DEEPEST_NESTING } from '../limits.js';
import { leafType, type LeafType } from './leaf-type.js';
import type { SchemaElement } from './structures.js';

interface Levels {
  /** The least definition level at which the value is not NULL. */
  readonly defined: number;
  /** How many lists are around it. */
  readonly repeated: number;
}

interface ShapeBase extends Levels, Field {
  readonly element: SchemaElement;
}

export interface LeafShape extends ShapeBase, LeafType {
  readonly kind: 'leaf';
  /** Its place among the column chunks of a row group. */
  readonly index: number;
  readonly path: readonly string[];
}

/** Also a MAP, whose values are lists of pairs. */
export interface ListShape extends ShapeBase {
  readonly kind: 'list';
  readonly item: Shape;
}

/** A VARIANT is stored as a struct. */
export interface StructShape extends ShapeBase {
  readonly kind: 'struct' | 'variant';
  readonly fields: readonly Shape[];
}

export type Shape = LeafShape | ListShape | StructShape;

export interface Schema {
  readonly columns: readonly Shape[];
  readonly leaves: readonly LeafShape[];
}

export interface SchemaOptions {
  readonly binaryAsString?: boolean;
  /** The top-level BLOB columns that GeoParquet metadata gives another type. */
  readonly geometries?: ReadonlyMap<string, LogicalType>;
}

interface Node {
  readonly element: SchemaElement;
  readonly path: readonly string[];
  readonly children: readonly Node[];
}

export function readSchema(elements: readonly SchemaElement[], options: SchemaOptions): Schema {
  const builder = new ShapeBuilder(options);
  const fields = builder.fields(treeOf(elements), { defined: 0, repeated: 0 });
  const columns = withDistinctNames(fields.map((shape, i) => (shape.name ? shape : { ...shape, name: `C${i}` })));
  if (columns.length === 0) throw new Damage('it has no columns');
  return { columns, leaves: builder.leaves };
}

export function leavesOf(shape: Shape): LeafShape[] {
  if (shape.kind === 'leaf') return [shape];
  return shape.kind === 'list' ? leavesOf(shape.item) : shape.fields.flatMap(leavesOf);
}

function treeOf(elements: readonly SchemaElement[]): Node {
  let next = 0;
  const read = (parent?: readonly string[]): Node => {
    const element = elements[next++];
    if (!element) throw new Damage('its schema ends early');
    const path = parent ? [...parent, element.name] : [];
    if (path.length > DEEPEST_NESTING)
      throw new Damage(`its schema is nested more than ${DEEPEST_NESTING} levels deep`);
    const children: Node[] = [];
    while (children.length < (element.childCount ?? 0)) children.push(read(path));
    // A group with nothing in it has no data, and SQL has no type for it.
    return { element, path, children: children.filter((child) => child.children.length > 0 || child.element.type) };
  };
  const root = read();
  if (next < elements.length) throw new Damage('its schema has elements that belong to no column');
  return root;
}

function isMarked({ element }: Node, mark: 'LIST' | 'MAP'): boolean {
  return element.convertedType === mark || element.annotation?.[mark] !== undefined;
}

/** Names are compared without case, so a repeated one gets a number. */
function withDistinctNames(shapes: readonly Shape[]): Shape[] {
  const counts = new Map<string, number>();
  return shapes.map((shape) => {
    let name = shape.name;
    for (let count; (count = counts.get(name.toLowerCase())) !== undefined; name = `${name}_${count + 1}`)
      counts.set(name.toLowerCase(), count + 1);
    counts.set(name.toLowerCase(), 0);
    return name === shape.name ? shape : { ...shape, name };
  });
}

class ShapeBuilder {
  readonly leaves: LeafShape[] = [];
  readonly #options: SchemaOptions;

  constructor(options: SchemaOptions) {
    this.#options = options;
  }

  fields(group: Node, levels: Levels): Shape[] {
    return withDistinctNames(group.children.map((child) => this.#field(child, levels)));
  }

  #field(node: Node, outer: Levels): Shape {
    const { repetition } = node.element;
    if (repetition === 'REPEATED') return this.#list(node, outer, (inner) => this.#value(node, inner));
    return this.#value(node, {
      defined: outer.defined + (repetition === 'OPTIONAL' ? 1 : 0),
      repeated: outer.repeated,
    });
  }

  /** The shape of a node whose own repetition has been counted in `levels`. */
  #value(node: Node, levels: Levels): Shape {
    if (node.children.length === 0) return this.#leaf(node, levels);
    const [only] = node.children;
    if (node.children.length === 1 && only.element.repetition === 'REPEATED') {
      const isMap =
        isMarked(node, 'MAP') || [node, only].some((each) => each.element.convertedType === 'MAP_KEY_VALUE');
      if (isMap && only.children.length === 2) return this.#map(node, only, levels);
      if (isMap || isMarked(node, 'LIST')) return this.#list(node, levels, (inner) => this.#item(node, only, inner));
    }
    return this.#struct(node, levels);
  }

  /** Older writers repeat the item itself, without a group around it. */
  #item(list: Node, repeated: Node, levels: Levels): Shape {
    const { element, children } = repeated;
    const isWrapper =
      children.length === 1 &&
      children[0].element.repetition !== 'REPEATED' &&
      element.name !== 'array' &&
      element.name !== `${list.element.name}_tuple`;
    return isWrapper ? this.#field(children[0], levels) : this.#value(repeated, levels);
  }

  #list({ element }: Node, levels: Levels, itemAt: (inner: Levels) => Shape): ListShape {
    const item = itemAt({ defined: levels.defined + 1, repeated: levels.repeated + 1 });
    return { kind: 'list', name: element.name, type: listType(item.type), element, ...levels, item };
  }

  #map(node: Node, entry: Node, levels: Levels): Shape {
    const list = this.#list(node, levels, (inner) => this.#struct(entry, inner));
    const [key, value] = (list.item as StructShape).fields;
    return { ...list, type: mapType(key.type, value.type) };
  }

  #struct(node: Node, levels: Levels): StructShape {
    const { element } = node;
    const fields = this.fields(node, levels);
    const base = { name: element.name, element, ...levels, fields };
    if (element.annotation?.VARIANT) return { kind: 'variant', type: VARIANT, ...base };
    return { kind: 'struct', type: structType(fields.map(({ name, type }) => ({ name, type }))), ...base };
  }

  #leaf({ element, path }: Node, levels: Levels): LeafShape {
    const stored = leafType(element, this.#options.binaryAsString ?? false);
    const isPlainBytes = stored.physical === 'BYTE_ARRAY' && !element.annotation && !element.convertedType;
    const type = (isPlainBytes && path.length === 1 && this.#options.geometries?.get(element.name)) || stored.type;
    const index = this.leaves.length;
    this.leaves.push({ kind: 'leaf', name: element.name, element, ...levels, ...stored, type, index, path });
    return this.leaves[index];
  }
}
