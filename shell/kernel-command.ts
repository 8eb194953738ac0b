import { parseArgs } from 'node:util';
import { dataFolders, prefixDataFolder, userDataFolder } from '../kernel/install/folders.js';
import { installKernels, listKernels, uninstallKernels } from '../kernel/install/kernelspec.js';

const USAGE = `Usage: smew kernel install   [--user | --prefix DIR] [--name NAME] [--database FILE [--read-only]]
       smew kernel uninstall [--user | --prefix DIR] [--name NAME]
       smew kernel list      [--user | --prefix DIR]

Manages Smew's two Jupyter kernels: smew, whose cells are TypeScript, and smew-sql, whose cells are SQL.

  --user           in your own Jupyter folder (the default)
  --prefix DIR     in the Python environment at DIR
  --name NAME      call them NAME and NAME-sql
  --database FILE  start them on this database file, and not in memory
  --read-only      open that file for reading only`;

const PLACE = { user: { type: 'boolean' }, prefix: { type: 'string' } } as const;
const NAME = { name: { type: 'string', default: 'smew' } } as const;
const DATABASE = { database: { type: 'string' }, 'read-only': { type: 'boolean' } } as const;

const ACTIONS: Readonly<Record<string, (args: string[]) => void>> = {
  install(args) {
    const { values } = parseArgs({ args, options: { ...PLACE, ...NAME, ...DATABASE } });
    const { name, database, 'read-only': readOnly } = values;
    if (readOnly && !database) throw new Error('--read-only needs --database');
    for (const kernel of installKernels(folderOf(values), { name, database, readOnly })) {
      console.log(`Installed ${kernel.name} in ${kernel.folder}`);
    }
  },

  uninstall(args) {
    const { values } = parseArgs({ args, options: { ...PLACE, ...NAME } });
    const removed = uninstallKernels(folderOf(values), values.name);
    if (removed.length === 0) {
      throw new Error(
        `${folderOf(values)} has no Smew kernel named "${values.name}". "smew kernel list" shows where they are`,
      );
    }
    for (const kernel of removed) console.log(`Removed ${kernel.name} from ${kernel.folder}`);
  },

  list(args) {
    const { values } = parseArgs({ args, options: PLACE });
    const kernels = (values.user || values.prefix ? [folderOf(values)] : dataFolders()).flatMap(listKernels);
    const width = Math.max(...kernels.map(({ name }) => name.length));
    for (const { name, folder, isUsable } of kernels) {
      console.log(`${name.padEnd(width)}  ${folder}${isUsable ? '' : '  (Node or Smew has moved: install it again)'}`);
    }
    if (kernels.length === 0) console.log('No Smew kernel is installed. "smew kernel install" adds them.');
  },
};

/** Runs `smew kernel ...`, and gives the exit code. */
export function kernelCommand([action, ...args]: readonly string[]): number {
  const wantsHelp = [action, ...args].some((argument) => argument === '--help' || argument === '-h');
  if (wantsHelp || !Object.hasOwn(ACTIONS, action)) {
    (wantsHelp ? console.log : console.error)(USAGE);
    return wantsHelp ? 0 : 2;
  }
  try {
    ACTIONS[action](args);
    return 0;
  } catch (error) {
    console.error(`smew kernel ${action}: ${(error as Error).message}`);
    return 1;
  }
}

function folderOf({ user, prefix }: { user?: boolean; prefix?: string }): string {
  if (user && prefix !== undefined) throw new Error('Give --user or --prefix, not both');
  return prefix === undefined ? userDataFolder() : prefixDataFolder(prefix);
}
