import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { encodeText } from '../../types/byte-stream.js';
import { toInt } from '../../types/integer.js';
import { BLOB, type LogicalType, UBIGINT, UHUGEINT, VARCHAR } from '../../types/logical-type.js';
import type { Int, Value } from '../../types/value.js';
import type { FunctionRecord } from '../record.js';
import { scalar, signature } from './declare.js';

function digest(name: string, description: string, returns: LogicalType, of: (bytes: Uint8Array) => Value): FunctionRecord {
  return scalar(
    name,
    description,
    `${name}('smew')`,
    signature({ text: VARCHAR }, returns, (text: string) => of(encodeText(text))),
    signature({ blob: BLOB }, returns, of),
  );
}

function littleEndian(bytes: Uint8Array): Int {
  return toInt(BigInt(`0x${bytesToHex(bytes.toReversed())}`));
}

export const digestFunctions: readonly FunctionRecord[] = [
  digest('md5', 'The MD5 digest in hexadecimal.', VARCHAR, (bytes) => bytesToHex(md5(bytes))),
  digest('md5_number', 'The MD5 digest as a number.', UHUGEINT, (bytes) => littleEndian(md5(bytes))),
  digest('md5_number_upper', 'The first eight bytes of the MD5 digest as a number.', UBIGINT, (bytes) =>
    littleEndian(md5(bytes).subarray(0, 8)),
  ),
  digest('md5_number_lower', 'The last eight bytes of the MD5 digest as a number.', UBIGINT, (bytes) =>
    littleEndian(md5(bytes).subarray(8)),
  ),
  digest('sha1', 'The SHA-1 digest in hexadecimal.', VARCHAR, (bytes) => bytesToHex(sha1(bytes))),
  digest('sha256', 'The SHA-256 digest in hexadecimal.', VARCHAR, (bytes) => bytesToHex(sha256(bytes))),
];
