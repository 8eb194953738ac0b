// The numbers that name the kinds of value in the binary form of a VARIANT.

export const BASIC = { primitive: 0, shortString: 1, object: 2, array: 3 } as const;

export const PRIMITIVE = {
  null: 0,
  true: 1,
  false: 2,
  int8: 3,
  int16: 4,
  int32: 5,
  int64: 6,
  double: 7,
  decimal4: 8,
  decimal8: 9,
  decimal16: 10,
  date: 11,
  instantMicros: 12,
  timestampMicros: 13,
  float: 14,
  binary: 15,
  string: 16,
  time: 17,
  instantNanos: 18,
  timestampNanos: 19,
  uuid: 20,
} as const;
