import { JsonFault } from '../../json/parse.js';
import { decodeUtf8 } from '../../vector/utf8.js';
import type { FileSession } from '../format.js';
import type { InputFile } from '../io/input.js';
import { inDetectedForm, type TextForm } from '../text/encoding.js';
import type { Findings, Reach } from '../text/guess.js';
import { type TextFile, TextWindow } from '../text/window.js';
import type { JsonSettings } from './settings.js';
import { parseExactly, Shape } from './shape.js';
import { isSpace, OPEN_BRACE, OPEN_BRACKET } from './syntax.js';
import { AFTER_ARRAY, type Framing, JsonValues, Malformed } from './values.js';

export interface JsonFindings extends Findings {
  readonly form: TextForm;
  readonly framing: Framing;
  readonly opener: number;
  /** Empty when the columns are given. */
  readonly shape: Shape;
  readonly hasObjects: boolean;
}

/** Finds out how to read a file, from the values that start within reach. Raises an error if they are malformed. */
export function lookAtJson(file: InputFile, settings: JsonSettings, session: FileSession, reach: Reach): JsonFindings {
  const found = inDetectedForm(file, settings, (form) => lookInForm(file, form, settings, session, reach));
  if (found.fault) throw found.fault.toError({ file, ...found.form });
  return found;
}

interface Attempt extends JsonFindings {
  readonly fault?: Malformed;
  readonly faultOffset?: number;
}

function lookInForm(
  file: InputFile,
  form: TextForm,
  settings: JsonSettings,
  session: FileSession,
  { limit, morselBytes }: Reach,
): Attempt {
  const text = { file, compression: form.compression, encoding: form.encoding };
  const { format, largestValue, ignoresErrors } = settings;
  const first = firstByte(text, form.start);

  function survey(framing: Framing, start: number): Attempt {
    const values = new JsonValues(text, framing, start, start + limit);
    const found = { form, framing, opener: 0, shape: new Shape(), hasObjects: false, cuts: [start] };
    let count = 0;
    let fault: Malformed | undefined;
    try {
      for (; values.next(morselBytes < 1024 ? 2 : undefined); count += values.count) {
        session.checkInterrupt();
        const { bounds, window } = values;
        if (values.offsetOf(0) >= found.cuts[found.cuts.length - 1] + morselBytes) found.cuts.push(values.offsetOf(0));
        found.opener ||= window.bytes[bounds[0]];
        for (let row = 0; row < values.count; row++) {
          found.hasObjects ||= window.bytes[bounds[2 * row]] === OPEN_BRACE;
          if (settings.columns) continue;
          const node = parseExactly(decodeUtf8(window.bytes, bounds[2 * row], bounds[2 * row + 1]));
          found.shape.add(node instanceof JsonFault ? null : node, settings.shapeRules, 0);
        }
      }
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      fault = error;
    }
    const isWhole = values.isAtEnd || limit === Infinity;
    return { ...found, isWhole, rowsPerByte: count / (values.offset - start || 1), fault, faultOffset: fault?.offset };
  }

  const isArray = first?.byte === OPEN_BRACKET;
  if (format === 'array' && first && !isArray) {
    throw new Malformed("it does not start with [, as format = 'array' says", first.offset).toError(text);
  }
  const loose = format === 'newline_delimited' ? format : 'unstructured';
  const asArray = isArray && (format ?? 'array') === 'array';
  let found = asArray ? survey({ format: 'array', largestValue, ignoresErrors }, first.offset + 1) : undefined;
  if (!found || (!format && found.fault?.problem === AFTER_ARRAY)) {
    found = survey({ format: loose, largestValue, ignoresErrors }, form.start);
  }
  return found;
}

function firstByte(text: TextFile, start: number): { byte: number; offset: number } | undefined {
  for (const window = new TextWindow(text, start, start); ; window.slide(window.end)) {
    const { bytes, end } = window;
    let at = 0;
    while (at < end && isSpace(bytes[at])) at++;
    if (at < end) return { byte: bytes[at], offset: window.base + at };
    if (window.isLast) return undefined;
  }
}
