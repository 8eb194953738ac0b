// How DuckDB lays values out, which is what its hashes and sort keys are made from.
import { bitsToBytes, uuidToBytes } from '../../casts/binary.js';
import { encodeText } from '../../types/byte-stream.js';
import { keyOf } from '../../types/key.js';
import { BIGINT, HUGEINT, INTEGER, type LogicalType, SMALLINT, UBIGINT } from '../../types/logical-type.js';
import { bitWidthOf } from '../../types/traits.js';
import type { Int, TimeWithZone, Value } from '../../types/value.js';
import { enumCodeType } from './enums.js';

const MAX_OFFSET = 16 * 3600 - 1;
const BIGNUM_HEADER = 0x800000;

/** A BOOLEAN, fixed-width integer or float; or a run of bytes. */
export type Physical = { readonly type: LogicalType; readonly number: Int } | Uint8Array;

/** For any type but INTERVAL and those with children. Equal values have the same form. */
export function physicalForm(type: LogicalType, value: Value): Physical {
  const number = value as Int;
  switch (type.id) {
    case 'VARCHAR':
    case 'JSON':
      return encodeText(value as string);
    case 'VARIANT':
      return encodeText(String(keyOf(type)(value)));
    case 'BLOB':
    case 'GEOMETRY':
      return value as Uint8Array;
    case 'BIT':
      return Uint8Array.from([-(value as string).length & 7, ...bitsToBytes(value as string, '1')]);
    case 'BIGNUM':
      return bignumBytes(BigInt(number));
    case 'UUID':
      return {
        type: HUGEINT,
        number: uuidToBytes(value as string).reduce((sum, byte) => (sum << 8n) + BigInt(byte), 0n) - 2n ** 127n,
      };
    case 'TIMETZ': {
      const { micros, offset } = value as TimeWithZone;
      return { type: UBIGINT, number: (BigInt(micros) << 24n) + BigInt(MAX_OFFSET - offset) };
    }
    case 'FLOAT':
    case 'DOUBLE':
      // Adding zero turns -0 into 0, and NaNs differ in bits that do not count.
      return { type, number: Number.isNaN(number) ? NaN : (number as number) + 0 };
    case 'ENUM':
      return { type: enumCodeType(type), number };
    case 'DECIMAL':
      return {
        type: type.width <= 4 ? SMALLINT : type.width <= 9 ? INTEGER : type.width <= 18 ? BIGINT : HUGEINT,
        number,
      };
    case 'DATE':
      return { type: INTEGER, number };
    default:
      return { type: bitWidthOf(type) > 0 ? type : BIGINT, number };
  }
}

/** The length in three bytes, then the magnitude; all inverted for a negative number, so that the bytes sort. */
function bignumBytes(value: bigint): Uint8Array {
  const magnitude = bitsToBytes((value < 0n ? -value : value).toString(2));
  const header = BIGNUM_HEADER | magnitude.length;
  return Uint8Array.from([header >> 16, header >> 8, header, ...magnitude], (byte) => (value < 0n ? ~byte : byte));
}
