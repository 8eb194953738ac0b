import type { SequenceOptions } from '../ast/index.js';
import { isInteger } from './names.js';
import type { Parser } from './parser.js';

const NUMBER_OPTIONS = { start: 'start', increment: 'increment', minvalue: 'minimum', maxvalue: 'maximum' } as const;

export function parseSequenceOptions(parser: Parser): SequenceOptions {
  let options: SequenceOptions = {};
  const seen = new Set<string>();
  for (;;) {
    const offset = parser.offset;
    const negated = parser.accept('no');
    const word = negated
      ? parser.expectOneOf('minvalue', 'maxvalue', 'cycle')
      : parser.acceptOneOf('start', 'increment', 'minvalue', 'maxvalue', 'cycle');
    if (!word) return options;
    if (seen.has(word)) parser.reject(`${word.toUpperCase()} is given twice`, offset);
    seen.add(word);
    if (negated) continue;
    if (word === 'start') parser.accept('with');
    if (word === 'increment') parser.accept('by');
    options =
      word === 'cycle' ? { ...options, cycle: true } : { ...options, [NUMBER_OPTIONS[word]]: parseSigned(parser) };
  }
}

function parseSigned(parser: Parser): string {
  const sign = parser.acceptOneOf('-', '+') === '-' ? '-' : '';
  return isInteger(parser.token) ? sign + parser.advance().value : parser.fail('a whole number');
}
