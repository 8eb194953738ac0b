import { formatGeometry } from '../../casts/geometry-text.js';
import { SmewError } from '../../errors/error.js';
import { geometryType } from '../../types/coordinate-system.js';
import { type Shape, shapeFromBinary, shapeToBinary } from '../../types/geometry.js';
import { BLOB, BOOLEAN, GEOMETRY, type GeometryType, VARCHAR } from '../../types/logical-type.js';
import { listOverlapSignatures } from '../nested/index.js';
import type { Binding, CallSite, FunctionRecord, ScalarSignature } from '../record.js';

function readShape(bytes: Uint8Array): Shape {
  const shape = shapeFromBinary(bytes);
  if (!shape) throw new SmewError('InvalidInput', 'The BLOB is not a geometry in well-known binary');
  return shape;
}

interface Extent {
  west: number;
  east: number;
  south: number;
  north: number;
}

function extend(extent: Extent, { vertices, parts }: Shape): Extent {
  for (const [x, y] of vertices) {
    if (x < extent.west) extent.west = x;
    if (x > extent.east) extent.east = x;
    if (y < extent.south) extent.south = y;
    if (y > extent.north) extent.north = y;
  }
  return parts.reduce(extend, extent);
}

/** The extent of an empty geometry is inside out, and so meets nothing. */
function extentOf(bytes: Uint8Array): Extent {
  return extend({ west: Infinity, east: -Infinity, south: Infinity, north: -Infinity }, readShape(bytes));
}

/** One side is usually a constant, which need be read only once. */
function extentReader(): (bytes: Uint8Array) => Extent {
  let last: { bytes: Uint8Array; extent: Extent } | undefined;
  return (bytes) => {
    if (last?.bytes !== bytes) last = { bytes, extent: extentOf(bytes) };
    return last.extent;
  };
}

function prepareExtentTest(): (left: Uint8Array, right: Uint8Array) => boolean {
  const readLeft = extentReader();
  const readRight = extentReader();
  return (left, right) => {
    const a = readLeft(left);
    const b = readRight(right);
    return a.west <= b.east && b.west <= a.east && a.south <= b.north && b.south <= a.north;
  };
}

function bindSameSystem({ name, types }: CallSite): Binding {
  const [left, right] = (types as GeometryType[]).map((type) => type.crs);
  if (!left || !right || left === right) return {};
  throw new SmewError('Binder', `${name} needs geometries in one coordinate system, not '${left}' and '${right}'`);
}

function bindSetSystem({ arguments: [, system] }: CallSite): Binding {
  const crs = system.constant();
  if (crs === undefined) throw new SmewError('Binder', 'The coordinate system for st_setcrs must be a constant');
  return { returns: typeof crs === 'string' && crs !== '' ? geometryType(crs) : GEOMETRY };
}

const extentSignature: ScalarSignature = {
  parameters: { left: GEOMETRY, right: GEOMETRY },
  returns: BOOLEAN,
  bind: bindSameSystem,
  prepare: prepareExtentTest,
};

export const geometryFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'st_astext',
    aliases: ['st_aswkt'],
    description: 'Gives a geometry as well-known text.',
    example: "st_astext('POINT (1 2)'::GEOMETRY)",
    signatures: [{ parameters: { geometry: GEOMETRY }, returns: VARCHAR, evaluate: formatGeometry }],
  },
  {
    kind: 'scalar',
    name: 'st_aswkb',
    aliases: ['st_asbinary'],
    description: 'Gives a geometry as well-known binary.',
    example: "st_aswkb('POINT (1 2)'::GEOMETRY)",
    signatures: [{ parameters: { geometry: GEOMETRY }, returns: BLOB, evaluate: (bytes: Uint8Array) => bytes }],
  },
  {
    kind: 'scalar',
    name: 'st_geomfromwkb',
    description: 'Reads a geometry from well-known binary.',
    example: "st_geomfromwkb(st_aswkb('POINT (1 2)'::GEOMETRY))",
    signatures: [
      {
        parameters: { bytes: BLOB },
        returns: GEOMETRY,
        evaluate: (bytes: Uint8Array) => shapeToBinary(readShape(bytes)),
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'st_crs',
    description: "Gives the coordinate system of a geometry's type, or NULL if it has none.",
    example: "st_crs('POINT (1 2)'::GEOMETRY('OGC:CRS84'))",
    signatures: [
      {
        parameters: { geometry: GEOMETRY },
        returns: VARCHAR,
        bind: ({ types }) => ({ constant: (types[0] as GeometryType).crs ?? null }),
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'st_setcrs',
    description: 'Labels a geometry with a coordinate system, leaving its coordinates as they are.',
    example: "st_setcrs('POINT (1 2)'::GEOMETRY, 'OGC:CRS84')",
    signatures: [
      {
        parameters: { geometry: GEOMETRY, crs: VARCHAR },
        returns: GEOMETRY,
        bind: bindSetSystem,
        evaluate: (bytes: Uint8Array) => bytes,
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'st_intersects_extent',
    description: 'Tells whether the bounding boxes of two geometries meet.',
    example: "st_intersects_extent('POINT (1 1)'::GEOMETRY, 'LINESTRING (0 0, 2 3)'::GEOMETRY)",
    signatures: [extentSignature],
  },
  {
    kind: 'scalar',
    name: '&&',
    description: 'Tells whether two lists share an element, or the bounding boxes of two geometries meet.',
    example: '[1, 2] && [2, 3]',
    signatures: [...listOverlapSignatures, extentSignature],
  },
];
