#!/usr/bin/env node
// The `smew` command. Each branch loads only what it needs, so that `--version` does not wait for the engine.
import { SmewError } from '../engine/errors/error.js';
import { parseFlags, usage } from './flags.js';
import { version } from './version.js';

const USAGE_STATUS = 2;

async function main(words: string[]): Promise<number> {
  if (words[0] === 'kernel') return (await import('./kernel-command.js')).kernelCommand(words.slice(1));
  const invocation = parseFlags(words);
  if (!invocation.show) return (await import('./start.js')).start(invocation);
  console.log(invocation.show === 'help' ? usage() : `v${version()}`);
  return 0;
}

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof SmewError)) throw error;
  console.error(error.reason);
  process.exitCode = USAGE_STATUS;
}
