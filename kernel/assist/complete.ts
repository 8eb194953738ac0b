import { types } from 'node:util';
import { type CompletionContext, completePath, completeSql, helpAt } from '../../engine/completion/index.js';
import { alwaysQuoteName } from '../../engine/sql/printer/quote.js';
import type { Notebook } from '../cells/notebook.js';
import { MAGICS } from '../magics/registry.js';
import { completeTypeScript } from './complete-typescript.js';
import { type Match, type Matches, matching } from './matches.js';
import { regionAt } from './region.js';

export function complete(notebook: Notebook, code: string, cursor: number): Matches {
  const region = regionAt(code, cursor, notebook.language);
  switch (region.kind) {
    case 'typescript':
      return completeTypeScript(notebook.variables, region.text, cursor);
    case 'magicName':
      return matching(
        code,
        cursor,
        /%*\w*$/,
        MAGICS.map(({ name }) => ({ text: name, type: 'magic' })),
      );
    case 'arguments':
      return completeArguments(notebook, region.magic, region.text, cursor);
    case 'sql': {
      const { start, end, items } = completeSql(region.text, cursor, contextOf(notebook));
      return { start, end, items: items.map(({ text, kind, detail }) => ({ text, type: kind, signature: detail })) };
    }
  }
}

export function contextOf({ db, variables }: Notebook): CompletionContext {
  const values = variables.names().map((name) => [name, variables.get(name)] as const);
  const usable = values.filter(([, value]) => typeof value !== 'function' && !types.isProxy(value));
  return { session: db.runner.session, variables: new Map(usable) };
}

function completeArguments(notebook: Notebook, magic: string, text: string, cursor: number): Matches {
  const word = /[^\s'"]*$/;
  const before = text.slice(0, cursor);
  const typed = word.exec(before)?.[0] ?? '';
  const option = typed.startsWith('-') ? undefined : before.match(/(?<=\s)--?[a-z][\w-]*/gi)?.at(-1);
  const offer = (items: readonly Match[]): Matches => matching(text, cursor, word, items);
  if (option === '--file' || option === '-f') {
    const { start, items } = completePath(typed);
    return {
      start: cursor - typed.length + start,
      end: cursor,
      items: items.map((item) => ({ text: item.text, type: item.kind })),
    };
  }
  if (option === '--table' || option === '-t') {
    const { items } = completeSql('FROM ', 'FROM '.length, contextOf(notebook));
    return offer(
      items
        .filter(({ kind }) => ['table', 'view', 'variable'].includes(kind))
        .map((item) => ({ text: item.text, type: item.kind })),
    );
  }
  const table = /\s(?:--table|-t)[\s=]+['"]?([^\s'"]+)/.exec(text)?.[1];
  if (table && ['--column', '-c', '--color', '--by'].includes(option ?? '')) {
    const help = helpAt(`FROM ${alwaysQuoteName(table)}`, 'FROM "'.length, contextOf(notebook));
    const columns = help?.kind === 'table' ? help.columns : [];
    return offer(
      columns.map(({ name, type }) => ({
        text: /\s/.test(name) ? `"${name}"` : name,
        type: 'column',
        signature: type,
      })),
    );
  }
  return offer(
    MAGICS.find(({ name }) => name === magic)?.words?.map((each) => ({ text: each, type: 'keyword' })) ?? [],
  );
}
