// Arrow's objects as Smew sees them. They are recognised by shape and read from their buffers, so they may come from
// any copy or version of the library.

/** The ids of the Arrow format's types. */
export const ARROW_TYPE = {
  dictionary: -1,
  null: 1,
  int: 2,
  float: 3,
  binary: 4,
  utf8: 5,
  bool: 6,
  decimal: 7,
  date: 8,
  time: 9,
  timestamp: 10,
  interval: 11,
  list: 12,
  struct: 13,
  union: 14,
  fixedSizeBinary: 15,
  fixedSizeList: 16,
  map: 17,
  duration: 18,
  largeBinary: 19,
  largeUtf8: 20,
  largeList: 21,
  binaryView: 23,
  utf8View: 24,
} as const;

/** The keys of field metadata that say what Arrow's type alone cannot. */
export const METADATA = {
  /** The id of the SQL type. */
  type: 'smew.type',
  /** An ENUM's labels, as JSON. */
  labels: 'smew.labels',
  /** A GEOMETRY's coordinate system. */
  crs: 'smew.crs',
  extension: 'ARROW:extension:name',
} as const;

/** Marks the extra member of an Arrow union that stands for NULL, which such a union cannot otherwise be. */
export const NULL_MEMBER = 'NULL_MEMBER';

/** Each member but `typeId` is there only for the types that have it. */
export interface ArrowType {
  readonly typeId: number;
  readonly children: readonly ArrowField[];
  readonly bitWidth: number;
  readonly isSigned: boolean;
  readonly precision: number;
  readonly scale: number;
  readonly unit: number;
  readonly timezone?: string | null;
  readonly byteWidth: number;
  readonly listSize: number;
  readonly typeIds: ArrayLike<number>;
  readonly indices: ArrowType;
  readonly dictionary: ArrowType;
}

export interface ArrowField {
  /** An empty name comes out of IPC data as `null`. */
  readonly name: string | null;
  readonly type: ArrowType;
  readonly metadata?: ReadonlyMap<string, string>;
}

/** In a slice, `offset` applies to the bitmaps alone: the other buffers already start at the first row. */
export interface ArrowData {
  readonly length: number;
  readonly offset: number;
  readonly nullCount: number;
  readonly nullBitmap?: Uint8Array;
  readonly values: ArrayBufferView;
  readonly valueOffsets?: Int32Array | BigInt64Array;
  readonly typeIds: Int8Array;
  readonly children: readonly ArrowData[];
  readonly variadicBuffers: readonly Uint8Array[];
  readonly dictionary?: ArrowVector;
}

export interface ArrowVector {
  readonly type: ArrowType;
  readonly data: readonly ArrowData[];
}

export interface ArrowBatch {
  readonly schema: { readonly fields: readonly ArrowField[] };
  readonly data: ArrowData;
}

export interface ArrowTable {
  readonly schema: { readonly fields: readonly ArrowField[] };
  readonly batches: readonly ArrowBatch[];
}

export function isArrowTable(value: unknown): value is ArrowTable {
  const table = value as Partial<ArrowTable> | undefined;
  return Array.isArray(table?.schema?.fields) && Array.isArray(table.batches);
}

export function isArrowBatch(value: unknown): value is ArrowBatch {
  const batch = value as Partial<ArrowBatch> | undefined;
  return Array.isArray(batch?.schema?.fields) && Array.isArray(batch.data?.children);
}

export function isArrowVector(value: unknown): value is ArrowVector {
  const vector = value as Partial<ArrowVector> | undefined;
  return typeof vector?.type?.typeId === 'number' && Array.isArray(vector.data);
}
