import type * as node from '../machine.js';

/** Only Chromium tells, in gigabytes and roughly. */
const ASSUMED_GIGABYTES = 4;

export const machineMemory: typeof node.machineMemory = () =>
  ((navigator as { deviceMemory?: number }).deviceMemory ?? ASSUMED_GIGABYTES) * 2 ** 30;
export const machineTimeZone: typeof node.machineTimeZone = () =>
  new Intl.DateTimeFormat().resolvedOptions().timeZone || 'UTC';
export const temporaryFolder: typeof node.temporaryFolder = () => '';
export const homeFolder: typeof node.homeFolder = () => '~';
