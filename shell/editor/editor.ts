import type { Completions } from '../../engine/completion/index.js';
import { toSmewError } from '../../engine/errors/convert.js';
import { clipText } from '../../engine/host/text-width.js';
import type { Paint } from '../output/theme.js';
import { charactersOf, Draft, EDITING_KEYS } from './draft.js';
import { layOut, type Layout, plainRow, type Row } from './layout.js';
import { Menu } from './menu.js';
import { Recall } from './recall.js';
import type { Key, Terminal } from './terminal.js';
import { View } from './view.js';

export interface EditorOptions {
  readonly prompt: string;
  readonly paint: Paint;
  readonly history: readonly string[];
  /** Whether Enter runs the text, rather than start a new line in it. */
  isFinished(text: string): boolean;
  complete(text: string, offset: number): Completions;
  describe(text: string, offset: number): readonly string[];
}

type Ending = 'run' | 'drop' | 'leave';

const HISTORY_STEPS: Readonly<Record<string, number>> = {
  up: -1,
  'ctrl-p': -1,
  down: 1,
  'ctrl-n': 1,
  'ctrl-up': -Infinity,
  'ctrl-down': Infinity,
};

/**
 * Reads one input, of any number of lines. Node's `readline` decodes the keys, but its own editor can neither colour
 * the text nor go back to an earlier line of it.
 */
export class Editor {
  readonly #draft = new Draft();
  readonly #view: View;
  readonly #recall: Recall;
  #menu: Menu | undefined;
  #notes: readonly string[] = [];

  constructor(
    readonly terminal: Terminal,
    readonly options: EditorOptions,
  ) {
    this.#view = new View(terminal);
    this.#recall = new Recall(this.#draft, options.history);
  }

  /** Gives the text to run, which is empty after Ctrl-C, or nothing when the user leaves. */
  async read(initial: string): Promise<string | undefined> {
    this.#draft.set(initial);
    this.terminal.setEditing(true);
    this.#view.begin();
    let ending: Ending | undefined;
    while (!ending) {
      if (!this.terminal.hasKeys)
        this.#view.draw(this.#layOut(this.terminal.width, this.#draft.cursor), this.#rowsBelow());
      const key = await this.terminal.nextKey();
      ending = key ? this.#press(key) : 'leave';
    }
    if (ending === 'drop') this.#draft.text += '^C';
    // The terminal wraps what stays by itself, so that a long line can be copied whole.
    this.#view.leave(this.#layOut(Infinity).rows);
    this.terminal.setEditing(false);
    return { run: this.#draft.text, drop: '', leave: undefined }[ending];
  }

  #press({ name, text }: Key): Ending | undefined {
    if (name === 'redraw') return undefined;
    this.#notes = [];
    if (this.#pressInSearch(name, text) || this.#pressInMenu(name)) return undefined;
    const draft = this.#draft;
    switch (name) {
      case 'text':
        draft.insert(text);
        break;
      case 'return':
      case 'enter':
        if (this.options.isFinished(draft.text)) return 'run';
        draft.insert('\n');
        break;
      case 'ctrl-g':
        return 'run';
      case 'ctrl-c':
        return 'drop';
      case 'tab':
      case 'shift-tab':
        this.#assist(name === 'tab');
        break;
      case 'ctrl-r':
      case 'ctrl-s':
        this.#recall.search(-1);
        break;
      case 'ctrl-l':
        this.#view.clearScreen();
        break;
      case 'ctrl-z':
        this.#view.leave(this.#layOut(Infinity).rows);
        this.terminal.suspend();
        break;
      default:
        if (name === 'ctrl-d' && draft.text === '') return 'leave';
        if (name in HISTORY_STEPS) this.#moveVertically(HISTORY_STEPS[name]);
        else EDITING_KEYS.get(name)?.(draft);
    }
    return undefined;
  }

  #moveVertically(step: number): void {
    const hasMoved = (step === 1 || step === -1) && this.#draft.moveLine(step);
    if (!hasMoved) this.#recall.move(step);
  }

  /** Any key that a search has no use for ends it, and then does what it always does. */
  #pressInSearch(name: string, text: string): boolean {
    const recall = this.#recall;
    if (recall.query === undefined) return false;
    const cancels = name === 'ctrl-c' || name === 'ctrl-g';
    if (name === 'text') recall.setQuery(recall.query + text);
    else if (name === 'backspace') recall.setQuery(charactersOf(recall.query).slice(0, -1).join(''));
    else if (name === 'ctrl-r' || name === 'ctrl-s') recall.search(name === 'ctrl-r' ? -1 : 1);
    else recall.endSearch(!cancels);
    return recall.query !== undefined || cancels || name === 'tab';
  }

  #pressInMenu(name: string): boolean {
    const menu = this.#menu;
    if (menu && (name === 'tab' || name === 'shift-tab')) {
      menu.move(name === 'tab' ? 1 : -1);
      return true;
    }
    this.#menu = undefined;
    return menu?.hasSelection === true && (name === 'return' || name === 'enter');
  }

  /** A failure here must not cost the user their text or their database, so it is only shown. */
  #assist(completes: boolean): void {
    const { text, cursor, lineStart } = this.#draft;
    try {
      if (!completes) this.#notes = this.options.describe(text, cursor);
      else if (lineStart > 0 && text.slice(lineStart, cursor).trim() === '') this.#draft.insert('    ');
      else this.#menu = Menu.open(this.#draft, this.options.complete(text, cursor));
    } catch (error) {
      this.#notes = toSmewError(error).message.split('\n');
    }
  }

  #layOut(width: number, cursor?: number): Layout {
    const { prompt, paint } = this.options;
    return layOut({ prompt: clipText(prompt, Math.floor(width / 2)), text: this.#draft.text, cursor, width, paint });
  }

  #rowsBelow(): Row[] {
    const { width, height } = this.terminal;
    const { query, hasMatch } = this.#recall;
    const room = Math.floor((height * 2) / 3);
    if (this.#menu) return this.#menu.rows(width, room, this.options.paint);
    const notes = query === undefined ? this.#notes : [`${hasMatch ? 'search' : 'no match'}: ${query}`];
    const shown = notes.length > room ? [...notes.slice(0, room - 1), '…'] : notes;
    return shown.map((note) => plainRow(note, width, this.options.paint, 'footer'));
  }
}
