import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test('the examples and typing/accepted.ts compile, and each line of typing/refused.ts does not', () => {
  const tsc = ['node_modules/typescript/bin/tsc', '-p', 'test/api/typing'];
  const { status, stdout } = spawnSync(process.execPath, tsc, { encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
