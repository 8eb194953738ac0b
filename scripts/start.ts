// npm start                   opens the tour in JupyterLab, which takes any further arguments
// npm start -- --run [FILE]   runs the tour, or another notebook, without a browser and prints its tables
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { executeNotebook, installKernels, textOf } from './jupyter.js';
import { environment, preparePython } from './python.js';

const examples = fileURLToPath(new URL('../examples', import.meta.url));
const tour = join(examples, 'tour.ipynb');
const args = process.argv.slice(2);

function run(path: string, env: NodeJS.ProcessEnv): void {
  for (const { cell_type: type, source, outputs = [] } of executeNotebook(path, env).cells) {
    const heading = type === 'markdown' && /^#+ .*/.exec(source)?.[0];
    if (heading) console.log(`${heading}\n`);
    if (type === 'code') console.log([source.replace(/^/gm, '> '), ...outputs.map(textOf), ''].join('\n'));
  }
}

function open(python: string, env: NodeJS.ProcessEnv): void {
  const asRoot = process.getuid?.() === 0 ? ['--allow-root'] : [];
  const lab = spawn(python, ['-m', 'jupyterlab', tour, ...asRoot, ...args], { cwd: examples, env, stdio: 'inherit' });
  // Ctrl-C reaches JupyterLab too, which asks before it stops.
  process.on('SIGINT', () => undefined);
  process.on('SIGTERM', () => lab.kill());
  lab.on('exit', (code) => (process.exitCode = code ?? 1));
}

try {
  const python = preparePython('notebook');
  const env = installKernels(environment);
  if (args[0] === '--run') run(args[1] ?? tour, env);
  else open(python, env);
} catch (error) {
  // What a child process had to say, it has already said.
  console.error((error as Error).message.split('\n')[0]);
  process.exitCode = 1;
}
