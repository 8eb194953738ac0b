// The schema of a file to be written, and the conversions that bring values into its shape.
import { type Field, type GeometryType, type LogicalType, UTINYINT } from '../../../types/logical-type.js';
import type { UnionValue, Value } from '../../../types/value.js';
import { LONGITUDE_LATITUDE, projJsonOf } from '../geoparquet.js';
import type { SchemaElement } from '../metadata/structures.js';
import { shredder, shreddedType } from '../variant/shred.js';
import type { FieldIds } from './field-ids.js';
import type { WriteSettings } from './settings.js';
import { type Conversion, storedType } from './stored-type.js';

export interface ColumnLayout {
  /** The column's own element, and then those below it. */
  readonly elements: readonly SchemaElement[];
  readonly convert?: Conversion;
}

interface Place {
  readonly name: string;
  readonly ids?: FieldIds;
  readonly isRequired?: boolean;
  readonly isTopLevel?: boolean;
  /** In a shredded VARIANT, each item of a list and field of an object is a group that cannot be NULL. */
  readonly isShredded?: boolean;
}

export function layOut(columns: readonly Field[], settings: WriteSettings): ColumnLayout[] {
  return columns.map(({ name, type }) =>
    layoutOf(type, { name, ids: settings.fieldIds?.children.get(name), isTopLevel: true }, settings),
  );
}

export function convertOrNull(convert: Conversion | undefined, value: Value): Value {
  return convert && value !== null ? convert(value as never) : value;
}

function headOf({ name, ids, isRequired }: Place): SchemaElement {
  return { name, repetition: isRequired ? 'REQUIRED' : 'OPTIONAL', fieldId: ids?.id };
}

function layoutOf(type: LogicalType, place: Place, settings: WriteSettings): ColumnLayout {
  const head = headOf(place);
  const child = (
    name: string,
    of: LogicalType,
    isRequired = place.isShredded && name !== 'typed_value' && of.id === 'STRUCT',
  ): ColumnLayout =>
    layoutOf(of, { name, ids: place.ids?.children.get(name), isRequired, isShredded: place.isShredded }, settings);
  switch (type.id) {
    case 'LIST':
    case 'ARRAY': {
      const { elements, convert } = child('element', type.element);
      return listOf({ ...head, convertedType: 'LIST' }, { name: 'list', childCount: 1 }, { elements, convert });
    }
    case 'MAP': {
      const {
        elements: [entry, ...parts],
        convert,
      } = structOf({ name: 'key_value' }, [child('key', type.key, true), child('value', type.value)]);
      return listOf({ ...head, convertedType: 'MAP' }, entry, { elements: parts, convert });
    }
    case 'STRUCT':
      return structOf(
        head,
        type.fields.map((field) => child(field.name, field.type)),
      );
    case 'UNION': {
      const struct = structOf(head, [
        child('', UTINYINT),
        ...type.members.map((member) => child(member.name, member.type)),
      ]);
      const spread = ({ tag, value }: UnionValue): Value => [
        tag,
        ...type.members.map((_, i) => (i === tag ? value : null)),
      ];
      return { ...struct, convert: (union: UnionValue) => convertOrNull(struct.convert, spread(union)) };
    }
    case 'VARIANT':
      return variantOf(head, place.isTopLevel ? settings.shredding.get(place.name) : undefined, settings);
    case 'GEOMETRY':
      return { elements: [{ ...head, type: 'BYTE_ARRAY', annotation: geometryAnnotation(type, place, settings) }] };
    default: {
      const { convert, ...stored } = storedType(type);
      return { elements: [{ ...head, ...stored }], convert };
    }
  }
}

function listOf(head: SchemaElement, repeated: SchemaElement, { elements, convert }: ColumnLayout): ColumnLayout {
  return {
    elements: [{ ...head, childCount: 1 }, { ...repeated, repetition: 'REPEATED' }, ...elements],
    convert: convert && ((items: readonly Value[]) => items.map((item) => convertOrNull(convert, item))),
  };
}

function structOf(head: SchemaElement, fields: readonly ColumnLayout[]): ColumnLayout {
  const convert = (values: readonly Value[]): Value =>
    values.map((value, i) => convertOrNull(fields[i].convert, value));
  return {
    elements: [{ ...head, childCount: fields.length }, ...fields.flatMap((field) => field.elements)],
    convert: fields.some((field) => field.convert) ? convert : undefined,
  };
}

function variantOf(head: SchemaElement, shreddedAs: LogicalType | undefined, settings: WriteSettings): ColumnLayout {
  const binary = (name: string, isRequired: boolean): ColumnLayout =>
    layoutOf({ id: 'BLOB' }, { name, isRequired }, settings);
  const typed = shreddedAs
    ? [layoutOf(shreddedType(shreddedAs), { name: 'typed_value', isShredded: true }, settings)]
    : [];
  const annotation = { VARIANT: { specificationVersion: 1 } };
  const struct = structOf({ ...head, annotation }, [binary('metadata', true), binary('value', !shreddedAs), ...typed]);
  const shred = shredder(shreddedAs);
  return { ...struct, convert: (variant) => convertOrNull(struct.convert, shred(variant)) };
}

/** GeoParquet 1 leaves the column plain for the sake of older readers, as long as its own metadata says it all. */
function geometryAnnotation(type: GeometryType, place: Place, settings: WriteSettings): SchemaElement['annotation'] {
  const isDescribed = place.isTopLevel && ((type.crs ?? LONGITUDE_LATITUDE) === LONGITUDE_LATITUDE || projJsonOf(type));
  return settings.geoParquet === 'v1' && isDescribed ? undefined : { GEOMETRY: { crs: type.crs } };
}
