import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface InstallOptions {
  /** The name of the TypeScript kernelspec; the SQL one has `-sql` after it. */
  readonly name: string;
  readonly database?: string;
  readonly readOnly?: boolean;
}

export interface InstalledKernel {
  readonly name: string;
  readonly folder: string;
  /** Whether the Node and the script that it starts are still there. */
  readonly isUsable: boolean;
}

const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64"><rect width="64" height="64" rx="14" fill="#2b6f8f"/><path d="M9 36h19c-3-12 1-21 10-21 6 0 9 4 10 8l9 3-10 3c-1 3-3 5-2 8 4 9-4 14-17 14-11 0-17-6-19-15z" fill="#fff"/><circle cx="42" cy="24" r="3.5" fill="#14232b"/></svg>\n`;

/** Writes the two kernelspecs into a Jupyter data folder. They start this Node and this copy of Smew, whatever the PATH. */
export function installKernels(dataFolder: string, { name, database, readOnly }: InstallOptions): InstalledKernel[] {
  if (!/^[a-z0-9][\w.-]*$/i.test(name))
    throw new Error(`A kernel's name has only letters, digits, ".", "_" and "-", unlike "${name}"`);
  const script = fileURLToPath(new URL('./kernel.js', import.meta.url));
  const opening = [...(database ? ['--database', resolve(database)] : []), ...(readOnly ? ['--read-only'] : [])];
  const label = database ? `, ${basename(database)}` : name === 'smew' ? '' : `, ${name}`;
  const kernels = [
    { folder: join(dataFolder, 'kernels', name.toLowerCase()), language: 'typescript', title: 'TypeScript' },
    { folder: join(dataFolder, 'kernels', `${name.toLowerCase()}-sql`), language: 'sql', title: 'SQL' },
  ];
  const taken = kernels.find(({ folder }) => existsSync(join(folder, 'kernel.json')) && !readKernel(folder));
  if (taken) throw new Error(`${taken.folder} holds a kernel that is not Smew's. Choose another name with --name`);
  return kernels.map(({ folder, language, title }) => {
    const spec = {
      argv: [process.execPath, script, '{connection_file}', '--language', language, ...opening],
      display_name: `Smew (${title}${label})`,
      language,
      interrupt_mode: 'message',
      metadata: { smew: true, debugger: false },
    };
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'kernel.json'), `${JSON.stringify(spec, null, 2)}\n`);
    writeFileSync(join(folder, 'logo-svg.svg'), LOGO);
    return { name: basename(folder), folder, isUsable: true };
  });
}

/** Smew's kernelspecs in a Jupyter data folder. */
export function listKernels(dataFolder: string): InstalledKernel[] {
  const root = join(dataFolder, 'kernels');
  return existsSync(root) ? readdirSync(root).flatMap((name) => readKernel(join(root, name)) ?? []) : [];
}

/** Removes the pair of kernelspecs of this name, if they are Smew's, and gives them. */
export function uninstallKernels(dataFolder: string, name: string): InstalledKernel[] {
  const names = [name.toLowerCase(), `${name.toLowerCase()}-sql`];
  const kernels = listKernels(dataFolder).filter((kernel) => names.includes(kernel.name));
  for (const { folder } of kernels) rmSync(folder, { recursive: true });
  return kernels;
}

function readKernel(folder: string): InstalledKernel | undefined {
  try {
    const { argv, metadata } = JSON.parse(readFileSync(join(folder, 'kernel.json'), 'utf8'));
    return metadata.smew ? { name: basename(folder), folder, isUsable: argv.slice(0, 2).every(existsSync) } : undefined;
  } catch {
    return undefined;
  }
}
