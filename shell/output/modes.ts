import type { ModeName } from '../settings.js';
import * as grids from './grid-modes.js';
import { fittedBox } from './fitted-box.js';
import { json, jsonLines } from './json-modes.js';
import type { Renderer, Rendering } from './rendering.js';
import * as rows from './row-modes.js';

interface Mode {
  readonly description: string;
  readonly render: Renderer;
  /** Whether it writes each row without knowing the later ones, so that the result need not fit in memory. */
  readonly streams?: boolean;
}

export const MODES: Readonly<Record<ModeName, Mode>> = {
  duckbox: { description: 'A box with types, cut to fit the terminal', render: fittedBox },
  box: { description: 'A box with every row and column', render: grids.box },
  table: { description: 'The same, drawn in ASCII', render: grids.table },
  markdown: { description: 'A Markdown table', render: grids.markdown },
  column: { description: 'Aligned columns', render: grids.column },
  latex: { description: 'A LaTeX tabular', render: grids.latex },
  html: { description: 'The rows of an HTML table', render: rows.html, streams: true },
  line: { description: 'One value a line', render: rows.line, streams: true },
  csv: { description: 'Comma-separated values', render: rows.csv, streams: true },
  tabs: { description: 'Values separated by tabs', render: rows.list, streams: true },
  list: { description: 'Values separated by |', render: rows.list, streams: true },
  quote: { description: 'SQL literals', render: rows.quote, streams: true },
  insert: { description: 'INSERT statements for TABLE', render: rows.insert, streams: true },
  json: { description: 'A JSON array of objects', render: json, streams: true },
  jsonlines: { description: 'One JSON object a line', render: jsonLines, streams: true },
  trash: { description: 'Nothing', render: discard, streams: true },
};

function* discard({ chunks }: Rendering): Generator<string> {
  for (const _ of chunks) yield '';
}
