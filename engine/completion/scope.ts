import { sameName } from '../catalog/entry.js';
import { isName } from '../sql/parser/names.js';
import { alwaysQuoteName, quoteNameList } from '../sql/printer/quote.js';
import * as outline from './outline.js';
import type { KnownColumn, Surroundings } from './surroundings.js';

export interface TableInScope {
  /** Empty for a subquery without an alias. */
  readonly name: string;
  readonly columns: readonly KnownColumn[];
}

/** A CTE, and those that were defined before it. */
interface CommonTables {
  readonly table: outline.CommonTable;
  readonly earlier: CommonTables | undefined;
}

/** The names that a statement, finished or not, brings into view at one place. */
export class Scope {
  readonly #sql: string;
  readonly #offset: number;
  readonly #surroundings: Surroundings;
  /** The queries around the place, the innermost first. */
  readonly #levels: { readonly pieces: readonly outline.Piece[]; readonly common: CommonTables | undefined }[] = [];
  readonly #commonColumns = new Map<outline.CommonTable, readonly KnownColumn[] | undefined>();

  constructor(sql: string, statement: readonly outline.Piece[], offset: number, surroundings: Surroundings) {
    this.#sql = sql;
    this.#offset = offset;
    this.#surroundings = surroundings;
    let common: CommonTables | undefined;
    for (let pieces: readonly outline.Piece[] | undefined = statement; pieces;) {
      const inner: outline.Piece | undefined = pieces.find((piece) => outline.encloses(piece, offset));
      if (pieces === statement || outline.isQuery(pieces)) {
        const tables = outline.commonTablesOf(pieces);
        const current = tables.findIndex(({ body }) => body === inner);
        common = chain(current < 0 ? tables : tables.slice(0, current + Number(tables[current].recursive)), common);
        // A CTE cannot see the tables of the query that it belongs to.
        this.#levels.unshift({ pieces: current < 0 ? outline.operandAt(pieces, offset) : [], common });
      }
      pieces = inner?.inside;
    }
  }

  get clause(): string {
    return outline.clauseAt(this.#levels[0].pieces, this.#offset);
  }

  commonTableNames(): string[] {
    const names: string[] = [];
    for (let each = this.#levels[0].common; each; each = each.earlier) names.push(each.table.name);
    return names;
  }

  /** The tables whose columns an expression can use, the nearest first. */
  tables(): TableInScope[] {
    return this.#levels.flatMap(({ pieces, common }) =>
      outline
        .sourcesOf(pieces)
        .filter((source) => !source.pieces.some((piece) => outline.encloses(piece, this.#offset)))
        .map((source) => this.#open(source, common)),
    );
  }

  /** The aliases of the select list; within that list, only those before the place. */
  aliases(): string[] {
    const limit = this.clause === 'select' ? this.#offset : Infinity;
    const items = outline.selectItemsOf(this.#levels[0].pieces) ?? [];
    return items.flatMap((item) => (item[item.length - 1].end < limit ? (outline.aliasOf(item)?.value ?? []) : []));
  }

  /** The columns of what a name would stand for in FROM. */
  columnsOfTable(name: readonly string[]): readonly KnownColumn[] | undefined {
    return this.#bind(`FROM ${name.map(alwaysQuoteName).join('.')}`, this.#levels[0].common);
  }

  #open({ pieces, alias, columnAliases }: outline.Source, common: CommonTables | undefined): TableInScope {
    const [first] = pieces;
    const text = this.#sql.slice(first.token.start, pieces[pieces.length - 1].end);
    const columns = this.#bind(`FROM ${text}`, common) ?? (first.inside ? this.#guess(first.inside, common) : []);
    const last = pieces.findLast(
      (piece) => !piece.inside && piece.token.key !== 'with' && piece.token.key !== 'ordinality',
    )?.token;
    const name = last?.kind === 'string' ? last.value.replace(/^.*[/\\]|\..*$/g, '') : last?.value;
    return { name: alias ?? name ?? '', columns: renamed(columns, columnAliases) };
  }

  #bind(query: string, common: CommonTables | undefined): KnownColumn[] | undefined {
    return this.#surroundings.columnsOf(query, (name) => {
      for (let each = common; each; each = each.earlier) {
        if (sameName(each.table.name, name)) return this.#columnsOfCommon(each);
      }
      return undefined;
    });
  }

  #columnsOfCommon({ table, earlier }: CommonTables): readonly KnownColumn[] | undefined {
    if (!this.#commonColumns.has(table)) {
      const { body, columnAliases, recursive } = table;
      const name = alwaysQuoteName(table.name);
      const head = `WITH ${recursive ? 'RECURSIVE' : ''} ${name}${columnAliases.length > 0 ? quoteNameList(columnAliases) : ''}`;
      const bound = this.#bind(`${head} AS ${this.#sql.slice(body.token.start, body.end)} FROM ${name}`, earlier);
      this.#commonColumns.set(table, bound ?? renamed(this.#guess(body.inside ?? [], earlier), columnAliases));
    }
    return this.#commonColumns.get(table);
  }

  /** The columns of a query that does not bind, as far as its select list names them. */
  #guess(query: readonly outline.Piece[], outer: CommonTables | undefined): KnownColumn[] {
    const common = chain(outline.commonTablesOf(query), outer);
    const pieces = outline.operandAt(query, 0);
    const tables = outline.sourcesOf(pieces).map((source) => this.#open(source, common));
    const all = tables.flatMap(({ columns }) => columns);
    const columnsOfItem = (item: readonly outline.Piece[]): readonly KnownColumn[] => {
      const alias = outline.aliasOf(item);
      if (alias) return [{ name: alias.value }];
      if (item[0].token.key === '*') return all;
      const last = item[item.length - 1].token;
      if (item.length > 1 && outline.keyOf(item.at(-2)) !== '.') return [];
      if (last.key === '*') return tables.find(({ name }) => sameName(name, item[0].token.value))?.columns ?? [];
      return isName(last) ? [all.find(({ name }) => sameName(name, last.value)) ?? { name: last.value }] : [];
    };
    return outline.selectItemsOf(pieces)?.flatMap(columnsOfItem) ?? all;
  }
}

function chain(tables: readonly outline.CommonTable[], outer: CommonTables | undefined): CommonTables | undefined {
  return tables.reduce((earlier, table) => ({ table, earlier }), outer);
}

function renamed(columns: readonly KnownColumn[], names: readonly string[]): KnownColumn[] {
  return [...names.map((name, index) => ({ name, type: columns.at(index)?.type })), ...columns.slice(names.length)];
}

/** The columns of the table that a qualifier names, or the fields of the struct. */
export function membersOf(
  qualifier: readonly string[],
  tables: readonly TableInScope[],
): readonly KnownColumn[] | undefined {
  const descend = (columns: readonly KnownColumn[] | undefined, name: string): readonly KnownColumn[] | undefined => {
    const type = columns?.find((column) => sameName(column.name, name))?.type;
    return type?.id === 'STRUCT' ? type.fields : type?.id === 'UNION' ? type.members : undefined;
  };
  for (const [index, part] of qualifier.entries()) {
    const table = tables.find(({ name }) => sameName(name, part));
    if (table) return qualifier.slice(index + 1).reduce(descend, table.columns);
  }
  return qualifier.reduce(
    descend,
    tables.flatMap(({ columns }) => columns),
  );
}
