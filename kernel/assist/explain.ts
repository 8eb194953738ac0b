import { inspect, types } from 'node:util';
import { helpAt, helpText } from '../../engine/completion/index.js';
import { fn } from '../../relational-api/index.js';
import type { Notebook } from '../cells/notebook.js';
import { isTabular } from '../display/tabular.js';
import { describeMagic, MAGICS } from '../magics/registry.js';
import { HOISTED } from '../typescript/runtime-name.js';
import { contextOf } from './complete.js';
import { valueAtEnd } from './members.js';
import { referenceOf } from './reference.js';
import { regionAt } from './region.js';

const LONGEST_TEXT = 3000;

/** Help on what is at the cursor. It runs no getter and no query. */
export function explain(notebook: Notebook, code: string, cursor: number): string | undefined {
  const region = regionAt(code, cursor, notebook.language);
  if (region.kind === 'typescript') return explainTypeScript(notebook, region.text, cursor);
  if (region.kind === 'sql') {
    const help = helpAt(region.text, cursor, contextOf(notebook));
    return help ? helpText(help) : explainSqlName(notebook, region.text.trim());
  }
  const name = region.kind === 'arguments' ? region.magic : /%+\w*/.exec(region.text)?.[0];
  const magic = MAGICS.find((each) => each.name === name);
  return magic && describeMagic(magic);
}

/** Help on a table or a function whose name stands alone. */
function explainSqlName(notebook: Notebook, name: string): string | undefined {
  if (!/^[\w.]+$/.test(name)) return undefined;
  const context = contextOf(notebook);
  const help =
    helpAt(`FROM ${name}`, 'FROM '.length + name.length, context) ??
    helpAt(`SELECT ${name}()`, 'SELECT '.length + name.length, context);
  return help && helpText(help);
}

function explainTypeScript(notebook: Notebook, text: string, cursor: number): string | undefined {
  const upToName = text.slice(0, cursor) + (/^[\p{L}\p{N}_$]*/u.exec(text.slice(cursor))?.[0] ?? '');
  const subjects = [/[\p{L}\p{N}_$]$/u.test(upToName) ? upToName : '', enclosingCallee(text.slice(0, cursor))];
  for (const subject of subjects) {
    const value = valueAtEnd(subject, notebook.variables);
    if (value !== undefined) return describeValue(notebook, value);
  }
  return explainSqlName(notebook, text.trim());
}

/** The text up to the parenthesis that is still open at its end. */
function enclosingCallee(text: string): string {
  for (let depth = 0, index = text.length - 1; index >= 0; index--) {
    if (text[index] === ')') depth++;
    else if (text[index] === '(' && depth-- === 0) return text.slice(0, index);
  }
  return '';
}

function describeValue(notebook: Notebook, value: unknown): string | undefined {
  if (types.isProxy(value)) return 'A proxy';
  if (typeof value === 'function') {
    const sqlName = Object.entries(fn).find(([, builder]) => builder === value)?.[0];
    if (sqlName) return explainSqlName(notebook, sqlName);
    return referenceOf(value) ?? Function.prototype.toString.call(value).replace(HOISTED, '').slice(0, LONGEST_TEXT);
  }
  const name = notebook.variables.names().find((each) => notebook.variables.get(each) === value) ?? 'value';
  const context = { session: notebook.db.runner.session, variables: new Map([[name, value]]) };
  const table = isTabular(value) && helpAt(`FROM "${name}"`, 'FROM "'.length, context);
  if (table) return helpText(table);
  return inspect(value, { depth: 1, customInspect: false, showProxy: true, maxArrayLength: 20 }).slice(0, LONGEST_TEXT);
}
