import { type Answer, drawn } from '../cells/answer.js';
import { interruption } from '../cells/execution.js';
import type { Notebook } from '../cells/notebook.js';
import { UsageError } from '../cells/usage-error.js';
import { blankUpTo, endOfLine, leadingMagic } from './magic.js';
import { runTypeScript } from './general.js';
import { findMagic } from './registry.js';
import { runSqlCell } from './sql.js';

/** What becomes of the value of a magic that stands among lines of TypeScript. */
export type MagicUse = 'assign' | 'display';

/** Runs a cell: the magics that it starts with, and then the rest in the kernel's language. */
export async function runCell(notebook: Notebook, code: string): Promise<Answer> {
  const { execution } = notebook;
  const magic = leadingMagic(code);
  if (!magic) return notebook.language === 'sql' ? runSqlCell(notebook, code, 0) : runTypeScript(notebook, code);
  const end = magic.name.startsWith('%%') ? code.length : endOfLine(code, magic.end);
  const answer = await runMagic(notebook, code.slice(0, end), false);
  if (code.slice(end).trim() === '') return answer;
  if (execution.isInterrupted) throw interruption();
  show(notebook, answer);
  return runCell(notebook, blankUpTo(code, end));
}

export async function runLineMagic(notebook: Notebook, line: string, use: MagicUse): Promise<unknown> {
  const answer = await runMagic(notebook, line, use === 'assign');
  return use === 'assign' ? answer.value : show(notebook, answer);
}

function runMagic(notebook: Notebook, text: string, isAssigned: boolean): Answer | Promise<Answer> {
  const magic = leadingMagic(text);
  if (!magic) throw new UsageError(`${text} is not a magic`);
  return findMagic(magic.name).run(notebook, {
    text: blankUpTo(text, magic.end),
    lineEnd: endOfLine(text, magic.end),
    isAssigned,
    runCell: (code) => runCell(notebook, code),
  });
}

function show(notebook: Notebook, answer: Answer): undefined {
  const { value, bundle } = drawn(answer, notebook.settings);
  if (bundle) notebook.execution.display(bundle);
  if (value !== undefined) notebook.variables.set('_', value);
}
