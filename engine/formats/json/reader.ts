import { JSON as JSON_TYPE } from '../../types/logical-type.js';
import type { TableSource } from '../../vector/source.js';
import type { ReadCall } from '../format.js';
import type { InputFile } from '../io/input.js';
import { optionError } from '../options.js';
import { FileGuess, FilesGuess, type Looker } from '../text/guess.js';
import { type Layout, layoutOf, type Member } from './layout.js';
import { type JsonFindings, lookAtJson } from './look.js';
import { jsonScan } from './scan.js';
import { type JsonSettings, jsonSettings } from './settings.js';
import { Shape } from './shape.js';
import type { Framing } from './values.js';

interface Schema {
  readonly columns: readonly Member[];
  readonly hasRecords: boolean;
  readonly ambiguities: readonly string[];
}

function schemaOf(files: readonly JsonFindings[], settings: JsonSettings): Schema {
  const { columns: declared, leastAppearance } = settings;
  if (declared) {
    const columns = declared.map(({ name, type }) => ({
      key: name,
      name,
      layout: { kind: 'declared', type } as const,
    }));
    const hasRecords = settings.hasRecords ?? (columns.length > 1 || files.some((found) => found.hasObjects));
    return { columns, hasRecords, ambiguities: [] };
  }
  const ambiguities: string[] = [];
  const onAmbiguity = (chosen: string, other: string): void => {
    const advice = `For ${other}, set the option dateformat or timestampformat`;
    ambiguities.push(
      `No value settles the order of day and month in some dates: they were read as ${chosen}. ${advice}`,
    );
  };
  const shape = files.reduce((all, found) => all.absorb(found.shape), new Shape());
  const mapKeys = settings.mapKeys;
  const layout = layoutOf(shape, { leastAppearance, mapKeys, onAmbiguity }, true);
  const hasRecords = settings.hasRecords ?? layout.kind === 'struct';
  if (!hasRecords) return { columns: [soleColumn(layout)], hasRecords, ambiguities };
  if (layout.kind === 'struct') return { columns: layout.members, hasRecords, ambiguities };
  throw optionError(
    "records = true needs objects with the same keys, which the file does not have. Try records = 'auto'",
  );
}

function soleColumn(layout: Layout): Member {
  return { key: 'json', name: 'json', layout };
}

const VERBATIM: Schema = {
  columns: [soleColumn({ kind: 'verbatim', type: JSON_TYPE })],
  hasRecords: false,
  ambiguities: [],
};

export interface JsonVariant {
  /** Each value is given as its text. */
  readonly isVerbatim?: boolean;
  readonly format?: Framing['format'];
}

/** All the files of a call get the same columns: every key that any of them has. */
export function prepareJson(call: ReadCall, { isVerbatim, format }: JsonVariant): (file: InputFile) => TableSource {
  const { files, session } = call;
  const settings = { ...jsonSettings(call, format), ...(isVerbatim && { columns: [] }) };
  const choose = (found: readonly JsonFindings[]): Schema => (isVerbatim ? VERBATIM : schemaOf(found, settings));
  const looker: Looker<JsonFindings> = {
    look: (file, reach) => lookAtJson(file, settings, session, reach),
    conclusion: (found) => [found.form, found.framing, choose([found])],
  };
  const guesses = new Map(
    files.map((file) => [file, new FileGuess(file, looker, call, `json ${isVerbatim} ${format}`)]),
  );
  const all = [...guesses.values()];
  let schema = choose(all.map(({ found }) => found));
  if (schema.ambiguities.length > 0) schema = choose(all.map((guess) => guess.settle()));
  const { columns, hasRecords, ambiguities } = schema;
  const isGuessed = !settings.columns;
  session.host.watch(new FilesGuess(all, isGuessed ? columns.map(({ name }) => name) : [], isGuessed, session));
  for (const warning of [...ambiguities, ...all.flatMap(({ found }) => found.form.warnings)]) session.warn(warning);

  const { dateFormat, timestampFormat, ignoresErrors } = settings;
  const keys = hasRecords ? columns.map(({ key }) => key) : undefined;
  return (file) => {
    const guess = guesses.get(file) as FileGuess<JsonFindings>;
    return {
      name: file.name,
      columns: columns.map(({ name, layout }) => ({ name, type: layout.type })),
      estimateRows: () => Math.ceil(guess.textSize * guess.found.rowsPerByte),
      scan({ columns: wanted }) {
        const { framing, opener, isWhole } = guess.found;
        const morsels = guess.morsels(
          wanted.map((i) => columns[i].name),
          true,
        );
        const areKeysGuessed = isGuessed && !isWhole;
        const rules = {
          keys,
          wanted,
          areKeysGuessed,
          ignoresErrors,
          dateFormat,
          timestampFormat,
          timeZone: session.timeZone,
        };
        return jsonScan({ text: guess.text, framing, columns, rules, opener, morsels }, morsels.cuts.length);
      },
    };
  };
}
