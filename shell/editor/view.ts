import type { Layout, Row } from './layout.js';
import type { Terminal } from './terminal.js';

/** The rows at the foot of the screen that the editor draws, and draws over. */
export class View {
  /** What is on the screen above the cursor, and the cursor's column. */
  #rowsAbove: readonly Row[] = [];
  #column = 0;
  /** The first row shown of an input that is taller than the screen. */
  #top = 0;

  constructor(readonly terminal: Terminal) {}

  /** Goes to a new line if the last output left the cursor within one: only then does a line of spaces wrap. */
  begin(): void {
    this.terminal.write(`${' '.repeat(this.terminal.width)}\r`);
  }

  draw({ rows, cursor }: Layout, below: readonly Row[]): void {
    const room = Math.max(1, this.terminal.height - below.length);
    this.#top = Math.max(0, cursor.row - room + 1, Math.min(this.#top, cursor.row, rows.length - room));
    const shown = [...rows.slice(this.#top, this.#top + room), ...below];
    const row = cursor.row - this.#top;
    const back = up(shown.length - 1 - row) + `\x1b[${cursor.column + 1}G`;
    this.terminal.write(this.#erase() + shown.map(({ painted }) => painted).join('\r\n') + back);
    this.#rowsAbove = shown.slice(0, row);
    this.#column = cursor.column;
  }

  /** Writes rows that stay, and puts the cursor beneath them. */
  leave(rows: readonly Row[]): void {
    this.terminal.write(this.#erase() + rows.map(({ painted }) => `${painted}\r\n`).join(''));
    this.#forget();
  }

  clearScreen(): void {
    this.terminal.write('\x1b[H\x1b[2J');
    this.#forget();
  }

  #forget(): void {
    this.#rowsAbove = [];
    this.#column = 0;
  }

  /** A terminal that has become narrower has wrapped the rows that no longer fit. */
  #erase(): string {
    const { width } = this.terminal;
    const above = this.#rowsAbove.reduce((sum, row) => sum + Math.max(1, Math.ceil(row.width / width)), 0);
    // Erasing from the top left corner would make some terminals push the screen into their scrollback.
    return `\r${up(above + Math.floor(this.#column / width))}\x1b[K\x1b[C\x1b[J\r`;
  }
}

function up(rows: number): string {
  return rows > 0 ? `\x1b[${rows}A` : '';
}
