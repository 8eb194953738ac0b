import { drawTable } from '../../engine/host/text-table.js';
import { VARCHAR } from '../../engine/types/logical-type.js';
import type { Distribution } from './distributions.js';
import type { Preview } from './preview.js';

const BLOCKS = '▁▂▃▄▅▆▇█';

/** Plain text has no italics, so there the text NULL is set apart by quotes. */
export function textTable({ columns, rows, rowCount, distributions }: Preview): string {
  const quoted = rows.map((row) => row.map((text) => (text === 'NULL' ? "'NULL'" : text)));
  if (!distributions) return drawTable({ columns, rows: quoted, rowCount });
  const table = {
    columns: columns.toSpliced(2, 0, { name: 'histogram', type: VARCHAR }),
    rows: quoted.map((row, index) => row.toSpliced(2, 0, sparkline(distributions[index]))),
    rowCount,
  };
  return drawTable(table, { maxWidth: 400 });
}

function sparkline(bins: Distribution): string {
  const most = Math.max(...bins.map(({ count }) => count));
  return bins.map(({ count }) => (count === 0 ? ' ' : BLOCKS[Math.ceil((count / most) * BLOCKS.length) - 1])).join('');
}
