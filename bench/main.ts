// npm run bench -- [--quick] [--only q1,q6] [suite...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { printTable } from './support/measure.js';
import type { Ratio, Suite } from './support/suite.js';

const SUITES: Readonly<Record<string, () => Promise<Suite>>> = {
  tpch: async () => (await import('./suites/tpc.js')).tpch,
  tpcds: async () => (await import('./suites/tpc.js')).tpcds,
  parquet: async () => (await import('./suites/parquet.js')).parquet,
  h2o: async () => (await import('./suites/h2o.js')).h2o,
  mixed: async () => (await import('./suites/mixed.js')).mixed,
  scaling: async () => (await import('./suites/scaling.js')).scaling,
  memory: async () => (await import('./suites/memory.js')).memory,
  'larger-than-memory': async () => (await import('./suites/memory.js')).largerThanMemory,
  functions: async () => (await import('./suites/functions.js')).functions,
  objects: async () => (await import('./suites/objects.js')).objects,
  transfer: async () => (await import('./suites/transfer.js')).transfer,
  'text-files': async () => (await import('./suites/text-files.js')).textFiles,
  'large-csv': async () => (await import('./suites/text-files.js')).largeCsv,
  pauses: async () => (await import('./suites/pauses.js')).pauses,
  browser: async () => (await import('./suites/browser.js')).browser,
  client: async () => (await import('./suites/client.js')).client,
  storage: async () => (await import('./suites/storage.js')).storage,
  notebook: async () => (await import('./suites/notebook.js')).notebook,
  latency: async () => (await import('./suites/latency.js')).latency,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: 'boolean', default: false }, only: { type: 'string' }, report: { type: 'string' } },
});

/** Each suite has a process of its own, so that none inherits another's heap or compiled code. */
function runApart(name: string): Ratio[] {
  const folder = mkdtempSync(join(tmpdir(), 'smew-bench-'));
  const report = join(folder, 'report.json');
  const flags = [
    ...(values.quick ? ['--quick'] : []),
    ...(values.only ? ['--only', values.only] : []),
    '--report',
    report,
  ];
  try {
    execFileSync(process.execPath, [...process.execArgv, fileURLToPath(import.meta.url), ...flags, name], {
      stdio: 'inherit',
    });
    return JSON.parse(readFileSync(report, 'utf8')) as Ratio[];
  } catch {
    process.exitCode = 1;
    return [{ name: `${name} FAILED`, peer: '', ratio: NaN }];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const unknown = positionals.find((name) => !(name in SUITES));
if (unknown) throw new Error(`There is no suite "${unknown}". The suites are ${Object.keys(SUITES).join(', ')}.`);

if (values.report) {
  const suite = await SUITES[positionals[0]]();
  writeFileSync(
    values.report,
    JSON.stringify(
      await suite({ quick: values.quick, only: values.only ? new Set(values.only.split(',')) : undefined }),
    ),
  );
} else {
  const ratios = (positionals.length > 0 ? positionals : Object.keys(SUITES)).flatMap(runApart);
  const verdict = ({ ratio, target }: Ratio): string =>
    target === undefined ? '' : ratio <= target ? 'met' : 'MISSED';
  printTable(
    'Smew over its peer (lower is better)',
    ratios.map((each) => ({
      work: each.name,
      peer: each.peer,
      ratio: each.ratio,
      target: each.target,
      '': verdict(each),
    })),
  );
}
