import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Query } from '../../engine/sql/ast/index.js';
import { KEYWORDS, parseExpression, parseQuery, parseStatements, parseTypeName } from '../../engine/sql/parse.js';
import { printQuery, printStatement, quoteName, quoteString } from '../../engine/sql/print.js';
import { bare, EXPRESSIONS, QUERIES, STATEMENTS } from './samples.js';

test.each([...EXPRESSIONS.map((sql) => `SELECT ${sql}`), ...QUERIES, ...STATEMENTS])(
  'prints and parses again: %s',
  (sql) => {
    const [{ statement }] = parseStatements(sql);
    for (const multiline of [false, true]) {
      const [again] = parseStatements(printStatement(statement, { multiline }));
      expect(bare(again.statement)).toEqual(bare(statement));
    }
  },
);

test('any text stays one name or one string', () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary', minLength: 1 }),
    fc.string({ unit: fc.constantFrom(...'\'"\\-/*;$\n a'), minLength: 1 }),
  );
  const property = fc.property(text, (value) => {
    expect(bare(parseExpression(quoteName(value)))).toEqual({ kind: 'column', path: [value] });
    expect(bare(parseExpression(quoteString(value)))).toEqual({ kind: 'string', value });
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a keyword can name a column, a table, a function and a type', () => {
  for (const word of KEYWORDS.keys()) {
    const count = { if: 3, nullif: 2 }[word] ?? 1;
    const query = parseQuery(`SELECT "${word}"(${Array(count).fill(`"${word}"`)})::"${word}" "${word}" FROM "${word}"`);
    expect(bare(parseQuery(printQuery(query))), word).toEqual(bare(query));
  }
  expect(bare(parseTypeName('"struct"'))).toEqual({ kind: 'named', name: 'struct' });
});

test('the multiline form indents subqueries and leaves strings alone', () => {
  const query = parseQuery(
    "select k, count(*) n from (select 'a\nb' k) s join u using (k) where (n > 1) group by all limit 3",
  );
  expect(printQuery(query, { multiline: true }).split('\n')).toEqual([
    'SELECT k, count(*) AS n',
    'FROM (',
    '  SELECT',
    "    'a",
    "b' AS k",
    ') AS s',
    'JOIN u USING (k)',
    'WHERE n > 1',
    'GROUP BY ALL',
    'LIMIT 3',
  ]);
});

test('embedded values and tables go to the callbacks', () => {
  const query: Query = {
    kind: 'select',
    items: [{ kind: 'hostValue', value: 7, alias: 'n' }],
    from: { kind: 'hostTable', value: 'pets', alias: 'p' },
  };
  expect(printQuery(query)).toBe('SELECT ? AS n FROM js_data AS p');
  expect(printQuery(query, { hostValue: String, hostTable: String })).toBe('SELECT 7 AS n FROM pets AS p');
});
