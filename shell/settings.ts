export const MODE_NAMES = [
  'duckbox',
  'box',
  'table',
  'markdown',
  'column',
  'latex',
  'html',
  'line',
  'csv',
  'tabs',
  'list',
  'quote',
  'insert',
  'json',
  'jsonlines',
  'trash',
] as const;

export type ModeName = (typeof MODE_NAMES)[number];

const SEPARATORS: Partial<Record<ModeName, string>> = { csv: ',', quote: ',', tabs: '\t', list: '|' };

/** What flags and dot commands change. */
export class Settings {
  mode: ModeName = 'duckbox';
  /** The table that the mode `insert` names. */
  insertTable = 'table';
  headers = true;
  nullText = 'NULL';
  columnSeparator = '|';
  rowSeparator = '\n';
  maxRows = 40;
  /** 0 stands for the terminal's width. */
  maxWidth = 0;
  pager: 'automatic' | 'on' | 'off' = 'automatic';
  pagerCommand: string | undefined;
  pagerRows = 50;
  timer = false;
  changes = false;
  echo = false;
  bail = false;

  /** A mode brings its own separator. */
  setMode(mode: ModeName): void {
    this.mode = mode;
    this.columnSeparator = SEPARATORS[mode] ?? this.columnSeparator;
  }
}
