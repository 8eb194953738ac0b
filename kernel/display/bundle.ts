import { inspect } from 'node:util';
import { SmewError } from '../../engine/errors/error.js';
import { Chart } from '../../relational-api/chart/chart.js';
import { connect, type Connection } from '../../relational-api/connection.js';
import { Relation } from '../../relational-api/relation/relation.js';
import { Result } from '../../relational-api/result/result.js';
import type { Settings } from '../cells/settings.js';
import { UsageError } from '../cells/usage-error.js';
import type { Bundle } from '../protocol/message.js';
import { previewRelation, resultBundle } from './relation.js';
import { showsAsTable } from './tabular.js';

/** The method by which an object draws itself, as in Deno's kernel. It gives a bundle. */
const DRAW = Symbol.for('Jupyter.display');
const LONGEST_TEXT = 100_000;

/** Reads the data that is shown, apart from the notebook's connection and whatever transaction that has open. */
let reader: Connection | undefined;

export function bundleOf(value: unknown, settings: Settings): Bundle {
  if (value instanceof Relation) return previewRelation(value, settings).bundle;
  if (value instanceof Result) return resultBundle(value, settings);
  if (value instanceof Chart) return chartBundle(value);
  if (typeof value === 'object' && value !== null) {
    if (DRAW in value && typeof value[DRAW] === 'function') return rawBundle(value[DRAW]());
    const table = showsAsTable(value) && dataBundle(value, settings);
    if (table) return table;
  }
  const text = inspect(value, { depth: 4 });
  return { 'text/plain': text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text };
}

/** A bundle that a user made, in the form that the protocol wants. */
export function rawBundle(given: unknown): Bundle {
  const entries = typeof given === 'object' && given !== null ? Object.entries(given) : [];
  if (entries.length === 0 || entries.some(([type]) => !type.includes('/'))) {
    throw new UsageError("A bundle is an object with MIME types as keys, such as { 'text/html': '<b>Hi</b>' }");
  }
  const forms = entries.map(([type, form]) => {
    if (form instanceof Uint8Array) return [type, Buffer.from(form).toString('base64')];
    if (!/[/+]json$/.test(type)) return [type, String(form)];
    return [type, JSON.parse(typeof form === 'string' ? form : JSON.stringify(form))];
  });
  return { 'text/plain': `[${entries[0][0]}]`, ...Object.fromEntries(forms) };
}

/** JupyterLab would prefer HTML to Vega-Lite, so there is none. */
function chartBundle(chart: Chart): Bundle {
  return {
    'application/vnd.vegalite.v5+json': chart.toVegaLite(),
    'image/svg+xml': chart.toSVG(),
    'text/plain': chart.toString(),
  };
}

/** Nothing, for data that holds what SQL has no type for. */
function dataBundle(data: object, settings: Settings): Bundle | undefined {
  try {
    return previewRelation((reader ??= connect()).from(data) as Relation, settings).bundle;
  } catch (error) {
    if (error instanceof SmewError && error.kind !== 'Interrupt') return undefined;
    throw error;
  }
}
