import type { Scan, TableSource } from '../../vector/source.js';
import type { ReadCall } from '../format.js';
import type { InputFile } from '../io/input.js';
import { inDetectedForm } from '../text/encoding.js';
import { FileGuess, FilesGuess, type Looker } from '../text/guess.js';
import { type CsvFindings, lookAtCsv } from './look.js';
import { RejectLog } from './rejects.js';
import { csvReader, csvScan } from './scan.js';
import { chooseColumns, type CsvColumn } from './schema.js';
import { type CsvSettings, csvSettings } from './settings.js';

export interface CsvFile {
  readonly guess: FileGuess<CsvFindings>;
  readonly columns: readonly CsvColumn[];
}

/** Finds the layout of each file, and types that fit them all. */
export function sniffFiles(call: ReadCall, settings: CsvSettings, looksAtWhole = false): CsvFile[] {
  const { files, session } = call;
  const looker: Looker<CsvFindings> = {
    look: (file, reach) => inDetectedForm(file, settings, (form) => lookAtCsv(file, form, settings, session, reach)),
    conclusion: ({ form, dialect, names, cuts, columns }) => [
      form,
      dialect,
      names,
      cuts[0],
      columns.map((each) => each?.slice(0, 1)),
    ],
  };
  const guesses = files.map((file) => new FileGuess(file, looker, call, 'csv'));
  const choose = (): CsvColumn[][] =>
    chooseColumns(
      withSharedNames(
        guesses.map(({ found }) => found),
        call,
      ),
      settings,
    );
  let columns = choose();
  // A scan notices a value that does not fit, but not one that would have settled a doubt.
  const isInDoubt = looksAtWhole || columns.flat().some(({ ambiguity }) => ambiguity);
  if (isInDoubt && guesses.some(({ found }) => !found.isWhole)) {
    for (const guess of guesses) guess.settle();
    columns = choose();
  }
  const guessed = columns.flat().filter(({ reading, isEmpty }) => reading.isDetected || isEmpty);
  const mayGrow = settings.padsRows && !settings.columns;
  session.host.watch(new FilesGuess(guesses, [...new Set(guessed.map(({ name }) => name))], mayGrow, session));
  for (const { found } of guesses) found.warnings.forEach((warning) => session.warn(warning));
  for (const { ambiguity } of columns.flat()) if (ambiguity) session.warn(ambiguity);
  return guesses.map((guess, i) => ({ guess, columns: columns[i] }));
}

/** Of a table that is split into files, often only the first has the header. */
function withSharedNames(files: readonly CsvFindings[], { options }: ReadCall): readonly CsvFindings[] {
  const { names } = files[0];
  if (options.flag('union_by_name')) return files;
  return files.map((found) => (!found.hasHeader && found.names.length === names.length ? { ...found, names } : found));
}

export function prepareCsv(call: ReadCall): (file: InputFile) => TableSource {
  const settings = csvSettings(call);
  const sniffed = sniffFiles(call, settings);
  const log = settings.rejects && new RejectLog(call, settings.rejects);
  const model = sniffed.find(({ guess }) => guess.found.hasRows || guess.found.hasHeader);
  const indexes = new Map(call.files.map((file, index) => [file, index]));
  return (file) => {
    const index = indexes.get(file) as number;
    const { guess } = sniffed[index];
    const { hasRows, hasHeader, isWhole, isSound } = guess.found;
    // A file with nothing in it has whatever columns the others have.
    const isVoid = !hasRows && !hasHeader && isWhole && isSound;
    const { columns } = (isVoid && model) || sniffed[index];
    return {
      name: file.name,
      columns: columns.map(({ name, reading }) => ({ name, type: reading.type })),
      estimateRows: () => Math.ceil(guess.textSize * guess.found.rowsPerByte),
      scan({ columns: wanted }): Scan {
        const { text, found } = guess;
        const { dialect, rules } = found;
        const names = wanted.map((i) => columns[i].name);
        const morsels = guess.morsels(names, settings.isParallel && !log);
        const { ignoresErrors } = settings;
        const scan = { text, dialect, rules, columns, wanted, morsels, ignoresErrors, timeZone: call.session.timeZone };
        if (log) return { kind: 'local', morselCount: 1, read: csvReader(scan, log.open(index, sniffed[index])) };
        return csvScan(scan, isVoid ? 0 : morsels.cuts.length);
      },
    };
  };
}
