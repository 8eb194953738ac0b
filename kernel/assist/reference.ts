// The signatures and comments of Smew's API, read from the declaration files that it is shipped with.
import { existsSync, readFileSync } from 'node:fs';
import { Chart } from '../../relational-api/chart/chart.js';
import { Connection } from '../../relational-api/connection.js';
import { Expression } from '../../relational-api/expression/expression.js';
import { col, connect, lit, sql, when } from '../../relational-api/index.js';
import { Relation } from '../../relational-api/relation/relation.js';
import { Runnable } from '../../relational-api/relation/runnable.js';
import { Readable } from '../../relational-api/result/readable.js';
import { Result } from '../../relational-api/result/result.js';
import { lineageOf, memberOf } from './members.js';

/** Each object that holds a part of the API, and the module that declares it. */
const MODULES = new Map<object, string>([
  [Connection.prototype, 'connection'],
  [Relation.prototype, 'relation/relation'],
  [Runnable.prototype, 'relation/runnable'],
  [Readable.prototype, 'result/readable'],
  [Result.prototype, 'result/result'],
  [Expression.prototype, 'expression/expression'],
  [Chart.prototype, 'chart/chart'],
  [{ connect }, 'connection'],
  [{ col, lit, sql, when }, 'expression/builders'],
]);

const texts = new Map<string, string | undefined>();

function declarationsOf(module: string): string | undefined {
  if (!texts.has(module)) {
    const file = new URL(`types/relational-api/${module}.d.ts`, import.meta.url);
    texts.set(module, existsSync(file) ? readFileSync(file, 'utf8') : undefined);
  }
  return texts.get(module);
}

/** Whether a value is one of Smew's and its declarations leave out the member. */
export function isInternal(value: unknown, name: string): boolean {
  const modules = lineageOf(value).flatMap((owner) => MODULES.get(owner) ?? []);
  const declared = modules.map(declarationsOf).join('');
  return declared !== '' && !new RegExp(`^ {4}(?:\\w+ )*${name.replaceAll('$', '\\$')}[<(:?]`, 'm').test(declared);
}

/** The signatures and the comment of one of Smew's functions or methods. */
export function referenceOf(method: unknown): string | undefined {
  for (const [owner, module] of MODULES) {
    const name = Object.getOwnPropertyNames(owner).find(
      (each) => each !== 'constructor' && memberOf(owner, each) === method,
    );
    if (name === undefined) continue;
    const entry = new RegExp(
      `(/\\*\\*(?:(?!\\*/)[^])*\\*/\\s*)?^(?: {4}|export declare function )(${name}[<(][^]*?[^\\s]);$(?!\\n {5}|\\n {4}[}\\])>])`,
      'gm',
    );
    const found = Array.from((declarationsOf(module) ?? '').matchAll(entry));
    if (found.length === 0) return undefined;
    const comment = found
      .map((match) => match[1] ?? '')
      .join('')
      .replace(/^\s*\/\*\*\s*|\s*\*\/\s*|^[ \t]*\* ?/gm, '');
    const signatures = found.map((match) => match[2].replace(/\s+/g, ' '));
    return `${signatures.join('\n')}\n\n${comment.replaceAll('@example', 'Example:').trim()}`.trim();
  }
  return undefined;
}
