import { execSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Makes the tarball from `dist` as it stands. It packs a copy, since npm 10 would build again whatever it is told. */
export function pack(folder: string): { path: string; files: string[] } {
  const copy = join(folder, 'package');
  const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as { files: string[]; scripts: object };
  for (const path of [...manifest.files, 'README.md', 'LICENSE'].filter(existsSync)) {
    cpSync(path, join(copy, path), { recursive: true });
  }
  const scripts = { ...manifest.scripts, prepare: undefined };
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts }));
  const report = execSync('npm pack --json --pack-destination ..', { cwd: copy, encoding: 'utf8' });
  rmSync(copy, { recursive: true });
  const [{ filename, files }] = JSON.parse(report) as [{ filename: string; files: { path: string }[] }];
  return { path: join(folder, filename), files: files.map((file) => file.path) };
}
