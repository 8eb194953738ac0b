// Where Jupyter looks for kernels, by the rules of jupyter_core, so that no Python is needed to find out.
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';

export function userDataFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return resolve(JUPYTER_DATA_DIR);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Jupyter');
  if (process.platform === 'win32') return APPDATA ? join(APPDATA, 'jupyter') : join(homedir(), '.jupyter', 'data');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'jupyter');
}

/** The data folder of a Python environment. */
export function prefixDataFolder(prefix: string): string {
  return resolve(prefix, 'share', 'jupyter');
}

/** The data folders that Jupyter searches, first to last. */
export function dataFolders(): string[] {
  const { JUPYTER_PATH = '', VIRTUAL_ENV, CONDA_PREFIX, PROGRAMDATA } = process.env;
  const environments = [VIRTUAL_ENV, CONDA_PREFIX].flatMap((prefix) => (prefix ? prefixDataFolder(prefix) : []));
  const windows = PROGRAMDATA ? [join(PROGRAMDATA, 'jupyter')] : [];
  const system = process.platform === 'win32' ? windows : ['/usr/local', '/usr'].map(prefixDataFolder);
  return [...new Set([...JUPYTER_PATH.split(delimiter).filter(Boolean), ...environments, userDataFolder(), ...system])];
}
