import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installKernels } from '../../scripts/jupyter.js';
import { preparePython } from '../../scripts/python.js';
import { median, printTable } from '../support/measure.js';
import type { Suite } from '../support/suite.js';

/** One kernel's life, in milliseconds. */
interface Session {
  readonly ready: number;
  readonly firstTable: number;
  readonly cells: readonly number[];
  readonly answers: readonly string[][];
  readonly interrupts: Readonly<Record<string, number>>;
}

const MEASURES: Readonly<Record<string, (session: Session) => number | readonly number[]>> = {
  'Kernel start, until it answers': ({ ready }) => ready,
  'Kernel start, until a first SQL table': ({ firstTable }) => firstTable,
  'A small SQL cell': ({ cells }) => cells,
};

function runSessions(starts: number, cells: number): Record<'smew' | 'python3', Session[]> {
  const python = preparePython('bench');
  const folder = mkdtempSync(join(tmpdir(), 'smew-bench-'));
  try {
    const env = {
      ...installKernels(folder),
      IPYTHONDIR: folder,
      PLOOMBER_STATS_ENABLED: 'false',
      PLOOMBER_VERSION_CHECK_DISABLED: '1',
    };
    const script = fileURLToPath(new URL('notebook.py', import.meta.url));
    return JSON.parse(
      execFileSync(python, [script, String(starts), String(cells)], {
        cwd: folder,
        env,
        encoding: 'utf8',
        stdio: 'pipe',
      }),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const notebook: Suite = async ({ quick }) => {
  const { smew, python3 } = runSessions(quick ? 1 : 5, quick ? 10 : 50);
  const [ourAnswers, theirAnswers] = [smew, python3].map((sessions) =>
    JSON.stringify(sessions.map(({ answers }) => answers)),
  );
  if (ourAnswers !== theirAnswers || !ourAnswers.includes('42'))
    throw new Error('The SQL cells have different answers');
  const rows = Object.entries(MEASURES).map(([work, measure]) => ({
    work,
    Smew: median(smew.flatMap(measure)),
    JupySQL: median(python3.flatMap(measure)),
  }));
  const stops = Object.entries(smew[0].interrupts).map(([name, time]) => ({
    work: `Interrupting ${name}`,
    Smew: time,
  }));
  printTable('Notebooks, milliseconds, beside ipykernel with DuckDB and JupySQL', [...rows, ...stops]);
  return [
    ...rows.map(({ work, Smew, JupySQL }) => ({ name: work, peer: 'JupySQL', ratio: Smew / JupySQL, target: 1 })),
    {
      name: 'The slowest interrupt',
      peer: 'one second',
      ratio: Math.max(...stops.map(({ Smew }) => Smew)) / 1000,
      target: 1,
    },
  ];
};
