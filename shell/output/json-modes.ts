import { formatter } from '../../engine/casts/format.js';
import { objectKeys } from '../../engine/host/names.js';
import { toJson } from '../../engine/json/encode.js';
import { printString } from '../../engine/json/print.js';
import { chunkRows } from '../../engine/vector/read.js';
import { printable } from './output.js';
import { piecesOf, type Rendering } from './rendering.js';

export function* json(rendering: Rendering): Generator<string> {
  let before = '[';
  for (const objects of objectsOf(rendering)) {
    yield objects.length > 0 ? before + objects.join(',\n') : '';
    if (objects.length > 0) before = ',\n';
  }
  yield before === '[' ? '[]\n' : ']\n';
}

export function* jsonLines(rendering: Rendering): Generator<string> {
  for (const objects of objectsOf(rendering)) yield objects.map((object) => `${object}\n`).join('');
}

/** Each row as `to_json` would write it. */
function* objectsOf(rendering: Rendering): Generator<string[]> {
  const { columns, timeZone, isTerminal } = rendering;
  const labels = objectKeys(columns).map((key) => `${printString(key)}:`);
  const encoders = columns.map(({ type }) => toJson(type, (each) => formatter(each, timeZone)));
  for (const chunk of piecesOf(rendering)) {
    const objects = (chunk ? chunkRows(chunk) : []).map(
      (row) => `{${row.map((value, index) => labels[index] + encoders[index](value)).join(',')}}`,
    );
    yield isTerminal ? objects.map(printable) : objects;
  }
}
