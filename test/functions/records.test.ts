import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import '../../engine/builtins.js';
import { FORMATS } from '../../engine/formats/index.js';
import type { FunctionRecord } from '../../engine/functions/record.js';
import { builtins, FunctionRegistry, namespaceOf } from '../../engine/functions/registry.js';
import { connect } from 'smew';

const records = builtins.families.flatMap((family) => family.functions);

// Examples read files named `pets`, in any format.
const folder = mkdtempSync(join(tmpdir(), 'smew-examples-'));
beforeAll(() => {
  const db = connect();
  for (const { extensions } of FORMATS.filter((format) => format.writer)) {
    db.run(`COPY (SELECT 'cat' AS kind, 4 AS kg) TO '${folder}/pets.${extensions[0]}'`);
  }
  db.run(`ATTACH '${folder}/pets.smew'; CREATE TABLE pets.pets AS SELECT 'cat' AS kind, 4 AS kg`);
  db.close();
});
afterAll(() => rmSync(folder, { recursive: true }));

function queryOf(record: FunctionRecord) {
  if (namespaceOf(record) === 'table') return `FROM ${record.example.replace("'pets.", `'${folder}/pets.`)}`;
  return `SELECT ${record.example} FROM (VALUES (1, 10), (2, 20), (3, 40)) AS t(x, y)`;
}

describe('the example of', () => {
  test.each(records.map((record) => [record.name, record] as const))('%s runs', (_, record) => {
    const db = connect();
    try {
      expect(db.run(queryOf(record)).columns.length).toBeGreaterThan(0);
    } finally {
      db.close();
    }
  });
});

test('every description is a sentence', () => {
  expect(records.filter(({ description }) => !/^\S.*\.$/s.test(description)).map(({ name }) => name)).toEqual([]);
});

test('every name and alias leads to its own record', () => {
  const strays = records.flatMap((record) =>
    [record.name, ...(record.aliases ?? [])].filter((name) => builtins.find(name, namespaceOf(record)) !== record),
  );
  expect(strays).toEqual([]);
});

test('a name that is taken is refused, in any case and as an alias', () => {
  const registry = new FunctionRegistry();
  const twice = { kind: 'macro', name: 'twice', description: '', example: '', definition: '(x) AS 2 * x' } as const;
  registry.add(twice);
  expect(() => registry.add({ ...twice, name: 'TWICE' })).toThrow('already exists');
  expect(() => registry.add({ ...twice, name: 'doubled', aliases: ['twice'] })).toThrow('already exists');
});
