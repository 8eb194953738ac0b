import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textWidth } from '../../engine/host/text-width.js';
import { Draft, EDITING_KEYS } from '../../shell/editor/draft.js';
import { layOut } from '../../shell/editor/layout.js';
import { plain } from '../../shell/output/theme.js';

/** The cursor is at the `|`. */
function press(marked: string, keys: readonly string[]) {
  const draft = new Draft();
  draft.set(marked.replace('|', ''), marked.indexOf('|'));
  for (const key of keys) EDITING_KEYS.get(key)?.(draft);
  return draft;
}

test.each([
  ['a😀|b', 'left', 'a|😀b'],
  ['|e\u0301x', 'delete', '|x'],
  ['a\n|b', 'backspace', 'a|b'],
  ['a\nb|c\nd', 'home', 'a\n|bc\nd'],
  ['sum(a.größe|)', 'alt-backspace', 'sum(a.|)'],
  ['FROM a.b |c', 'ctrl-w', 'FROM |c'],
  ['a|b\nc', 'ctrl-k ctrl-k', 'a|c'],
  ['one |two', 'ctrl-u end ctrl-y', 'twoone |'],
  ['form|', 'left left ctrl-t', 'fro|m'],
  ['fomr|', 'ctrl-t', 'form|'],
  ['|select a', 'alt-u alt-d', 'SELECT|'],
  ['|', 'left right backspace delete ctrl-t ctrl-w', '|'],
])('%j after %s', (before, keys, after) => {
  const { text, cursor } = press(before, keys.split(' '));
  expect(`${text.slice(0, cursor)}|${text.slice(cursor)}`).toBe(after);
});

test('after any keys, the rows fit the screen and hold the cursor', () => {
  const text = fc.string({ unit: fc.constantFrom('a', ' ', '\n', '\t', '日', '😀', '\x1b', "'", '('), maxLength: 60 });
  const keys = fc.array(fc.constantFrom(...EDITING_KEYS.keys()));
  const property = fc.property(text, text, keys, fc.integer({ min: 12, max: 40 }), (head, tail, keys, width) => {
    const draft = press(`${head}|${tail}`, keys);
    expect(draft.text).not.toMatch(/\p{Surrogate}/u);
    const { rows, cursor } = layOut({ prompt: 'db ❯ ', text: draft.text, cursor: draft.cursor, width, paint: plain });
    for (const { painted } of rows) expect(/\p{Cc}/u.test(painted) ? Infinity : textWidth(painted)).toBeLessThan(width);
    expect(cursor.column).toBeLessThanOrEqual(rows[cursor.row].width);
  });
  fc.assert(property, { seed: 9, numRuns: 300 });
});
