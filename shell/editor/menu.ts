import type { Completion, Completions } from '../../engine/completion/index.js';
import { clipText, escapeControls, textWidth } from '../../engine/host/text-width.js';
import type { Paint } from '../output/theme.js';
import type { Draft } from './draft.js';
import { plainRow, type Row } from './layout.js';

const MOST_ROWS = 8;
const GAP = 2;

/** The choices that Tab found. The selected one stands in the draft. */
export class Menu {
  #selected = -1;
  #end: number;

  private constructor(
    readonly draft: Draft,
    readonly items: readonly Completion[],
    readonly start: number,
    end: number,
  ) {
    this.#end = end;
  }

  /** Types as much as all the choices share, and gives a menu if more than one is left. */
  static open(draft: Draft, { start, end, items }: Completions): Menu | undefined {
    if (items.length === 0) return undefined;
    const menu = new Menu(draft, items, start, end);
    const shared = sharedStart(items.map(({ text }) => text));
    if (items.length === 1 || shared.length > draft.cursor - start) menu.#put(shared);
    return items.length > 1 ? menu : undefined;
  }

  get hasSelection(): boolean {
    return this.#selected >= 0;
  }

  move(step: -1 | 1): void {
    this.#selected = (Math.max(this.#selected, step < 0 ? 0 : -1) + step + this.items.length) % this.items.length;
    this.#put(this.items[this.#selected].text);
  }

  /** The page of choices that holds the selected one, and a line about it. */
  rows(width: number, height: number, paint: Paint): Row[] {
    const labels = this.items.map(({ text }) => clipText(escapeControls(text), Math.max(1, width - GAP - 1)));
    const cell = labels.reduce((widest, label) => Math.max(widest, textWidth(label)), 0) + GAP;
    const across = Math.max(1, Math.floor((width - 1) / cell));
    const pageSize = across * Math.max(1, Math.min(MOST_ROWS, height - 1));
    const first = Math.floor(Math.max(0, this.#selected) / pageSize) * pageSize;
    const last = Math.min(first + pageSize, labels.length);
    const rows: Row[] = [];
    for (let start = first; start < last; start += across) {
      const cells = labels.slice(start, start + across).map((label, index) => {
        const isKeyword = this.items[start + index].kind === 'keyword';
        const element = start + index === this.#selected ? 'selection' : isKeyword ? 'keyword' : undefined;
        return paint(label, element) + ' '.repeat(cell - textWidth(label));
      });
      rows.push({ painted: cells.join(''), width: cells.length * cell });
    }
    const item = this.hasSelection ? this.items[this.#selected] : undefined;
    const notes = [
      labels.length > pageSize && `${first + 1}–${last} of ${labels.length}`,
      item?.detail ?? item?.kind,
    ].filter(Boolean);
    return notes.length > 0 ? [...rows, plainRow(notes.join('  '), width, paint, 'footer')] : rows;
  }

  #put(text: string): void {
    this.draft.replace(this.start, this.#end, text);
    this.#end = this.draft.cursor;
  }
}

function sharedStart([first, ...others]: readonly string[]): string {
  let shared = '';
  for (const character of first) {
    const longer = (shared + character).toLowerCase();
    if (!others.every((other) => other.toLowerCase().startsWith(longer))) break;
    shared += character;
  }
  return shared;
}
