import { execSync } from 'node:child_process';
import { join } from 'node:path';

/** Makes the tarball from `dist` as it stands, without building again. */
export function pack(folder: string): { path: string; files: string[] } {
  const command = `npm pack --ignore-scripts --json --pack-destination "${folder}"`;
  const [{ filename, files }] = JSON.parse(execSync(command, { encoding: 'utf8' })) as [
    { filename: string; files: { path: string }[] },
  ];
  return { path: join(folder, filename), files: files.map((file) => file.path) };
}
