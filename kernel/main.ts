// The process that a kernelspec starts: kernel.js CONNECTION_FILE [--language sql] [--database FILE] [--read-only]
import { parseArgs } from 'node:util';
import { Frontend } from './frontend.js';
import { readConnectionFile } from './protocol/connection-file.js';

try {
  // Launchers may add arguments that are meant for other kernels.
  const { values, positionals } = parseArgs({
    strict: false,
    options: { language: { type: 'string' }, database: { type: 'string' }, 'read-only': { type: 'boolean' } },
  });
  if (positionals.length === 0) throw new Error('A connection file is needed. Jupyter starts the kernel with one');
  const language = values.language === 'sql' ? 'sql' : 'typescript';
  const frontend = new Frontend(readConnectionFile(positionals[0]), language);
  // The engine loads while the socket thread starts.
  const { Kernel } = await import('./kernel.js');
  const database = (values.database as string | undefined) ?? process.env.SMEW_DATABASE;
  new Kernel(frontend, { language, database, readOnly: values['read-only'] === true }).serve();
} catch (error) {
  console.error(`smew kernel: ${(error as Error).message}`);
  process.exit(1);
}
