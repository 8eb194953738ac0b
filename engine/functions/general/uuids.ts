import { bytesToUuid } from '../../casts/binary.js';
import { SmewError } from '../../errors/error.js';
import { multiply } from '../../types/integer.js';
import { TIMESTAMPTZ, UINTEGER, UUID } from '../../types/logical-type.js';
import type { Int } from '../../types/value.js';
import type { FunctionRecord } from '../record.js';

const VERSION_POSITION = 14;

/** Version 7: 48 bits of milliseconds since 1970, then random bits. */
function timeOrderedUuid(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  const now = Date.now();
  for (let i = 0; i < 6; i++) bytes[i] = now / 256 ** (5 - i);
  bytes[6] = 0x70 | (bytes[6] & 0x0f);
  bytes[8] = 0x80 | (bytes[8] & 0x3f);
  return bytesToUuid(bytes);
}

function versionOf(uuid: string): number {
  return parseInt(uuid[VERSION_POSITION], 16);
}

function timestampOf(uuid: string): Int {
  const version = versionOf(uuid);
  if (version !== 7)
    throw new SmewError('InvalidInput', `Only a version 7 UUID holds a time; ${uuid} is version ${version}`);
  return multiply(parseInt(uuid.slice(0, 8) + uuid.slice(9, 13), 16), 1000);
}

export const uuidFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'uuid',
    aliases: ['uuidv4', 'gen_random_uuid'],
    volatile: true,
    description: 'Makes a random UUID, of version 4.',
    example: 'uuid()',
    signatures: [{ parameters: {}, returns: UUID, evaluate: () => crypto.randomUUID() }],
  },
  {
    kind: 'scalar',
    name: 'uuidv7',
    volatile: true,
    description: 'Makes a UUID of version 7, which starts with the current time.',
    example: 'uuidv7()',
    signatures: [{ parameters: {}, returns: UUID, evaluate: timeOrderedUuid }],
  },
  {
    kind: 'scalar',
    name: 'uuid_extract_version',
    description: 'Gives the version of a UUID.',
    example: 'uuid_extract_version(uuidv7())',
    signatures: [{ parameters: { uuid: UUID }, returns: UINTEGER, evaluate: versionOf }],
  },
  {
    kind: 'scalar',
    name: 'uuid_extract_timestamp',
    description: 'Gives the time at which a version 7 UUID was made.',
    example: "uuid_extract_timestamp('019482e4-1441-7aad-8127-eec99573b0a0')",
    signatures: [{ parameters: { uuid: UUID }, returns: TIMESTAMPTZ, evaluate: timestampOf }],
  },
];
