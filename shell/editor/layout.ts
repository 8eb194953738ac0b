import { clipText, escapeControls, textWidth } from '../../engine/host/text-width.js';
import type { Element, Paint } from '../output/theme.js';
import { charactersOf } from './draft.js';
import { highlight } from './highlight.js';

const TAB = '    ';

/** One row of the screen. */
export interface Row {
  readonly painted: string;
  readonly width: number;
}

export interface Layout {
  readonly rows: readonly Row[];
  readonly cursor: { readonly row: number; readonly column: number };
}

export interface LayoutRequest {
  readonly prompt: string;
  readonly text: string;
  readonly cursor?: number;
  readonly width: number;
  readonly paint: Paint;
}

export function plainRow(text: string, width: number, paint: Paint, element?: Element): Row {
  const clipped = clipText(escapeControls(text), width - 1);
  return { painted: paint(clipped, element), width: textWidth(clipped) };
}

/** Cuts the input into coloured rows. None reaches the last column, where terminals differ over when to wrap. */
export function layOut({ prompt, text, cursor, width, paint }: LayoutRequest): Layout {
  const elements = highlight(text, cursor);
  const margin = textWidth(prompt);
  const rows: Row[] = [];
  let place = { row: 0, column: margin };
  let [painted, used, offset] = [paint(prompt, 'prompt'), margin, 0];
  let run: { text: string; element: Element | undefined } = { text: '', element: undefined };
  const endRun = (element?: Element): void => {
    painted += paint(run.text, run.element);
    run = { text: '', element };
  };
  const endRow = (lead: string): void => {
    endRun();
    rows.push({ painted, width: used });
    [painted, used] = [paint(lead.padStart(margin), 'continuation'), margin];
  };
  for (const line of text.split('\n')) {
    for (const character of charactersOf(line)) {
      const shown = character === '\t' ? TAB : escapeControls(character);
      const cells = textWidth(shown);
      if (used + cells >= width && used > margin) endRow('');
      if (offset === cursor) place = { row: rows.length, column: used };
      if (elements[offset] !== run.element) endRun(elements[offset]);
      run.text += shown;
      used += cells;
      offset += character.length;
    }
    if (offset++ === cursor) place = { row: rows.length, column: used };
    endRow('· ');
  }
  return { rows, cursor: place };
}
