import { splitName } from '../../engine/catalog/resolver.js';
import { quotePath, quoteString } from '../../engine/sql/printer/quote.js';
import type { Client } from '../client.js';
import { systemError, usageError } from '../command-error.js';
import { Database, expandHome } from '../database.js';
import { FileSink, ProcessSink } from '../output/sinks.js';
import { runSql } from '../statements.js';
import { atMostOne, type DotCommand, takeOptions } from './command.js';

const REDIRECT_DETAILS = [
  'A FILE that starts with | is a command to pipe to',
  '--bom starts the file with a byte-order mark',
];
const FORMATS = ['csv', 'json', 'parquet'];

export const fileCommands: readonly DotCommand[] = [
  {
    name: 'read',
    usage: 'FILE',
    description: 'Run a script',
    takes: [1, 1],
    completes: 'path',
    run: (client, [path]) => client.runFile(expandHome(path), false),
  },
  {
    name: 'open',
    usage: '[--readonly] [FILE]',
    description: 'Close the database and open another',
    details: ['Without FILE, the new database is in memory'],
    takes: [0, 2],
    completes: 'path',
    run(client, words) {
      const { options, operands } = takeOptions(words, ['readonly']);
      reopen(client, expandHome(atMostOne(operands) ?? ''), options.has('readonly'));
    },
  },
  {
    name: 'output',
    usage: '[--bom] [FILE]',
    description: 'Write results to FILE, or to the screen again',
    details: REDIRECT_DETAILS,
    takes: [0, Infinity],
    completes: 'path',
    run: (client, words) => redirect(client, words, false),
  },
  {
    name: 'once',
    usage: '[--bom] FILE',
    description: 'Write the next result to FILE',
    details: REDIRECT_DETAILS,
    takes: [1, Infinity],
    completes: 'path',
    run: (client, words) => redirect(client, words, true),
  },
  {
    name: 'import',
    usage: '[--FORMAT] FILE TABLE',
    description: 'Load a file into a new or existing table',
    details: [`FORMAT is one of ${FORMATS.join(', ')}; without it, the file's extension decides`],
    takes: [2, 3],
    completes: 'path',
    run(client, words) {
      const { options, operands } = takeOptions(words, FORMATS);
      if (operands.length !== 2) throw usageError('Usage: .import [--FORMAT] FILE TABLE');
      const [[format], file, name] = [options, quoteString(expandHome(operands[0])), splitName(operands[1])];
      const exists = client.database.session.inspect(({ resolver }) => resolver.find('table', name) !== undefined);
      const target = exists ? `INSERT INTO ${quotePath(name)}` : `CREATE TABLE ${quotePath(name)} AS`;
      return runSql(client, `${target} FROM ${format ? `read_${format}(${file})` : file}`);
    },
  },
  {
    name: 'cd',
    usage: 'FOLDER',
    description: 'Change the working folder',
    takes: [1, 1],
    completes: 'path',
    run(_, [path]) {
      try {
        process.chdir(expandHome(path));
      } catch (error) {
        throw systemError(`go to "${path}"`, error);
      }
    },
  },
];

/** The old database is closed only once the new one is open, so that a mistyped name loses nothing. */
function reopen(client: Client, path: string, readOnly: boolean): void {
  const former = client.database;
  if (former.holds(path)) {
    // A file cannot be open twice over, so here the old one has to go first.
    former.session.close();
    client.database = Database.open('');
    return reopen(client, path, readOnly);
  }
  client.database = Database.open(path, readOnly);
  former.session.close();
}

async function redirect({ database, output }: Client, words: readonly string[], once: boolean): Promise<void> {
  const pipe = words.findIndex((word) => word.startsWith('|'));
  const { options, operands } = takeOptions(pipe < 0 ? words : words.slice(0, pipe), ['bom']);
  const path = atMostOne(pipe < 0 ? operands : [...operands, words.slice(pipe).join(' ')]) ?? 'stdout';
  if (path === 'stdout' || path === 'stderr')
    return output.redirect(path === 'stdout' ? undefined : output.errors, once);
  if (pipe < 0 && database.holds(expandHome(path)))
    throw usageError(`"${path}" is an open database, and would be destroyed`);
  await output.redirect(pipe < 0 ? new FileSink(expandHome(path)) : new ProcessSink(path.slice(1)), once);
  if (options.has('bom')) await output.sink.write('\ufeff');
}
