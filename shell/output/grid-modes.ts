import { isNumeric, type TextRow } from '../../engine/host/text-table.js';
import { escapeControls, textWidth } from '../../engine/host/text-width.js';
import { eachRow, type Renderer, type Rendering } from './rendering.js';

// The modes that align every row and column, and so read the whole result first.

interface Column {
  width: number;
  readonly isNumeric: boolean;
}

type Rule = (columns: readonly Column[]) => string;

interface Grid {
  /** Before, between and after the cells of a row. */
  readonly edges: readonly [string, string, string];
  readonly top?: Rule;
  readonly belowNames: Rule;
  readonly bottom?: Rule;
  readonly namesAtLeft?: boolean;
  readonly escape?: (text: string) => string;
}

const LATEX_WORDS: Readonly<Record<string, string>> = {
  '\\': 'textbackslash',
  '~': 'textasciitilde',
  '^': 'textasciicircum',
  '<': 'textless',
  '>': 'textgreater',
  '|': 'textbar',
};

function rule([left, middle, right, dash]: string): Rule {
  return (columns) => left + columns.map(({ width }) => dash.repeat(width + 2)).join(middle) + right;
}

export const box = renderer({
  edges: ['│ ', ' │ ', ' │'],
  top: rule('┌┬┐─'),
  belowNames: rule('├┼┤─'),
  bottom: rule('└┴┘─'),
});

export const table = renderer({
  edges: ['| ', ' | ', ' |'],
  top: rule('+++-'),
  belowNames: rule('+++-'),
  bottom: rule('+++-'),
});

export const markdown = renderer({
  edges: ['| ', ' | ', ' |'],
  belowNames: (columns) =>
    `|${columns.map(({ width, isNumeric }) => '-'.repeat(width + 1) + (isNumeric ? ':' : '-')).join('|')}|`,
  escape: (text) => text.replace(/[\\|<`*]|(?<=\])\(|(?<![\p{L}\d])_|_(?![\p{L}\d])|&(?=#?\w+;)/gu, '\\$&'),
});

export const column = renderer({
  edges: ['', '  ', ''],
  belowNames: (columns) => columns.map(({ width }) => '-'.repeat(width)).join('  '),
  namesAtLeft: true,
});

export const latex = renderer({
  edges: ['', ' & ', ' \\\\'],
  top: (columns) => `\\begin{tabular}{|${columns.map(({ isNumeric }) => (isNumeric ? 'r' : 'l')).join('')}|}\n\\hline`,
  belowNames: () => '\\hline',
  bottom: () => '\\hline\n\\end{tabular}',
  // A bracket at the start of a row would be taken for an argument of the line break before it.
  escape: (text) =>
    text
      .replace(/[\\~^<>|&%$#_{}]/g, (mark) => (mark in LATEX_WORDS ? `\\${LATEX_WORDS[mark]}{}` : `\\${mark}`))
      .replace(/^[[*]/, '{}$&'),
});

function renderer(grid: Grid): Renderer {
  return function* (rendering: Rendering) {
    const { escape = (text) => text } = grid;
    const { headers, nullText } = rendering.settings;
    const columns = rendering.columns.map(({ type }): Column => ({ width: 1, isNumeric: isNumeric(type) }));
    const cellsOf = (row: TextRow): string[] =>
      row.map((cell) => (cell === null ? nullText : escape(escapeControls(cell))));
    const measure = (row: TextRow): string => {
      for (const [index, cell] of cellsOf(row).entries())
        columns[index].width = Math.max(columns[index].width, textWidth(cell));
      return '';
    };
    const names = rendering.columns.map(({ name }) => name);
    // The text is made twice, since all of it at once could take many times the memory of the result.
    const twice = { ...rendering, chunks: [...rendering.chunks], isTerminal: false };
    if (headers) measure(names);
    yield* eachRow(twice, measure);

    const [left, middle, right] = grid.edges;
    const line = (row: TextRow, isCentred = false): string => {
      const padded = cellsOf(row).map((cell, index) => {
        const spare = columns[index].width - textWidth(cell);
        const before = isCentred ? Math.floor(spare / 2) : 0;
        return ' '.repeat(before) + cell + ' '.repeat(spare - before);
      });
      return `${left}${padded.join(middle)}${right}\n`;
    };
    if (grid.top) yield `${grid.top(columns)}\n`;
    if (headers) yield `${line(names, !grid.namesAtLeft)}${grid.belowNames(columns)}\n`;
    yield* eachRow(twice, (row) => line(row));
    if (grid.bottom) yield `${grid.bottom(columns)}\n`;
  };
}
