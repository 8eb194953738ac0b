#!/usr/bin/env node
// The `smew` command.
const [command, ...rest] = process.argv.slice(2);

if (command === 'kernel') {
  process.exitCode = (await import('./kernel-command.js')).kernelCommand(rest);
} else {
  console.error('Usage: smew kernel install | uninstall | list');
  process.exitCode = 2;
}
