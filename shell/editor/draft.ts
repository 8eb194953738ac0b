import { textWidth } from '../../engine/host/text-width.js';

let segmenter: Intl.Segmenter | undefined;

/** What a reader sees as single characters. Starting `Intl` takes milliseconds, which ASCII is spared. */
export function charactersOf(text: string): string[] {
  if (/^[\0-\x7f]*$/.test(text)) return text.split('');
  return Array.from((segmenter ??= new Intl.Segmenter()).segment(text), ({ segment }) => segment);
}

/** The text that is being typed, and the cursor in it. The getters give offsets that the cursor can go to. */
export class Draft {
  text = '';
  cursor = 0;
  /** What was cut last. */
  clipboard = '';

  get lineStart(): number {
    return this.#lineStartAt(this.cursor);
  }

  get lineEnd(): number {
    return this.#lineEndAt(this.cursor);
  }

  get previousCharacter(): number {
    return Math.max(0, this.cursor - (charactersOf(this.text.slice(this.lineStart, this.cursor)).at(-1)?.length ?? 1));
  }

  get nextCharacter(): number {
    return Math.min(
      this.text.length,
      this.cursor + (charactersOf(this.text.slice(this.cursor, this.lineEnd)).at(0)?.length ?? 1),
    );
  }

  get previousWord(): number {
    const words = [...this.text.slice(0, this.cursor).matchAll(/[\p{L}\p{M}\p{N}_]+/gu)];
    return words.at(-1)?.index ?? 0;
  }

  get nextWord(): number {
    const word = /[\p{L}\p{M}\p{N}_]+/u.exec(this.text.slice(this.cursor));
    return word ? this.cursor + word.index + word[0].length : this.text.length;
  }

  /** Where the run of anything but spaces before the cursor starts. */
  get previousField(): number {
    return [...this.text.slice(0, this.cursor).matchAll(/\S+/g)].at(-1)?.index ?? 0;
  }

  set(text: string, cursor = text.length): void {
    this.text = text;
    this.cursor = cursor;
  }

  /** Leaves the cursor after the new text. */
  replace(start: number, end: number, text: string): void {
    this.set(this.text.slice(0, start) + text + this.text.slice(end), start + text.length);
  }

  insert(text: string): void {
    this.replace(this.cursor, this.cursor, text);
  }

  /** Removes what lies between the cursor and an offset, and gives it. */
  remove(offset: number): string {
    const [start, end] = [Math.min(this.cursor, offset), Math.max(this.cursor, offset)];
    const removed = this.text.slice(start, end);
    this.replace(start, end, '');
    return removed;
  }

  cut(offset: number): void {
    this.clipboard = this.remove(offset) || this.clipboard;
  }

  /** Swaps the characters on either side of the cursor; at the end of a line, the last two. */
  transpose(): void {
    if (this.cursor === this.lineEnd && this.cursor > this.lineStart) this.cursor = this.previousCharacter;
    const [start, end] = [this.previousCharacter, this.nextCharacter];
    this.replace(start, end, this.text.slice(this.cursor, end) + this.text.slice(start, this.cursor));
  }

  changeWord(change: (text: string) => string): void {
    this.replace(this.cursor, this.nextWord, change(this.text.slice(this.cursor, this.nextWord)));
  }

  /** Goes to the same column of the line above or below, and says whether there is such a line. */
  moveLine(step: -1 | 1): boolean {
    const neighbour = step < 0 ? this.lineStart - 1 : this.lineEnd + 1;
    if (neighbour < 0 || neighbour > this.text.length) return false;
    let cells = textWidth(this.text.slice(this.lineStart, this.cursor));
    this.cursor = this.#lineStartAt(neighbour);
    for (const character of charactersOf(this.text.slice(this.cursor, this.lineEnd))) {
      if ((cells -= textWidth(character)) < 0) break;
      this.cursor += character.length;
    }
    return true;
  }

  #lineStartAt(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  #lineEndAt(offset: number): number {
    const end = this.text.indexOf('\n', offset);
    return end < 0 ? this.text.length : end;
  }
}

/** The keys that change or move within the draft, and nothing else. */
export const EDITING_KEYS: ReadonlyMap<string, (draft: Draft) => unknown> = new Map(
  Object.entries<(draft: Draft) => unknown>({
    'left ctrl-b': (draft) => (draft.cursor = draft.previousCharacter),
    'right ctrl-f': (draft) => (draft.cursor = draft.nextCharacter),
    'home ctrl-a': (draft) => (draft.cursor = draft.lineStart),
    'end ctrl-e': (draft) => (draft.cursor = draft.lineEnd),
    'ctrl-home': (draft) => (draft.cursor = 0),
    'ctrl-end': (draft) => (draft.cursor = draft.text.length),
    'alt-b alt-left ctrl-left': (draft) => (draft.cursor = draft.previousWord),
    'alt-f alt-right ctrl-right': (draft) => (draft.cursor = draft.nextWord),
    backspace: (draft) => draft.remove(draft.previousCharacter),
    'delete ctrl-d': (draft) => draft.remove(draft.nextCharacter),
    'ctrl-w': (draft) => draft.cut(draft.previousField),
    'alt-backspace': (draft) => draft.cut(draft.previousWord),
    'alt-d ctrl-delete': (draft) => draft.cut(draft.nextWord),
    'ctrl-u': (draft) => draft.cut(draft.lineStart),
    'ctrl-k': (draft) => draft.cut(draft.cursor === draft.lineEnd ? draft.nextCharacter : draft.lineEnd),
    'ctrl-y': (draft) => draft.insert(draft.clipboard),
    'ctrl-t': (draft) => draft.transpose(),
    'alt-u': (draft) => draft.changeWord((word) => word.toUpperCase()),
    'alt-l': (draft) => draft.changeWord((word) => word.toLowerCase()),
    'ctrl-x alt-return alt-enter': (draft) => draft.insert('\n'),
  }).flatMap(([names, action]) => names.split(' ').map((name) => [name, action] as const)),
);
