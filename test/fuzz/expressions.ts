import { commas, Fragment, type Part, sql } from './fragment.js';
import type { Random } from './random.js';
import { COMMON_VALUES, type Field, type Kind } from './tables.js';

/** Makes subqueries that may read the given outer fields. */
export interface Subqueries {
  /** One column, and at most one row. */
  scalar(kind: Kind, outer: readonly Field[]): Fragment;
  column(kind: Kind, outer: readonly Field[]): Fragment;
}

/** Each `{kind}` stands for an operand. */
const FORMS: Readonly<Record<Kind, readonly string[]>> = {
  integer: [
    '({integer} + {integer})',
    '({integer} - {integer})',
    '({integer} * {integer})',
    '({integer} // {integer})',
    '({integer} % {integer})',
    '(- {integer})',
    'abs({integer})',
    'length({text})',
    'year({date})',
    '({date} - {date})',
    '({boolean})::INTEGER',
    '({integer})::BIGINT',
    'TRY_CAST({text} AS INTEGER)',
    'TRY_CAST({number} AS SMALLINT)',
    'sign({integer})',
    '({integer} & {integer})',
    'strpos({text}, {text})',
    'hour({timestamp})',
    "date_diff('day', {timestamp}, {timestamp})",
    'len({list})',
    '({list})[1]',
    '({struct}).n',
    'octet_length({blob})',
  ],
  number: [
    '({number} + {number})',
    '({number} - {integer})',
    '({number} * {number})',
    '({integer} / 4)',
    'floor({number})',
    'round({number}, 1)',
    '({integer})::DOUBLE',
    'TRY_CAST({integer} AS DECIMAL(6, 1))',
  ],
  text: [
    '({text} || {text})',
    'concat({text}, {integer})',
    'upper({text})',
    'substring({text}, 2, 2)',
    'left({text}, 1)',
    'trim({text})',
    "replace({text}, 'a', {text})",
    '({integer})::VARCHAR',
    '({date})::VARCHAR',
    '({list})::VARCHAR',
    '({struct}).s',
    "lpad({text}, 3, '*')",
    "regexp_replace({text}, '[ab]+', '-')",
    "strftime({timestamp}, '%Y-%m %H')",
    'hex({blob})',
  ],
  date: ['({date} + 1)', '({date} + INTERVAL 1 MONTH)::DATE', 'last_day({date})', '({timestamp})::DATE'],
  timestamp: ['({timestamp} + {interval})', "date_trunc('hour', {timestamp})", '({date})::TIMESTAMP'],
  interval: ['(- {interval})'],
  list: [
    '[TRY_CAST({integer} AS INTEGER), 1]',
    'list_concat({list}, {list})',
    'list_sort({list})',
    '({list})[2:]',
    'list_filter({list}, lambda e: e > 1)',
    'list_transform({list}, lambda e: e % 2)',
  ],
  struct: ['struct_pack(n := TRY_CAST({integer} AS INTEGER), s := {text})'],
  blob: ['encode({text})'],
  boolean: [
    '({boolean} AND {boolean})',
    '({boolean} OR {boolean})',
    '({boolean} OR {boolean})',
    '(NOT {boolean})',
    '({boolean} IS TRUE)',
    "({text} LIKE 'a%')",
    "({text} NOT LIKE '%b_')",
    'contains({text}, {text})',
    "({text} ILIKE '%B%')",
    'list_contains({list}, {integer})',
    '(({boolean} AND {boolean}) OR ({boolean} AND {boolean}))',
    "({date} < TIMESTAMP '2020-01-01 12:00:00')",
  ],
};

const KINDS: readonly Kind[] = [
  'integer',
  'integer',
  'integer',
  'integer',
  'number',
  'text',
  'text',
  'date',
  'boolean',
];
const RARE_KINDS: readonly Kind[] = ['timestamp', 'interval', 'list', 'struct', 'blob'];
const COMPARISONS = ['=', '=', '=', '<>', '<', '<=', '>', '>='];
const DISTINCTIONS = ['IS DISTINCT FROM', 'IS NOT DISTINCT FROM'];

