import { type DigestName, loadDigest } from '../../platform/text-packages.js';
import { encodeText } from '../../types/byte-stream.js';
import { toInt } from '../../types/integer.js';
import { BLOB, type LogicalType, UBIGINT, UHUGEINT, VARCHAR } from '../../types/logical-type.js';
import type { Int, Value } from '../../types/value.js';
import type { FunctionRecord } from '../record.js';
import { scalar } from './declare.js';
import { hexadecimal } from './radix.js';

function digest(
  name: string,
  description: string,
  algorithm: DigestName,
  returns: LogicalType,
  finish: (digest: Uint8Array) => Value,
): FunctionRecord {
  const signatures = [VARCHAR, BLOB].map((value) => ({
    parameters: { value },
    returns,
    prepare: () => {
      const hash = loadDigest(algorithm);
      return (input: string | Uint8Array) => finish(hash(typeof input === 'string' ? encodeText(input) : input));
    },
  }));
  return scalar(name, description, `${name}('smew')`, ...signatures);
}

function littleEndian(bytes: Uint8Array): Int {
  return toInt(BigInt(`0x${hexadecimal(bytes.toReversed())}`));
}

export const digestFunctions: readonly FunctionRecord[] = [
  digest('md5', 'The MD5 digest in hexadecimal.', 'md5', VARCHAR, hexadecimal),
  digest('md5_number', 'The MD5 digest as a number.', 'md5', UHUGEINT, littleEndian),
  digest('md5_number_upper', 'The first eight bytes of the MD5 digest as a number.', 'md5', UBIGINT, (bytes) =>
    littleEndian(bytes.subarray(0, 8)),
  ),
  digest('md5_number_lower', 'The last eight bytes of the MD5 digest as a number.', 'md5', UBIGINT, (bytes) =>
    littleEndian(bytes.subarray(8)),
  ),
  digest('sha1', 'The SHA-1 digest in hexadecimal.', 'sha1', VARCHAR, hexadecimal),
  digest('sha256', 'The SHA-256 digest in hexadecimal.', 'sha256', VARCHAR, hexadecimal),
];
