import { readlinkSync } from 'node:fs';
import * as os from 'node:os';

/** The bytes of memory that the machine, or the container within it, has. */
export function machineMemory(): number {
  return Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
}

export function temporaryFolder(): string {
  return os.tmpdir();
}

/** The name of the machine's time zone. The system's own settings are tried first, since starting `Intl` takes milliseconds. */
export function machineTimeZone(): string {
  return process.env.TZ || linkedTimeZone() || new Intl.DateTimeFormat().resolvedOptions().timeZone || 'UTC';
}

function linkedTimeZone(): string | undefined {
  if (process.env.TZ !== undefined) return undefined;
  try {
    return /zoneinfo\/(?:Etc\/(?=UTC$))?(UTC|[A-Z]\w+\/.+)$/.exec(readlinkSync('/etc/localtime'))?.[1];
  } catch {
    return undefined;
  }
}

export function homeFolder(): string {
  return os.homedir();
}
