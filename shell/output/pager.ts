import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

export interface Pager {
  readonly command: string;
  /** Defaults for variables that the user has not set. */
  readonly environment: NodeJS.ProcessEnv;
  readonly showsColors: boolean;
}

/** Chop long lines, pass colours on, quit if one screen is enough, and leave the text on the screen. */
const LESS_OPTIONS = 'SRFX';

/** The user's pager, or else the system's; nothing if it is not installed, since the result would be lost in it. */
export function findPager(chosen: string | undefined): Pager | undefined {
  const wanted = chosen ?? process.env.SMEW_PAGER ?? process.env.PAGER;
  const command = (wanted === undefined ? ['less', 'more'] : [wanted]).find(isInstalled);
  if (!command) return undefined;
  const showsColors =
    /^(?:\S*\/)?less\b/.test(command) && (/R/i.test(process.env.LESS ?? LESS_OPTIONS) || /\s-\w*R/.test(command));
  return { command, environment: { LESS: LESS_OPTIONS }, showsColors };
}

function isInstalled(command: string): boolean {
  const [, quoted, bare] = /^\s*(?:["']([^"']+)["']|(\S+))/.exec(command) ?? [];
  const program: string | undefined = quoted ?? bare;
  if (!program) return false;
  const endings = ['', ...(process.env.PATHEXT?.split(';') ?? [])];
  const folders = /[/\\]/.test(program) ? ['.'] : (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) => endings.some((ending) => existsSync(resolve(folder, program + ending))));
}
