import { Expressions, randomKind, type Subqueries } from './expressions.js';
import { commas, Fragment, type Part, sql } from './fragment.js';
import type { Random } from './random.js';
import type { Field, Kind, Table } from './tables.js';
import { randomWindow } from './windows.js';

interface Source {
  readonly text: Fragment;
  readonly fields: readonly Field[];
}

/** Where a query stands. */
interface Place {
  /** The outer queries' fields that it may read. */
  readonly outer: readonly Field[];
  readonly tables: readonly Table[];
  /** How many more levels of queries may nest within it. */
  readonly depth: number;
}

const JOINS = ['JOIN', 'JOIN', 'JOIN', 'LEFT JOIN', 'LEFT JOIN', 'RIGHT JOIN', 'FULL JOIN', 'SEMI JOIN', 'ANTI JOIN'];
const SET_OPERATIONS = ['UNION ALL', 'UNION ALL', 'UNION', 'INTERSECT', 'EXCEPT', 'INTERSECT ALL', 'EXCEPT ALL'];

/** Few queries are longer than this, since the time to run one grows with its length and most faults shrink to less. */
const USUAL_LENGTH = 400;

/** A random query whose rows, though not their order, SQL fully determines. */
export function randomQuery(random: Random, tables: readonly Table[]): Fragment {
  const kinds = random.several(1, 3, () => randomKind(random));
  const depth = random.pick([0, 0, 1, 1, 1, 2]);
  const longest = random.percent(4) ? Infinity : USUAL_LENGTH;
  for (;;) {
    const query = new Queries(random).query(kinds, { outer: [], tables, depth });
    if (String(query).length <= longest) return query;
  }
}

/** Makes queries whose columns, `c0`, `c1` and so on, have given kinds. */
class Queries {
  #names = 0;
  /** The derived tables that depend on nothing around them, and so can be repeated anywhere. */
  readonly #sources: [Fragment, readonly Field[]][] = [];

  constructor(readonly random: Random) {}

  query(kinds: readonly Kind[], place: Place): Fragment {
    const { random } = this;
    const inner = { ...place, depth: place.depth - 1 };
    if (place.depth > 0 && random.percent(12)) return this.#with(kinds, place);
    if (place.depth > 0 && random.percent(12)) {
      const left = this.query(kinds, inner);
      const right = random.percent(15) ? left : this.query(kinds, inner);
      return sql`(${left}) ${random.pick(SET_OPERATIONS)} (${right})`.or(left, right);
    }
    if (!random.percent(12)) return this.#select(kinds, place);
    const select = this.#select(kinds, place, random.pick(SHAPES.filter((shape) => shape !== 'first')));
    const order = `ORDER BY ALL${random.pick(['', ' DESC', ' NULLS FIRST'])}`;
    return sql`${select} ${order} LIMIT ${random.below(5)} OFFSET ${random.pick([0, 0, 1, 2])}`.or(select);
  }

