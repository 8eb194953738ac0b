import { type DigestName, loadDigest } from '../../platform/text-packages.js';
import { toInt } from '../../types/integer.js';
import { BLOB, type LogicalType, UBIGINT, UHUGEINT, VARCHAR } from '../../types/logical-type.js';
import type { Int, Value } from '../../types/value.js';
import type { FunctionRecord } from '../record.js';
import { scalar } from './declare.js';

function digest(
  name: string,
  description: string,
  algorithm: DigestName,
  returns: LogicalType,
  finish: (digest: string) => Value = String,
): FunctionRecord {
  const signatures = [VARCHAR, BLOB].map((value) => ({
    parameters: { value },
    returns,
    prepare: () => {
      const hash = loadDigest(algorithm);
      return (input: string | Uint8Array) => finish(hash(input));
    },
  }));
  return scalar(name, description, `${name}('smew')`, ...signatures);
}

function littleEndian(hexadecimal: string): Int {
  return toInt(BigInt(`0x${hexadecimal.match(/../g)?.toReversed().join('')}`));
}

export const digestFunctions: readonly FunctionRecord[] = [
  digest('md5', 'The MD5 digest in hexadecimal.', 'md5', VARCHAR),
  digest('md5_number', 'The MD5 digest as a number.', 'md5', UHUGEINT, littleEndian),
  digest('md5_number_upper', 'The first eight bytes of the MD5 digest as a number.', 'md5', UBIGINT, (digits) =>
    littleEndian(digits.slice(0, 16)),
  ),
  digest('md5_number_lower', 'The last eight bytes of the MD5 digest as a number.', 'md5', UBIGINT, (digits) =>
    littleEndian(digits.slice(16)),
  ),
  digest('sha1', 'The SHA-1 digest in hexadecimal.', 'sha1', VARCHAR),
  digest('sha256', 'The SHA-256 digest in hexadecimal.', 'sha256', VARCHAR),
];
