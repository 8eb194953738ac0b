import { loadArrow } from '../engine/platform/packages.js';
import type { Language } from './protocol/kernel-info.js';
import { compileCell } from './typescript/compile.js';

/** Late enough for a client's first handshake to go ahead. */
const DELAY_MILLISECONDS = 300;

/** Loads the packages that the first cells need, while the user is still reaching for the keyboard. */
export function warmUp(language: Language): void {
  setTimeout(loadArrow, DELAY_MILLISECONDS);
  if (language === 'typescript') setTimeout(() => compileCell(''), DELAY_MILLISECONDS);
}
