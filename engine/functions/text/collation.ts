// Collations, as functions from text to a key that compares by code point.
import { SmewError } from '../../errors/error.js';
import { VARCHAR } from '../../types/logical-type.js';
import type { CallSite, FunctionRecord } from '../record.js';
import { rememberLast } from '../remember.js';
import { lowerCase, stripAccents } from './letters.js';
import { findLocale, localeKey } from './locale-key.js';

type Transform = (text: string) => string;

const BINARY = new Set(['', 'binary', 'c', 'posix']);
const TRANSFORMS = new Map<string, Transform>([
  ['nocase', lowerCase],
  ['noaccent', stripAccents],
  ['nfc', (text) => text.normalize('NFC')],
  ['icu_noaccent', stripAccents],
]);

/** Raises an error unless `name` is a collation, or several joined by dots that can be combined. */
export function checkCollation(name: string): void {
  if (BINARY.has(name.toLowerCase())) return;
  const parts = [...new Set(name.toLowerCase().split('.'))];
  const unknown = parts.find((part) => !TRANSFORMS.has(part) && !findLocale(part));
  if (unknown !== undefined) {
    throw new SmewError('Catalog', `There is no collation "${unknown}"; use nocase, noaccent, nfc or a locale like de`);
  }
  const exclusive = parts.filter((part) => part !== 'nocase' && part !== 'noaccent');
  if (exclusive.length > 1) throw new SmewError('Binder', `Cannot combine the collations ${exclusive.join(' and ')}`);
}

function compose(transforms: readonly Transform[]): Transform {
  if (transforms.length === 1) return transforms[0];
  return (text) => transforms.reduce((result, transform) => transform(result), text);
}

/** What a collation does to text before it is searched. A locale only orders, and so leaves text as it is. */
export function collationFolder(name: string): Transform {
  const parts = name.toLowerCase().split('.');
  return compose([...TRANSFORMS].filter(([part]) => parts.includes(part)).map(([, transform]) => transform));
}

export function collationKey(name: string): Transform {
  checkCollation(name);
  if (BINARY.has(name.toLowerCase())) return (text) => text;
  const locale = name
    .toLowerCase()
    .split('.')
    .find((part) => !TRANSFORMS.has(part));
  return locale ? compose([collationFolder(name), localeKey(locale)]) : collationFolder(name);
}

export const collationFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'collation_key',
    aliases: ['icu_sort_key'],
    description: 'A string that compares and sorts, code point by code point, as the text does under the collation.',
    example: "collation_key('Élan', 'nocase.noaccent')",
    signatures: [
      {
        parameters: { text: VARCHAR, collation: VARCHAR },
        returns: VARCHAR,
        prepare: () => {
          const keyFor = rememberLast(collationKey);
          return (text: string, collation: string) => keyFor(collation)(text);
        },
      },
    ],
  },
];

/** The collation that a call's arguments bring with them, if any. */
export function collationOf({ arguments: values }: CallSite): string | undefined {
  const names = values.map(({ type }) => (type.id === 'VARCHAR' ? type.collation?.toLowerCase() : undefined));
  const [first, second] = new Set(names.filter((name) => name));
  if (second) throw new SmewError('Binder', `Cannot combine text with the collations ${first} and ${second}`);
  return first;
}

/** The names that COLLATE takes, apart from those of regional variants such as de_at. */
export function collationNames(): string[] {
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  const codes = letters.flatMap((first) => letters.map((second) => first + second));
  const locales = Intl.Collator.supportedLocalesOf(codes).filter((code) => code.length === 2);
  return [...TRANSFORMS.keys(), ...locales].sort();
}