export function randomKind(random: Random): Kind {
  return random.pick(random.percent(12) ? RARE_KINDS : KINDS);
}

/** Makes typed expressions over some fields. */
export class Expressions {
  constructor(
    readonly random: Random,
    readonly fields: readonly Field[],
    readonly subqueries?: Subqueries,
  ) {}

  /** A field, if there is one of the kind. */
  leaf(kind: Kind): string {
    const fields = this.fields.filter((field) => field.kind === kind);
    return fields.length > 0 ? this.random.pick(fields).name : this.literal(kind);
  }

  literal(kind: Kind): string {
    const value = this.random.pick(COMMON_VALUES[kind]);
    // DuckDB forgets the type of some constant NULLs, as of `NULL::VARCHAR || ''`.
    return (kind === 'integer' || kind === 'boolean') && this.random.percent(6) ? `nullif(${value}, ${value})` : value;
  }

  /** The kind of one of the fields. */
  kind(): Kind {
    return this.fields.length > 0 ? this.random.pick(this.fields).kind : 'integer';
  }

  value(kind: Kind, depth: number): Fragment {
    const { random, subqueries } = this;
    if (depth <= 0 || random.percent(35)) return sql`${random.percent(80) ? this.leaf(kind) : this.literal(kind)}`;
    if (kind === 'boolean') return this.condition(depth);
    const simplest = this.leaf(kind);
    if (subqueries && random.percent(20)) return sql`(${subqueries.scalar(kind, this.fields)})`.or(simplest);
    return (random.percent(30) ? this.#choice(kind, depth - 1) : this.#form(kind, depth - 1)).or(simplest);
  }

  condition(depth: number): Fragment {
    const { random, subqueries } = this;
    if (subqueries && random.percent(25)) return this.#subqueryTest(subqueries).or('TRUE');
    return (depth > 0 && random.percent(40) ? this.#form('boolean', depth - 1) : this.#test(depth - 1)).or('TRUE');
  }

  /** Compares one of these fields with one of some others, as a join or a correlation does. */
  link(others: readonly Field[]): Fragment {
    const { random } = this;
    const shared = others.filter(({ kind }) => this.fields.some((field) => field.kind === kind));
    if (shared.length === 0) return this.condition(1);
    const other = random.pick(shared);
    // DuckDB loses rows in a join on IS DISTINCT FROM between lists.
    const operator = random.percent(65) || other.kind === 'list' ? '=' : random.pick([...COMPARISONS, ...DISTINCTIONS]);
    const own = random.percent(85) ? this.leaf(other.kind) : this.value(other.kind, 1);
    return sql`(${own} ${operator} ${other.name})`.or('TRUE');
  }

  /** An aggregate whose value does not depend on the order of the rows. */
  aggregate(kind: Kind, mayBeDistinct = true): Fragment {
    const { random } = this;
    const own = (of: Kind): Fragment => sql`${this.value(of, 1)}`;
    const distinct = mayBeDistinct && random.percent(15) ? 'DISTINCT ' : '';
    const calls: Partial<Record<Kind, (() => Fragment)[]>> = {
      integer: [
        () => sql`count(*)`,
        () => sql`count(${distinct}${own(this.kind())})`,
        () => sql`sum(${distinct}${own('integer')})`,
        () => sql`sum(${this.leaf('integer')})`,
      ],
      number: [
        () => sql`sum(${distinct}${own('number')})`,
        () => sql`${random.pick(['avg', 'avg', 'median'])}(${own('integer')} % 100)`,
      ],
      text: [() => ((text) => sql`string_agg(${text}, ',' ORDER BY ${text})`)(`${this.leaf('text')} || ''`)],
      list: [() => ((item) => sql`list(${item} ORDER BY ${item})`)(`TRY_CAST(${this.leaf('integer')} AS INTEGER)`)],
      boolean: [() => sql`${random.pick(['bool_and', 'bool_or'])}(${own('boolean')})`],
    };
    const call = random.pick([...(calls[kind] ?? []), () => sql`${random.pick(['min', 'max'])}(${own(kind)})`])();
    return random.percent(15) ? sql`${call} FILTER (WHERE ${this.condition(0)})`.or(call) : call;
  }

  plainAggregate(kind: Kind): Fragment {
    const { random } = this;
    const name = random.pick(
      { integer: ['sum', 'count', 'max'], number: ['sum', 'avg'] }[kind as string] ?? ['min', 'max'],
    );
    const value = name === 'avg' ? `${this.leaf('integer')} % 100` : this.leaf(kind);
    const forms = [
      () => sql`${name}(${value})`,
      () => sql`${name}(${name === 'count' ? '*' : value})`,
      () => sql`${name}(DISTINCT ${value})`,
      () => sql`${name}(${value}) FILTER (WHERE ${this.condition(0)})`,
      () =>
        sql`${name}(CASE WHEN ${this.condition(0)} THEN ${value} ${random.pick(['', `ELSE ${this.literal(kind)} `])}END)`,
    ];
    return random.pick(forms)();
  }

  #form(kind: Kind, depth: number): Fragment {
    const pieces = this.random.pick(FORMS[kind]).split(/[{}]/);
    const parts = pieces.map((piece, i): Part => (i % 2 === 1 ? this.#operand(piece as Kind, depth) : piece));
    return new Fragment(parts).or(...parts.filter((_, i) => i % 2 === 1 && pieces[i] === kind));
  }

  #operand(kind: Kind, depth: number): Fragment {
    return kind === 'boolean' && this.random.percent(80) ? this.condition(depth) : this.value(kind, depth);
  }

  #choice(kind: Kind, depth: number): Fragment {
    const [a, b] = [this.value(kind, depth), this.value(kind, depth)];
    const forms = [
      () => sql`${this.random.pick(['coalesce', 'coalesce', 'nullif', 'least', 'greatest'])}(${a}, ${b})`,
      () => sql`CASE WHEN ${this.condition(depth)} THEN ${a} ELSE ${b} END`,
      () => sql`CASE ${this.value('integer', depth)} WHEN 1 THEN ${a} WHEN 2 THEN ${b} END`,
    ];
    return this.random.pick(forms)().or(a, b);
  }

  #test(depth: number): Fragment {
    const { random } = this;
    const kind = this.kind();
    const otherKind = kind === 'integer' && random.percent(15) ? 'number' : kind;
    const left = this.value(kind, depth);
    const right = (): Part => (random.percent(50) ? this.literal(otherKind) : this.value(otherKind, depth));
    const not = random.pick(['', 'NOT ']);
    const forms = [
      () => sql`(${left} ${random.pick(COMPARISONS)} ${right()})`,
      () => sql`(${left} ${random.pick(COMPARISONS)} ${right()})`,
      () => sql`(${left} ${random.pick([...COMPARISONS, ...DISTINCTIONS])} ${right()})`,
      () => sql`(${left} IS ${not}NULL)`,
      () => sql`(${left} ${not}BETWEEN ${right()} AND ${right()})`,
      () => sql`(${left} ${not}IN (${commas(random.several(1, 4, right))}))`,
    ];
    return random.pick(forms)();
  }

  #subqueryTest(subqueries: Subqueries): Fragment {
    const { random } = this;
    const kind = this.kind();
    const not = random.pick(['', 'NOT ']);
    // DuckDB's `list = ALL (SELECT [1])` holds for `[3, NULL]`, so it is no oracle for ANY and ALL over nested values.
    const isNested = kind === 'list' || kind === 'struct';
    const quantified = isNested ? '= ANY' : `${random.pick(COMPARISONS)} ${random.pick(['ANY', 'ALL'])}`;
    const forms = [
      () => sql`(${not}EXISTS (${subqueries.column(kind, this.fields)}))`,
      () => sql`(${this.leaf(kind)} ${not}IN (${subqueries.column(kind, this.fields)}))`,
      () => sql`(${this.leaf(kind)} ${quantified} (${subqueries.column(kind, this.fields)}))`,
      () => sql`(${this.leaf(kind)} ${random.pick(COMPARISONS)} (${subqueries.scalar(kind, this.fields)}))`,
    ];
    return random.pick(forms)();
  }
}
