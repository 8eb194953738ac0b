import { sameName } from '../catalog/entry.js';
import { unreachable } from '../errors/error.js';
import { escapeControls, textWidth } from '../host/text-width.js';
import type { Token } from '../sql/parse.js';
import { isLabel } from '../sql/parser/names.js';
import { findSetting } from '../system/settings.js';
import { typeToString } from '../types/name.js';
import type { Situation } from './candidates.js';
import { cursorAt, enclosingCalls } from './cursor.js';
import { expectationAt } from './expectation.js';
import { optionsOf, signaturesOf } from './functions.js';
import { membersOf, Scope } from './scope.js';
import { type CompletionContext, type KnownColumn, lookAround, type Surroundings } from './surroundings.js';

interface ColumnHelp {
  readonly name: string;
  readonly type?: string;
}

export type Help =
  | {
      readonly kind: 'function';
      readonly name: string;
      readonly description: string;
      readonly signatures: readonly string[];
      /** The named arguments of a table function. */
      readonly options: readonly ColumnHelp[];
      readonly example?: string;
    }
  | { readonly kind: 'table'; readonly name: string; readonly columns: readonly ColumnHelp[] }
  | ({ readonly kind: 'column'; readonly table: string } & ColumnHelp)
  | { readonly kind: 'setting'; readonly name: string; readonly description: string };

/** Describes the name at an offset, or else the function among whose arguments the offset lies. */
export function helpAt(sql: string, offset: number, context: CompletionContext): Help | undefined {
  const here = cursorAt(sql, offset);
  const cursor = here.token || !/[\p{L}_"']/u.test(sql.charAt(offset)) ? here : cursorAt(sql, offset + 1);
  return lookAround(context, (surroundings) => {
    const scope = new Scope(sql, cursor.statement, cursor.start, surroundings);
    const direct = cursor.token && helpOnToken(sql, cursor.token, { cursor, scope, surroundings });
    if (direct) return direct;
    const calls = enclosingCalls(cursor).map(({ value }) =>
      functionHelp([value], scope.clause === 'from', surroundings),
    );
    return calls.find(Boolean);
  });
}

function helpOnToken(sql: string, token: Token, { cursor, scope, surroundings }: Situation): Help | undefined {
  const { wanted } = expectationAt(sql, cursor, scope.clause);
  const isSource = wanted === 'source' || wanted === 'table' || wanted === 'tableFunction';
  const path = [...cursor.qualifier, token.value];
  const asTable = (): Help | undefined => tableHelp(path.join('.'), scope.columnsOfTable(path));
  if (token.kind === 'string') return isSource ? asTable() : undefined;
  if (!isLabel(token)) return undefined;

  const asFunction = (): Help | undefined =>
    functionHelp(path, isSource, surroundings) ?? functionHelp([token.value], isSource, surroundings);
  const setting = wanted === 'setting' || wanted === 'pragma' ? findSetting(token.value) : undefined;
  if (setting) return { kind: 'setting', name: setting.name, description: setting.description };
  if (isSource) return asTable() ?? asFunction();
  if (/^\s*\(/.test(sql.slice(token.end))) return asFunction();

  const tables = scope.tables();
  const isNamed = ({ name }: { name: string }): boolean => sameName(name, token.value);
  const column = membersOf(cursor.qualifier, tables)?.find(isNamed);
  if (column) {
    const table = cursor.qualifier.join('.') || tables.find(({ columns }) => columns.includes(column))?.name;
    return { kind: 'column', ...columnHelp(column), table: table ?? '' };
  }
  return tableHelp(token.value, tables.find(isNamed)?.columns) ?? asTable() ?? asFunction();
}

function functionHelp(path: readonly string[], isInFrom: boolean, surroundings: Surroundings): Help | undefined {
  const name = path[path.length - 1].toLowerCase();
  const [inExpression, inFrom] = (['expression', 'table'] as const).map((each) =>
    surroundings.findFunction(path, each),
  );
  const found = isInFrom ? (inFrom ?? inExpression) : (inExpression ?? inFrom);
  if (!found) return undefined;
  const options = [...optionsOf(found)].map(([name, type]) => ({ name, type }));
  const common = { kind: 'function', name, signatures: signaturesOf(name, found), options } as const;
  if (found.kind === 'userMacro') return { ...common, description: 'A macro.' };
  return { ...common, description: found.description, example: found.example || undefined };
}

function tableHelp(name: string, columns: readonly KnownColumn[] | undefined): Help | undefined {
  return columns && { kind: 'table', name, columns: columns.map(columnHelp) };
}

function columnHelp({ name, type }: KnownColumn): ColumnHelp {
  return { name, type: type && typeToString(type) };
}

/** Help as plain text, safe for a terminal. */
export function helpText(help: Help): string {
  return helpLines(help).map(escapeControls).join('\n');
}

function helpLines(help: Help): string[] {
  switch (help.kind) {
    case 'function':
      return [
        ...help.signatures,
        ...(help.description ? ['', help.description] : []),
        ...(help.options.length > 0 ? ['', 'Options:', ...aligned(help.options)] : []),
        ...(help.example ? ['', `Example: ${help.example}`] : []),
      ];
    case 'table':
      return [help.name, ...aligned(help.columns)];
    case 'column':
      return [`${help.table ? `${help.table}.` : ''}${help.name} ${help.type ?? ''}`.trimEnd()];
    case 'setting':
      return [help.name, '', help.description];
    default:
      return unreachable(help);
  }
}

function aligned(columns: readonly ColumnHelp[]): string[] {
  const widthOf = (name: string): number => textWidth(escapeControls(name));
  const width = columns.reduce((widest, { name }) => Math.max(widest, widthOf(name)), 0);
  return columns.map(({ name, type = '' }) => `  ${name}${' '.repeat(width - widthOf(name))}  ${type}`.trimEnd());
}
