import type { Client } from '../client.js';
import { usageError } from '../command-error.js';

/** The one declaration of a dot command, from which its help and its completion come too. */
export interface DotCommand {
  /** Without the dot. */
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly usage?: string;
  readonly description: string;
  /** More lines, for `.help NAME`. */
  readonly details?: readonly string[];
  /** The fewest and the most arguments. None by default. */
  readonly takes?: readonly [number, number];
  /** What Tab offers for each argument in turn, or for all of them. */
  readonly completes?: readonly (readonly string[])[] | 'path' | 'table';
  /** Its one argument is the rest of the line, as written. */
  readonly isVerbatim?: boolean;
  run(client: Client, words: readonly string[]): Promise<void> | void;
}

export function toggle(name: string, description: string, set: (client: Client, isOn: boolean) => void): DotCommand {
  return {
    name,
    description,
    usage: 'on|off',
    takes: [1, 1],
    completes: [['on', 'off']],
    run: (client, [word]) => set(client, parseSwitch(word)),
  };
}

function parseSwitch(word: string): boolean {
  if (/^(?:on|yes|true|1)$/i.test(word)) return true;
  if (/^(?:off|no|false|0)$/i.test(word)) return false;
  throw usageError(`Expected on or off, not "${word}"`);
}

export function parseCount(word: string): number {
  if (/^\d+$/.test(word)) return Number(word);
  throw usageError(`Expected a whole number, not "${word}"`);
}

/** Parts the options, with one dash or two, from the other words. */
export function takeOptions(
  words: readonly string[],
  known: readonly string[],
): { options: Set<string>; operands: string[] } {
  const isOption = (word: string): boolean => /^--?[a-z]/i.test(word);
  const options = new Set(words.filter(isOption).map((word) => word.replace(/^--?/, '')));
  const unknown = [...options].find((option) => !known.includes(option));
  if (unknown) throw usageError(`There is no option --${unknown} here. Choose from --${known.join(', --')}`);
  return { options, operands: words.filter((word) => !isOption(word)) };
}

export function atMostOne(operands: readonly string[]): string | undefined {
  if (operands.length > 1)
    throw usageError(`Expected one name, not ${operands.length}. Put quotes round a name with spaces`);
  return operands.at(0);
}
