import { types } from 'node:util';
import { looksTabular } from '../../engine/completion/inert-data.js';
import { isArrowBatch, isArrowTable } from '../../engine/host/arrow/layout.js';
import { isDanfoFrame } from '../../engine/host/danfo.js';

const SAMPLE_ROWS = 100;

/** Whether a variable may stand in FROM. It runs none of the user's code. */
export function isTabular(value: unknown): value is object {
  return !types.isProxy(value) && looksTabular(value);
}

/** Whether a value reads better as a table than as JavaScript. */
export function showsAsTable(value: object): boolean {
  if (Array.isArray(value)) return value.length > 0 && value.slice(0, SAMPLE_ROWS).every(isPlainRow);
  return isArrowTable(value) || isArrowBatch(value) || isDanfoFrame(value);
}

function isPlainRow(row: unknown): boolean {
  if (typeof row !== 'object' || row === null) return false;
  return [Object.prototype, null].includes(Object.getPrototypeOf(row)) && Object.keys(row).length > 0;
}
