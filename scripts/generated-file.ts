import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { format, resolveConfig } from 'prettier';

/** Formats and writes a generated file. With --check it writes nothing, and fails if the file would change. */
export async function writeGenerated(path: string, text: string): Promise<void> {
  const formatted = await format(text, { ...(await resolveConfig(path)), filepath: path });
  if (!process.argv.includes('--check')) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, formatted);
  } else if (!existsSync(path) || readFileSync(path, 'utf8') !== formatted) {
    console.error(`${path} is out of date. Run "npm run docs" and commit the result.`);
    process.exitCode = 1;
  }
}
