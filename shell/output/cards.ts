import { clipText, escapeControls, textWidth } from '../../engine/host/text-width.js';
import type { Paint } from './theme.js';

/** A small box about one table. */
export interface Card {
  readonly title: string;
  readonly entries: readonly { readonly name: string; readonly type: string; readonly isKey: boolean }[];
  readonly footer: string;
}

/** Two borders and their padding. */
const FRAME = 4;
const LONGEST_TYPE = 32;

/** Draws cards side by side, in as many rows as the width calls for. */
export function drawCards(cards: readonly Card[], width: number, paint: Paint): string[] {
  const shelves: ReturnType<typeof drawCard>[][] = [];
  let used = Infinity;
  for (const card of cards.map((each) => drawCard(each, width, paint))) {
    if (used + card.width > width) {
      shelves.push([]);
      used = 0;
    }
    shelves[shelves.length - 1].push(card);
    used += card.width;
  }
  return shelves.flatMap((shelf) =>
    Array.from({ length: Math.max(...shelf.map(({ lines }) => lines.length)) }, (_, row) =>
      shelf
        .map(({ lines, width }) => lines[row] ?? ' '.repeat(width))
        .join('')
        .trimEnd(),
    ),
  );
}

function drawCard(
  { title, entries, footer }: Card,
  maxWidth: number,
  paint: Paint,
): { lines: string[]; width: number } {
  const room = Math.max(8, maxWidth - FRAME);
  const fit = (text: string, width: number): string => clipText(escapeControls(text), width);
  const widest = (texts: readonly string[]): number => texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);
  const types = entries.map(({ type }) => fit(type, Math.min(LONGEST_TYPE, Math.floor(room / 2))));
  const names = entries.map(({ name }) => fit(name, room - widest(types) - 1));
  const nameWidth = widest(names) + 1;
  const inner = Math.max(nameWidth + widest(types), widest([fit(title, room), fit(footer, room)]));

  const bar = paint('│', 'layout');
  const line = (painted: string, width: number, before = 0): string =>
    `${bar} ${' '.repeat(before)}${painted}${' '.repeat(inner - width - before)} ${bar}`;
  const centred = (text: string, element: 'table_name' | 'footer'): string =>
    line(paint(text, element), textWidth(text), Math.floor((inner - textWidth(text)) / 2));
  const body = entries.map(({ isKey }, index) => {
    const name =
      paint(names[index], isKey ? 'primary_key_column' : undefined) + ' '.repeat(nameWidth - textWidth(names[index]));
    return line(name + paint(types[index], 'column_type'), nameWidth + textWidth(types[index]));
  });
  const rule = (left: string, right: string): string => paint(left + '─'.repeat(inner + 2) + right, 'layout');
  const lines = [
    rule('┌', '┐'),
    centred(fit(title, room), 'table_name'),
    line('', 0),
    ...body,
    line('', 0),
    centred(fit(footer, room), 'footer'),
    rule('└', '┘'),
  ];
  return { lines, width: inner + FRAME };
}
