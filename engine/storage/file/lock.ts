import { SmewError } from '../../errors/error.js';
import { files } from '../../platform/files.js';
import { atExit, isRunning, type ProcessIdentity, thisProcess } from '../../platform/processes.js';
import { ignoringFaults } from './block-file.js';

interface Claim extends ProcessIdentity {
  readonly mode: 'read' | 'write';
}

/**
 * Takes a database file for writing, or shares it for reading, and returns the function that lets go of it.
 *
 * Node has no file locks. So each holder first puts an empty file, whose name says who it is, in the folder
 * `<path>.lock`, and then looks for others there. Of two that race, at least one sees the other and backs off.
 */
export function lockFile(path: string, mode: Claim['mode']): () => void {
  const folder = `${path}.lock`;
  const { id, birth, host } = thisProcess();
  const name = [mode, id, birth, Math.random().toString(36).slice(2), encodeURIComponent(host)].join('+');
  const letGo = (): void => {
    ignoringFaults(() => files.remove(`${folder}/${name}`));
    ignoringFaults(() => files.remove(folder));
  };
  // A reader must manage in a folder that it cannot write to.
  if (mode === 'read') ignoringFaults(() => claim(folder, name));
  else claim(folder, name);
  try {
    checkOthers(path, folder, name, mode);
  } catch (error) {
    letGo();
    throw error;
  }
  const cancel = atExit(letGo);
  return () => {
    cancel();
    letGo();
  };
}

function claim(folder: string, name: string, triesLeft = 3): void {
  try {
    files.makeFolder(folder);
    files.open(`${folder}/${name}`, 'create').close();
  } catch (error) {
    // The last holder may have removed the folder between the two steps.
    if (triesLeft === 0) throw error;
    claim(folder, name, triesLeft - 1);
  }
}

function checkOthers(path: string, folder: string, own: string, mode: Claim['mode']): void {
  for (const name of files.status(folder) ? files.list(folder) : []) {
    const other = parseClaim(name);
    if (name === own || !other) continue;
    if (!isRunning(other)) ignoringFaults(() => files.remove(`${folder}/${name}`));
    else if (mode === 'write' || other.mode === 'write') throw inUse(path, folder, other);
  }
}

function parseClaim(name: string): Claim | undefined {
  const [mode, id, birth, , host] = name.split('+');
  if ((mode !== 'read' && mode !== 'write') || host === undefined) return undefined;
  return { mode, id: Number(id), birth, host: decodeURIComponent(host) };
}

function inUse(path: string, folder: string, { mode, id, host }: Claim): SmewError {
  const own = thisProcess();
  const holder =
    host !== own.host ? `process ${id} on ${host}` : id === own.id ? `this process (${id})` : `process ${id}`;
  const advice =
    host === own.host ? 'Close it there first' : `Close it there first or, if that process is gone, remove "${folder}"`;
  return new SmewError(
    'IO',
    `"${path}" is open for ${mode === 'read' ? 'reading' : 'writing'} in ${holder}. ${advice}`,
  );
}
