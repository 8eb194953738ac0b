import * as os from 'node:os';

/** The bytes of memory that the machine, or the container within it, has. */
export function machineMemory(): number {
  return Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
}

export function temporaryFolder(): string {
  return os.tmpdir();
}

/** The name of the machine's time zone. The TZ variable is tried first, since starting `Intl` takes milliseconds. */
export function machineTimeZone(): string {
  return process.env.TZ || new Intl.DateTimeFormat().resolvedOptions().timeZone || 'UTC';
}

export function homeFolder(): string {
  return os.homedir();
}
