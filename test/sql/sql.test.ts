import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { runSqlLogicTest } from '../support/sqllogictest.js';

/** None of these may change an answer. */
const SETTINGS = [
  { name: 'default', sql: '' },
  { name: 'unoptimized', sql: 'SET debug_disable_optimizer = true' },
  { name: 'tiny-batches', sql: 'SET debug_tiny_batches = true; SET threads = 2' },
  { name: 'constant-hash', sql: 'SET debug_constant_hash = true' },
  { name: 'spilling', sql: 'SET debug_force_spilling = true; SET debug_tiny_batches = true', losesOrder: true },
  { name: 'reparsed', sql: 'SET debug_reparse = true' },
];

const folder = import.meta.dirname;
const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.test'))
  .sort();

describe.each(SETTINGS)('$name', (setting) => {
  for (const file of files) test(file, () => runSqlLogicTest(file, readFileSync(join(folder, file), 'utf8'), setting));
});