  #with(kinds: readonly Kind[], place: Place): Fragment {
    const own = this.#kinds();
    const table = { name: `w${++this.#names}`, fields: own.map((kind, i) => ({ name: `c${i}`, kind })) };
    const definition = this.query(own, { ...place, depth: place.depth - 1 });
    if (this.random.percent(15)) return this.#recursion(kinds, place, table, definition);
    const body = this.#select(kinds, { ...place, tables: [...place.tables, table, table, table, table] });
    const hint = this.random.pick(['', '', 'MATERIALIZED ', 'NOT MATERIALIZED ']);
    return sql`WITH ${table.name} AS ${hint}(${definition}) ${body}`.or(body, definition);
  }

  /** Each round counts `c0` up, within bounds, and joins it with a table's first column. */
  #recursion(kinds: readonly Kind[], place: Place, { name, fields }: Table, seeds: Fragment): Fragment {
    const others = fields
      .slice(1)
      .map((field) => field.name)
      .join(', ');
    const edges = this.random.pick(place.tables.slice(0, 4));
    const anchor = sql`SELECT TRY_CAST(c0 AS INTEGER) AS c0, ${others} FROM (${seeds})`;
    const step = `SELECT c0 + 1, ${others} FROM ${name} JOIN ${edges.name} e ON e.${edges.fields[0].name} = c0 WHERE c0 BETWEEN 0 AND 3`;
    const body = this.#select(kinds, { ...place, depth: 0, tables: [{ name, fields }] });
    const union = this.random.pick(['UNION', 'UNION ALL']);
    return sql`WITH RECURSIVE ${name} AS (${anchor} ${union} ${step}) ${body}`.or(seeds);
  }

  #kinds(): Kind[] {
    return ['integer', ...this.random.several(1, 2, () => randomKind(this.random))];
  }

  #select(kinds: readonly Kind[], place: Place, shape = this.random.pick(SHAPES)): Fragment {
    const { random } = this;
    const source = this.#from(place, shape === 'report' ? 1 : 0);
    const own = new Expressions(random, source.fields);
    if (shape === 'report') return this.#report(kinds, source, own);
    const all = this.#expressions(source.fields, place);
    const conditions = random.several(0, 2, () => all.condition(2));
    if (place.outer.length > 0 && random.percent(80)) conditions.unshift(own.link(place.outer));
    const where = new Fragment(conditions.map((each, i) => sql` ${i === 0 ? 'WHERE' : 'AND'} ${each}`.or('')));
    const from = sql`FROM ${source.text}${where}`;
    if (shape === 'grouped') return this.#grouped(kinds, from, own, place);
    const windowed = shape === 'window' ? random.below(kinds.length) : -1;
    const items = kinds.map((kind, i) => {
      if (shape === 'total') return this.#total(kind, own, place);
      return i === windowed ? randomWindow(own, source.fields, kind) : all.value(kind, 2);
    });
    const select = sql`SELECT ${shape === 'distinct' ? sql`DISTINCT `.or('') : ''}${named(items)} ${from}`;
    if (shape === 'first') return sql`SELECT DISTINCT ON (c0) * FROM (${select}) ORDER BY ALL`.or(select);
    if (shape !== 'qualified') return select;
    return sql`${select} QUALIFY ${randomWindow(own, source.fields, 'integer', false)} <= ${random.below(3)}`.or(
      select,
    );
  }

  /** Plain totals by plain keys over a join, which the optimizer may compute in stages. */
  #report(kinds: readonly Kind[], source: Source, own: Expressions): Fragment {
    const { random } = this;
    const keys = [...new Set(random.several(1, 2, () => random.pick(own.fields)))];
    const items = kinds.map((kind) =>
      random.percent(75) ? own.plainAggregate(kind) : sql`${new Expressions(random, keys).leaf(kind)}`,
    );
    const list = commas(keys.map(({ name }) => name));
    return sql`SELECT ${named(items)} FROM ${source.text} GROUP BY ${random.percent(20) ? sql`ROLLUP (${list})`.or(list) : list}`;
  }

  #total(kind: Kind, own: Expressions, place: Place): Fragment {
    const aggregate = own.aggregate(kind);
    const fallback = new Expressions(this.random, place.outer).leaf(kind);
    return this.random.percent(20) ? sql`coalesce(${aggregate}, ${fallback})`.or(aggregate) : aggregate;
  }

  #grouped(kinds: readonly Kind[], from: Fragment, own: Expressions, place: Place): Fragment {
    const { random } = this;
    const keys = [...new Set(random.several(1, 3, () => random.pick(own.fields)))];
    const overKeys = this.#expressions(keys, place);
    const items = kinds.map((kind) => (random.percent(50) ? own.aggregate(kind) : overKeys.value(kind, 1)));
    const list = commas(keys.map(({ name }) => name));
    const sets = [sql`ROLLUP (${list})`, sql`CUBE (${list})`, sql`GROUPING SETS ((${list}), (${keys[0].name}))`];
    const groups = random.percent(20) ? random.pick(sets).or(list) : list;
    const test = random.percent(50) ? overKeys.condition(1) : sql`${own.aggregate('integer')} > ${random.below(3)}`;
    const having = random.percent(35) ? sql` HAVING ${test}`.or('') : '';
    return sql`SELECT ${named(items)} ${from} GROUP BY ${groups}${having}`;
  }

  #expressions(fields: readonly Field[], place: Place): Expressions {
    const visible = [...fields, ...fields, ...place.outer];
    const within = (outer: readonly Field[]): Place => ({
      ...place,
      outer: this.random.percent(75) ? outer : [],
      depth: place.depth - 1,
    });
    const subqueries: Subqueries = {
      column: (kind, outer) => this.query([kind], within(outer)),
      scalar: (kind, outer) =>
        this.random.percent(70)
          ? this.#select([kind], within(outer), 'total')
          : sql`${this.#select([kind], within(outer), 'plain')} ORDER BY ALL LIMIT 1`,
    };
    return new Expressions(this.random, visible, place.depth > 0 ? subqueries : undefined);
  }

  #from(place: Place, leastJoins: number): Source {
    let source = this.#table(place);
    const joins = this.random.pick(place.outer.length > 0 ? [0, 0, 0, 1] : [0, 0, 1, 1, 2, 3]);
    for (let i = 0; i < Math.max(joins, leastJoins); i++) source = this.#join(source, place);
    return source;
  }

  #join(left: Source, place: Place): Source {
    const { random } = this;
    if (place.depth > 0 && random.percent(12)) {
      const right = this.#derived({ ...place, outer: [...left.fields, ...place.outer] });
      const text = sql`${left.text} ${random.pick(['JOIN', 'LEFT JOIN'])} LATERAL ${right.text} ON TRUE`;
      return { text: text.or(left.text), fields: [...left.fields, ...right.fields] };
    }
    if (random.percent(10)) return this.#unusualJoin(left, place);
    const join = random.pick(JOINS);
    // DuckDB takes outer columns and subqueries only in and under inner joins.
    const right = this.#table(join === 'JOIN' ? place : { ...place, outer: [] });
    const both = [...left.fields, ...right.fields];
    const link = (): Fragment => new Expressions(random, right.fields).link(left.fields);
    const extra = join === 'JOIN' ? this.#expressions(both, place) : new Expressions(random, both);
    const [first, second] = [link(), random.percent(40) ? link() : extra.condition(1)];
    const on = random.percent(45)
      ? sql`${first} ${random.pick(['AND', 'AND', 'AND', 'OR'])} ${second}`.or(first, second)
      : first;
    const text = sql`${left.text} ${sql`${join}`.or('JOIN')} ${right.text} ON ${on}`.or(left.text, right.text);
    return { text, fields: join === 'SEMI JOIN' || join === 'ANTI JOIN' ? left.fields : both };
  }

  #unusualJoin(left: Source, place: Place): Source {
    const { random } = this;
    const own = new Expressions(random, left.fields);
    const { name, fields } = random.pick(place.tables.slice(0, 4));
    const key = [{ name: 'c0', kind: 'integer' }] as const;
    const joined = (join: string, right: Source, on = ''): Source => ({
      text: sql`${left.text} ${join} ${right.text}${on}`.or(left.text),
      fields: [...left.fields, ...right.fields],
    });
    if (random.percent(30)) return joined('CROSS JOIN', this.#aliased(name, fields));
    if (random.percent(50))
      return joined('CROSS JOIN', this.#aliased(`(SELECT unnest(${own.leaf('list')}) AS c0)`, key));
    const right = this.#aliased(`(SELECT DISTINCT ${fields[0].name} AS c0 FROM ${name})`, key);
    const on = ` ON ${own.leaf('integer')} ${random.pick(['<', '<=', '>', '>='])} ${right.fields[0].name}`;
    return joined(random.pick(['ASOF JOIN', 'ASOF LEFT JOIN']), right, on);
  }

  #table(place: Place): Source {
    const { random } = this;
    if (this.#sources.length > 0 && random.percent(10)) return this.#aliased(...random.pick(this.#sources));
    if (place.depth > 0 && this.random.percent(25)) return this.#derived(place);
    const { name, fields } = this.random.pick(place.tables);
    return this.#aliased(name, fields);
  }

  #derived(place: Place): Source {
    const kinds = this.#kinds();
    const fields = kinds.map((kind, i) => ({ name: `c${i}`, kind }));
    const query = sql`(${this.query(kinds, { ...place, depth: place.depth - 1 })})`;
    if (place.outer.length === 0 && place.tables.length === 4) this.#sources.push([query, fields]);
    return this.#aliased(query, fields);
  }

  #aliased(table: Part, fields: readonly Field[]): Source {
    const alias = `a${++this.#names}`;
    return {
      text: sql`${table} ${alias}`,
      fields: fields.map(({ name, kind }) => ({ name: `${alias}.${name}`, kind })),
    };
  }
}

const SHAPES = [
  'plain',
  'plain',
  'plain',
  'plain',
  'distinct',
  'grouped',
  'grouped',
  'grouped',
  'total',
  'window',
  'window',
  'plain',
  'plain',
  'qualified',
  'report',
  'report',
  'first',
] as const;

function named(items: readonly Fragment[]): Fragment {
  return commas(items.map((item, i) => sql`${item} AS c${i}`));
}
