import { didYouMean } from '../../engine/errors/suggest.js';
import { textAnswer } from '../cells/answer.js';
import { SETTINGS, type Settings } from '../cells/settings.js';
import { UsageError } from '../cells/usage-error.js';
import type { Magic } from './magic.js';

const NAMES = Object.keys(SETTINGS) as (keyof Settings)[];
const WORDS: Readonly<Record<string, number>> = { none: 0, null: 0, false: 0, true: 1 };

export const config: Magic = {
  name: '%config',
  usage: '%config [name [= value]]',
  description: `Shows or changes a setting: ${NAMES.join(', ')}. "SqlMagic." may come before the name.`,
  words: NAMES,
  run({ settings }, { text }) {
    const [given, value] = text
      .trim()
      .replace(/^SqlMagic\b\.?/, '')
      .split(/\s*=\s*(.*)/s);
    const describe = (name: keyof Settings): string =>
      `${`${name} = ${settings[name]}`.padEnd(22)}  ${SETTINGS[name].description}`;
    if (given === '' && value === undefined) return textAnswer(NAMES.map(describe).join('\n'));
    const name = NAMES.find((each) => each === given);
    if (!name)
      throw new UsageError(
        `There is no setting "${given}". The settings are ${NAMES.join(', ')}${didYouMean(given, NAMES)}`,
      );
    if (value === undefined) return textAnswer(describe(name));
    const number = /^\d[\d_]*$/.test(value) ? Number(value.replaceAll('_', '')) : WORDS[value.toLowerCase()];
    if (!Number.isSafeInteger(number)) throw new UsageError(`${name} is a whole number, 0 or more, and not "${value}"`);
    settings[name] = number;
    return {};
  },
};
