import { didYouMean } from '../../engine/errors/suggest.js';
import { textAnswer } from '../cells/answer.js';
import { UsageError } from '../cells/usage-error.js';
import { config } from './config.js';
import { loadExtension, timeCell, timeLine, typescriptCell } from './general.js';
import type { Magic } from './magic.js';
import { sqlCell, sqlLine } from './sql.js';
import { sqlcmd } from './sqlcmd.js';
import { sqlplot } from './sqlplot.js';

const IN_EVERY_CELL = `In SQL, a variable that holds data or a relation is a table, $name is a variable's value, and _ is the last result.
In TypeScript, db is the connection; col, lit, fn, sql, when, display, prompt and require are ready too.
Tab completes. Shift-Tab, or name?, describes.`;

const help: Magic = {
  name: '%help',
  usage: '%help [magic]',
  description: 'Lists the magics, or describes one.',
  run(_, { text }) {
    const name = text.trim().replace(/^%*/, '');
    if (name === '') return textAnswer([...MAGICS.map(describeMagic), IN_EVERY_CELL].join('\n\n'));
    const found = MAGICS.filter((magic) => magic.name.replace(/^%*/, '') === name);
    return textAnswer((found.length > 0 ? found : [findMagic(`%${name}`)]).map(describeMagic).join('\n\n'));
  },
};

export const MAGICS: readonly Magic[] = [
  sqlCell,
  sqlLine,
  typescriptCell,
  sqlcmd,
  sqlplot,
  config,
  timeLine,
  timeCell,
  loadExtension,
  help,
];

export function findMagic(name: string): Magic {
  const magic = MAGICS.find((each) => each.name === name);
  if (magic) return magic;
  const names = MAGICS.map((each) => each.name);
  throw new UsageError(`There is no magic ${name}. The magics are ${names.join(', ')}${didYouMean(name, names)}`);
}

export function describeMagic({ usage, description }: Magic): string {
  return `${usage}\n${description.replace(/^/gm, '    ')}`;
}
