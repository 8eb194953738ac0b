import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { connect } from 'smew';

/**
 * Runs a file in DuckDB's sqllogictest format. Records are separated by blank lines:
 *
 * - `statement ok [connection]`, then SQL.
 * - `statement error [connection]`, then SQL, `----` and a part of the message (or `<REGEX>:` and a pattern).
 * - `query TYPES [rowsort] [connection]`, then SQL, `----` and tab-separated rows; `NULL` and `(empty)` stand for those.
 * - `load PATH` opens a database file, and `restart` opens it again. `__TEST_DIR__` is a scratch folder.
 * - `skipunder NAME...` keeps the file from running under those settings.
 */
export function runSqlLogicTest(file: string, text: string, setting: Setting) {
  const folder = mkdtempSync(join(tmpdir(), 'smew-sql-'));
  const database = new TestDatabase(setting);
  try {
    for (const { line, words, sql, expected } of recordsOf(
      text.replaceAll('__TEST_DIR__', folder.replaceAll('\\', '/')),
    )) {
      const place = `${file}:${line}\n${sql}\n`;
      const [command, form, ...rest] = words;
      const run = () => database.connection(rest.find((word) => !word.endsWith('sort'))).run(sql);
      const sorts = rest.includes('rowsort') || (setting.losesOrder === true && !/ORDER BY[^)]*$/i.test(sql));
      if (command === 'skipunder') {
        if (words.includes(setting.name)) return;
      } else if (command === 'load' || command === 'restart') database.open(form);
      else if (command === 'query') checkRows(attempt(run, place), expected, form, sorts, place);
      else if (command === 'statement' && form === 'ok') attempt(run, place);
      else if (command === 'statement' && form === 'error') checkError(run, expected.join('\n'), place);
      else throw new Error(`${place}Unknown record "${words.join(' ')}"`);
    }
  } finally {
    database.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

export interface Setting {
  name: string;
  sql: string;
  /** Only ORDER BY settles the order of rows. */
  losesOrder?: boolean;
}

class TestDatabase {
  #setting;
  #path;
  #connections = new Map();

  constructor(setting) {
    this.#setting = setting;
  }

  connection(name = '') {
    if (!this.#connections.has(name)) {
      const connection = name === '' ? connect(this.#path) : this.connection().connect();
      connection.run(`SET TimeZone = 'UTC'; ${this.#setting.sql}`);
      this.#connections.set(name, connection);
    }
    return this.#connections.get(name);
  }

  open(path = this.#path) {
    this.close();
    this.#path = path;
  }

  close() {
    for (const connection of [...this.#connections.values()].reverse()) connection.close();
    this.#connections.clear();
  }
}

function* recordsOf(text: string) {
  const lines = text.split(/\r?\n/);
  for (let at = 0; at < lines.length; at++) {
    if (lines[at].trim() === '' || lines[at].startsWith('#')) continue;
    const start = at;
    while (at < lines.length && lines[at] !== '') at++;
    const [head, ...body] = lines.slice(start, at);
    const divider = body.includes('----') ? body.indexOf('----') : body.length;
    yield {
      line: start + 1,
      words: head.trim().split(/\s+/),
      sql: body.slice(0, divider).join('\n'),
      expected: body.slice(divider + 1),
    };
  }
}

function attempt(run, place: string) {
  try {
    return run();
  } catch (error) {
    throw new Error(`${place}${error.message}`, { cause: error });
  }
}

function checkError(run, expected: string, place: string) {
  let error;
  try {
    run();
  } catch (thrown) {
    error = thrown;
  }
  expect(error, `${place}should fail`).toBeDefined();
  expect(error.kind, `${place}${error.stack}`).toMatch(/^(?!Internal)/);
  expect(error.message, place).toMatch(expected.startsWith('<REGEX>:') ? new RegExp(expected.slice(8), 's') : expected);
}

/** Doubles may differ in their last digits, since threads add doubles in any order. */
function isClose(actual: string, expected: string | undefined) {
  const difference = Math.abs(Number(actual) - Number(expected));
  return difference > 0 && difference <= 1e-12 * Math.abs(Number(expected));
}

function checkRows(result, expected: string[], types: string, sorts: boolean, place: string) {
  const rows = result.toTextRows();
  const isDouble = result.columns.map((column) => String(column.type) === 'DOUBLE');
  const cells = rows.map((row) =>
    row.map((cell) => (cell === null ? 'NULL' : cell === '' ? '(empty)' : cell.replaceAll('\0', '\\0'))),
  );
  if (rows.length > 0) expect(rows[0].length, `${place}column count`).toBe(types.length);
  const order = (a, b) => (a.join('\t') < b.join('\t') ? -1 : 1);
  const wanted = expected.map((line) => line.split('\t'));
  if (sorts) for (const each of [cells, wanted]) each.sort(order);
  const lenient = cells.map((row, i) =>
    row.map((cell, j) => (isDouble[j] && isClose(cell, wanted[i]?.[j]) ? wanted[i][j] : cell)),
  );
  expect(lenient.map((row) => row.join('\t')).join('\n'), place).toBe(wanted.map((row) => row.join('\t')).join('\n'));
}
