import { type Answer, drawn } from '../cells/answer.js';
import type { Notebook } from '../cells/notebook.js';
import { UsageError } from '../cells/usage-error.js';
import { evaluate } from '../typescript/evaluate.js';
import type { Invocation, Magic } from './magic.js';

export const typescriptCell: Magic = {
  name: '%%ts',
  usage: '%%ts',
  description: 'Runs the cell as TypeScript.',
  run: (notebook, { text }) => runTypeScript(notebook, text),
};

export const timeLine: Magic = {
  name: '%time',
  usage: '%time code',
  description: 'Runs one line, and says how long it took to run and to show.',
  run: timed,
};

export const timeCell: Magic = {
  name: '%%time',
  usage: '%%time',
  description: 'The same for the rest of the cell, which may start with another magic.',
  run: timed,
};

export const loadExtension: Magic = {
  name: '%load_ext',
  usage: '%load_ext sql',
  description: "Does nothing, since SQL is always ready. It lets a JupySQL notebook's first cell run.",
  words: ['sql'],
  run(_, { text }) {
    if (text.trim() === 'sql') return {};
    throw new UsageError("%load_ext knows only sql. Add one of Smew's extensions with db.use(extension)");
  },
};

export async function runTypeScript(notebook: Notebook, source: string): Promise<Answer> {
  try {
    void notebook.db;
  } catch (error) {
    // The cell may be about to open another database.
    notebook.execution.write('stderr', `db is not open. ${(error as Error).message}\n`);
  }
  return { value: await evaluate(notebook, source) };
}

async function timed(notebook: Notebook, { text, isAssigned, runCell }: Invocation): Promise<Answer> {
  const start = performance.now();
  const cpuAtStart = process.cpuUsage();
  const answer = await runCell(text);
  const shown = isAssigned ? answer : drawn(answer, notebook.settings);
  const { user, system } = process.cpuUsage(cpuAtStart);
  const times = `Wall time: ${duration(performance.now() - start)}, CPU time: ${duration((user + system) / 1000)}`;
  notebook.execution.write('stdout', `${times}\n`);
  return shown;
}

function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${Number(milliseconds.toPrecision(3))} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
}
