// Common scalar functions and casts, each over a million rows.
import { race } from '../support/race.js';
import type { Suite } from '../support/suite.js';

export function functionData(rows: number): string {
  return `
    CREATE TABLE events AS
    SELECT *, n::VARCHAR AS n_text, x::VARCHAR AS x_text, day::VARCHAR AS day_text, moment::VARCHAR AS moment_text,
      moment::TIMESTAMPTZ AS instant, string_split(phrase, ' ') AS words, {id: n, phrase: phrase, x: x} AS item,
      json_object('id', n, 'user', {name: 'user ' || n, age: n % 90}, 'tags', numbers, 'x', x, 'note', phrase) AS doc
    FROM (
      SELECT i * 7919 % 1000003 AS n, n / 7 AS x, (n / 100)::DECIMAL(12, 2) AS price,
        DATE '2000-01-01' + (n % 9000)::INTEGER AS day,
        TIMESTAMP '2020-01-01' + to_seconds(n * 97) AS moment,
        ['Quick', 'lazy', 'brown', 'Final'][n % 4 + 1] || ' fox ' || n || ' jumps over dog' || i % 977 AS phrase,
        [n % 100, n % 7, n % 1000, i % 13, i % 50] AS numbers
      FROM range(${rows}) t(i)
    )`;
}

/** Each gives a number for every row, and the query adds them up. */
export const FUNCTION_CALLS: Readonly<Record<string, string>> = {
  length: 'length(phrase)',
  upper: 'length(upper(phrase))',
  substring: 'length(substring(phrase, 3, 10))',
  concat: "length(phrase || '-' || n_text)",
  'concat-ws': "length(concat_ws(',', phrase, n_text, n))",
  replace: "length(replace(phrase, 'fox', 'wolf'))",
  trim: 'length(trim(phrase))',
  pad: "length(lpad(n_text, 10, '0'))",
  'split-part': "length(split_part(phrase, ' ', 3))",
  split: "len(string_split(phrase, ' '))",
  position: "instr(phrase, 'over')",
  like: "(phrase LIKE '%dog97%')::INTEGER",
  ilike: "(phrase ILIKE '%quick%dog1%')::INTEGER",
  reverse: 'length(reverse(phrase))',
  md5: 'length(md5(phrase))',
  hash: 'hash(phrase) % 7',
  levenshtein: "levenshtein(n_text, '123456')",
  format: "length(format('{} at {:.2f}', n, x))",
  printf: "length(printf('%d: %s', n, phrase))",
  'regexp-matches': "regexp_matches(phrase, '[0-9]{3} jumps')::INTEGER",
  'regexp-extract': "length(regexp_extract(phrase, 'fox ([0-9]+)', 1))",
  'regexp-replace': "length(regexp_replace(phrase, '[0-9]+', '#', 'g'))",
  round: 'round(x, 2)',
  'round-decimal': 'round(price, 1)',
  mathematics: 'sqrt(x) + ln(x + 1) + floor(x) + abs(n)',
  greatest: 'greatest(n, 500000, x)',
  year: 'year(day) + month(day)',
  hour: 'hour(moment) + dayofweek(moment)',
  'date-trunc': "epoch(date_trunc('month', moment))",
  'date-diff': "date_diff('day', day, moment)",
  'add-interval': 'epoch(moment + INTERVAL 1 MONTH)',
  'time-bucket': 'epoch(time_bucket(INTERVAL 15 MINUTE, moment))',
  'time-zone': "hour(instant AT TIME ZONE 'Europe/Berlin')",
  strftime: "length(strftime(moment, '%d/%m/%Y %H:%M'))",
  strptime: "epoch(strptime(moment_text, '%Y-%m-%d %H:%M:%S'))",
  'text-to-integer': 'n_text::INTEGER',
  'text-to-double': 'x_text::DOUBLE',
  'text-to-decimal': 'x_text::DECIMAL(12, 2)',
  'text-to-date': 'year(day_text::DATE)',
  'text-to-timestamp': 'epoch(moment_text::TIMESTAMP)',
  'try-cast': 'TRY_CAST(phrase AS INTEGER)',
  'integer-to-text': 'length(n::VARCHAR)',
  'double-to-text': 'length(x::VARCHAR)',
  'decimal-to-text': 'length(price::VARCHAR)',
  'timestamp-to-text': 'length(moment::VARCHAR)',
  'double-to-decimal': 'x::DECIMAL(12, 2)',
  'list-length': 'len(numbers)',
  'list-element': 'numbers[2]',
  'list-text-element': 'length(words[3])',
  'list-contains': 'list_contains(numbers, 5)::INTEGER',
  'list-sum': 'list_sum(numbers)',
  'list-sort': 'list_sort(numbers)[2]',
  'list-distinct': 'len(list_distinct(numbers))',
  'list-transform': 'list_transform(numbers, lambda v: v * 2 + n)[1]',
  'list-filter': 'len(list_filter(numbers, lambda v: v > 10))',
  'list-to-text': "length(array_to_string(words, '-'))",
  'struct-field': 'item.id',
  'json-field': "length(doc ->> '$.user.name')",
  'json-fields': "(doc ->> 'id')::BIGINT + (doc ->> '$.tags[1]')::BIGINT + length(doc ->> 'note')",
  'json-valid': 'json_valid(doc)::INTEGER',
  'json-transform': `json_transform(doc, '{"id": "BIGINT", "x": "DOUBLE"}').id`,
  'json-object': "length(json_object('id', n, 'note', phrase))",
  'to-json': 'length(to_json(item))',
};

export const functions: Suite = (options) => {
  const rows = options.quick ? 30_000 : 1_000_000;
  const queries = Object.fromEntries(
    Object.entries(FUNCTION_CALLS).map(([name, call]) => [name, `SELECT sum(${call}) FROM events`]),
  );
  return race({ title: `Functions over ${rows} rows`, setUp: functionData(rows), queries }, options);
};
