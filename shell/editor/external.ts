import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runProgram } from '../output/sinks.js';

/** Lets the user change a text in their own editor. */
export async function editElsewhere(text: string): Promise<string> {
  const editor = process.env.VISUAL || process.env.EDITOR || (process.platform === 'win32' ? 'notepad' : 'vi');
  const folder = mkdtempSync(join(tmpdir(), 'smew-'));
  const path = join(folder, 'statement.sql');
  try {
    writeFileSync(path, `${text}\n`);
    await runProgram(`${editor} "${path}"`);
    return readFileSync(path, 'utf8').replaceAll('\r\n', '\n').trim();
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
