import { SmewError } from '../errors/error.js';
import type { GeometryType } from './logical-type.js';

/** A definition's own identifier comes last in well-known text and in PROJJSON. */
const LONGITUDE_LATITUDE_ID =
  /(?:ID\s*\[\s*"OGC"\s*,|"authority"\s*:\s*"OGC"\s*,\s*"code"\s*:)\s*"(CRS8[34])"\s*[\]}]\s*[\]}]\s*$/;

/** The GEOMETRY type in a coordinate system. A full definition of the usual longitude and latitude gives its short name. */
export function geometryType(crs: string): GeometryType {
  const structure = crs.replace(/"[^"]*"/g, '');
  if (structure.split('[').length !== structure.split(']').length) {
    throw new SmewError('InvalidInput', 'The definition of the coordinate system has unbalanced brackets');
  }
  const code = LONGITUDE_LATITUDE_ID.exec(crs)?.[1];
  return { id: 'GEOMETRY', crs: code ? `OGC:${code}` : crs };
}
