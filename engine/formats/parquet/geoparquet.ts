// GeoParquet, which marks top-level columns as geometries in JSON under the file's key "geo".
import { decodeText, encodeText } from '../../types/byte-stream.js';
import { geometryType } from '../../types/coordinate-system.js';
import { DIMENSIONS, type Shape, SHAPE_KINDS, shapeFromBinary } from '../../types/geometry.js';
import { GEOMETRY, type GeometryType, type LogicalType } from '../../types/logical-type.js';
import { asDamage } from '../damage.js';
import type { ColumnMetadata, FileMetadata, KeyValue } from './metadata/structures.js';

/** What is meant when no coordinate system is named. */
export const LONGITUDE_LATITUDE = 'OGC:CRS84';

export const SHAPE_NAMES = 'Point LineString Polygon MultiPoint MultiLineString MultiPolygon GeometryCollection'.split(
  ' ',
);

type Geospatial = NonNullable<ColumnMetadata['geospatial']>;

/** The types of the columns that hold well-known binary. Other encodings are plain lists and structs. */
export function geometryColumns({ keyValues = [] }: FileMetadata): Map<string, LogicalType> {
  const json = keyValues.find(({ key }) => decodeText(key, 0, key.length) === 'geo')?.value;
  if (!json) return new Map();
  return asDamage('its GeoParquet metadata is malformed', () => {
    const { columns } = JSON.parse(decodeText(json, 0, json.length)) as {
      columns: Record<string, { encoding: string; crs?: unknown }>;
    };
    const binary = Object.entries(columns).filter(([, { encoding }]) => encoding === 'WKB');
    return new Map(
      binary.map(([name, { crs = LONGITUDE_LATITUDE }]) => [
        name,
        crs === null ? GEOMETRY : geometryType(typeof crs === 'string' ? crs : JSON.stringify(crs)),
      ]),
    );
  });
}

/** The kinds of shape and the bounding box, as a column chunk states them. */
export function surveyGeometries(values: readonly Uint8Array[]): Geospatial {
  const types = new Set<number>();
  const box: Record<string, number> = {};
  const extend = ({ dimensions, vertices, parts }: Shape): void => {
    const axes = `xy${dimensions.toLowerCase()}`;
    for (const vertex of vertices) {
      for (const [i, ordinate] of vertex.entries()) {
        if (Number.isNaN(ordinate)) continue;
        box[`${axes[i]}min`] = Math.min(box[`${axes[i]}min`] ?? Infinity, ordinate);
        box[`${axes[i]}max`] = Math.max(box[`${axes[i]}max`] ?? -Infinity, ordinate);
      }
    }
    parts.forEach(extend);
  };
  for (const bytes of values) {
    const shape = shapeFromBinary(bytes) as Shape;
    types.add(SHAPE_KINDS.indexOf(shape.kind) + 1 + 1000 * DIMENSIONS.indexOf(shape.dimensions));
    extend(shape);
  }
  return {
    box: 'xmin' in box && 'ymin' in box ? (box as Geospatial['box']) : undefined,
    types: [...types].sort((a, b) => a - b),
  };
}

/** GeoParquet has room only for PROJJSON. */
export function projJsonOf({ crs }: GeometryType): object | undefined {
  try {
    return crs?.trimStart().startsWith('{') ? (JSON.parse(crs) as object) : undefined;
  } catch {
    return undefined;
  }
}

export interface GeometryColumn {
  readonly name: string;
  readonly type: GeometryType;
  /** One for each row group. */
  readonly surveys: readonly Geospatial[];
}

export function geoKeyValue(columns: readonly GeometryColumn[], version: string): KeyValue {
  const described = columns.map((column) => [column.name, describeColumn(column)]);
  const json = { version, primary_column: columns[0].name, columns: Object.fromEntries(described) };
  return { key: encodeText('geo'), value: encodeText(JSON.stringify(json)) };
}

function describeColumn({ type, surveys }: GeometryColumn): object {
  const codes = [...new Set(surveys.flatMap((survey) => survey.types ?? []))];
  const names = codes.map((code) => `${SHAPE_NAMES[(code % 1000) - 1]} ${DIMENSIONS[Math.floor(code / 1000)]}`.trim());
  const boxes = surveys.flatMap((survey) => survey.box ?? []);
  const axes = boxes.some((box) => box.zmin !== undefined) ? (['x', 'y', 'z'] as const) : (['x', 'y'] as const);
  const bbox = [
    ...axes.map((axis) => boxes.reduce((least, box) => Math.min(least, box[`${axis}min`] ?? Infinity), Infinity)),
    ...axes.map((axis) => boxes.reduce((most, box) => Math.max(most, box[`${axis}max`] ?? -Infinity), -Infinity)),
  ];
  return {
    encoding: 'WKB',
    geometry_types: names,
    bbox: bbox.every(Number.isFinite) ? bbox : undefined,
    crs: (type.crs ?? LONGITUDE_LATITUDE) === LONGITUDE_LATITUDE ? undefined : (projJsonOf(type) ?? null),
  };
}
