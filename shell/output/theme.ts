import { COLOR_NAMES } from './color-names.js';

/** Each element's look on a background that is unknown, dark and light: a colour, a weight, or both. */
const LOOKS = {
  keyword: ['green', 'palegreen3', 'green4'],
  numeric_constant: ['magenta', 'plum2', 'darkmagenta1'],
  string_constant: ['cyan', 'lightgoldenrod3', 'darkorange3'],
  comment: ['gray', 'grey58', 'grey42'],
  bracket: ['bold_underline'],
  prompt: ['bold', 'darkorange bold', 'darkorange4 bold'],
  continuation: ['gray', 'grey58', 'grey42'],
  error: ['red', 'indianred3', 'red3'],
  log_warning: ['magenta', 'gold1', 'darkorange3'],
  layout: ['gray', 'grey42', 'grey58'],
  footer: ['gray', 'grey58', 'grey42'],
  column_name: ['bold'],
  column_type: ['gray', 'grey58', 'grey42'],
  null_value: ['gray', 'grey58', 'grey42'],
  numeric_value: [''],
  string_value: [''],
  temporal_value: [''],
  database_name: ['bold', 'darkorange', 'darkorange4'],
  table_name: ['bold'],
  primary_key_column: ['underline'],
  selection: ['reverse'],
} as const;

export type Element = keyof typeof LOOKS;
export type Background = 'mixed' | 'dark' | 'light';
export type Paint = (text: string, element: Element | undefined) => string;

export const ELEMENTS = Object.keys(LOOKS) as Element[];
export const BACKGROUNDS: readonly Background[] = ['mixed', 'dark', 'light'];
export const WEIGHTS: Readonly<Record<string, string>> = {
  standard: '',
  bold: '1',
  underline: '4',
  bold_underline: '1;4',
  reverse: '7',
};

export const plain: Paint = (text) => text;

/** The colours of the client. */
export class Theme {
  /** Nothing while it is not known. */
  background: Background | undefined;
  isEnabled = !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  /** The user's own looks. */
  readonly looks = new Map<Element, string>();
  readonly #codes = new Map<string, string>();

  constructor(background?: Background) {
    this.background = background ?? backgroundFromEnvironment();
  }

  readonly paint: Paint = (text, element) => {
    if (!element || text === '') return text;
    const code = this.#codeOf(this.isEnabled ? this.#lookOf(element) : element === 'selection' ? 'reverse' : '');
    return code === '' ? text : `\x1b[${code}m${text}\x1b[0m`;
  };

  #lookOf(element: Element): string {
    const looks: readonly string[] = LOOKS[element];
    return this.looks.get(element) ?? looks.at(BACKGROUNDS.indexOf(this.background ?? 'mixed')) ?? looks[0];
  }

  #codeOf(look: string): string {
    let code = this.#codes.get(look);
    if (code === undefined) this.#codes.set(look, (code = look.split(' ').map(codeOfWord).filter(Boolean).join(';')));
    return code;
  }
}

function codeOfWord(word: string): string {
  const color = COLOR_NAMES.indexOf(word);
  if (color < 0) return WEIGHTS[word] ?? '';
  if (color < 16) return String(color < 8 ? 30 + color : 82 + color);
  return `38;5;${color}`;
}

/** Some terminals set COLORFGBG to the numbers of their two colours. Of the sixteen, only 7 and 15 are light. */
function backgroundFromEnvironment(): Background | undefined {
  const color = /;(\d+)$/.exec(process.env.COLORFGBG ?? '')?.[1];
  if (color === undefined) return undefined;
  return color === '7' || color === '15' ? 'light' : 'dark';
}
