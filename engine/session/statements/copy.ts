import { bindConstant, bindQuery } from '../../binder/index.js';
import { castValue } from '../../casts/cast.js';
import { notImplemented, SmewError } from '../../errors/error.js';
import { didYouMean } from '../../errors/suggest.js';
import type { FileFormat } from '../../formats/format.js';
import { formatOfPath, FORMATS } from '../../formats/index.js';
import { localPath, locateFiles } from '../../formats/io/locate.js';
import { visibleColumns } from '../../formats/multi-file/columns.js';
import { MULTI_FILE_OPTIONS, MultiFileSource } from '../../formats/multi-file/source.js';
import { Options } from '../../formats/options.js';
import { CopyJob } from '../../formats/write/copy-job.js';
import { COPY_TO_OPTIONS, layoutOf } from '../../formats/write/layout.js';
import type * as ast from '../../sql/ast/index.js';
import { parseByteSize } from '../../memory/byte-size.js';
import { listType, VARCHAR } from '../../types/logical-type.js';
import { chunkOf } from '../../vector/build.js';
import type { Attempt } from '../attempt.js';
import { planInsert } from '../changes/insert.js';
import { columnIndexes, Target } from '../changes/target.js';
import { countOf, fieldsOf, type Planned, storableColumns } from '../planned.js';
import type { Rows } from '../request.js';
import { embed } from '../table-relation.js';
import { bindOptions } from './options.js';
import { selectAll } from './query.js';

interface BoundCopy {
  readonly path: string;
  readonly format: FileFormat;
  readonly options: Options;
}

function bindCopy(statement: ast.CopyTo | ast.CopyFrom, attempt: Attempt): BoundCopy {
  const path = castValue(bindConstant(statement.path, attempt.names, 'the path of COPY'), VARCHAR) as string | null;
  if (!path) throw new SmewError('Binder', 'The path of COPY cannot be NULL or empty', { offset: statement.offset });
  const options = new Options(bindOptions(statement.options, attempt));
  const name = options.text('format')?.toLowerCase() ?? formatOfPath(path)?.name ?? 'csv';
  const format = FORMATS.find((each) => each.name === name) ?? FORMATS.find((each) => each.extensions.includes(name));
  if (format) return { path, format, options };
  const names = FORMATS.map((each) => each.name);
  throw new SmewError('Catalog', `There is no file format named ${name}${didYouMean(name, names)}`);
}

export function planCopyTo(statement: ast.CopyTo, attempt: Attempt): Planned {
  const { path, format, options } = bindCopy(statement, attempt);
  attempt.requireExternalAccess(`write "${path}"`);
  if (!format.writer) throw notImplemented(`Writing ${format.name} files`);
  options.check({ ...COPY_TO_OPTIONS, ...format.writer.options }, `COPY TO ${format.name}`);
  const bound = bindQuery(statement.query, attempt.names);
  const columns = storableColumns(fieldsOf(bound));
  const layout = layoutOf(localPath(path), format, columns, options, parseByteSize);
  const start = format.writer.prepare({ columns: layout.written.map((i) => columns[i]), options, session: attempt });
  return {
    plans: [bound.plan],
    *run() {
      const job = new CopyJob(layout, columns, start, attempt.timeZone);
      try {
        yield* attempt.forEachChunk(bound.plan, (chunk) => job.write(chunk), 'waves');
        attempt.host.confirm();
        attempt.checkInterrupt();
        const paths = job.publish();
        return options.flag('return_files') ? countWithFiles(job.rowCount, paths) : countOf(job.rowCount);
      } finally {
        job.discard();
      }
    },
  };
}

function countWithFiles(count: number, paths: readonly string[]): Rows {
  const columns = [...countOf(count).columns, { name: 'Files', type: listType(VARCHAR) }];
  const types = columns.map((column) => column.type);
  return { columns, chunks: [chunkOf(types, [[count, paths]])], rowsChanged: count };
}

/** An INSERT from the format's reader, which is told what columns to expect. */
export function planCopyFrom(statement: ast.CopyFrom, attempt: Attempt): Planned {
  const { path, format, options } = bindCopy(statement, attempt);
  const [reader] = format.readers;
  options.check({ format: VARCHAR, ...MULTI_FILE_OPTIONS, ...reader.options, ...reader.copyOptions }, 'COPY FROM');
  const { columns, offset } = statement;
  const insert: ast.Insert = { kind: 'insert', table: { kind: 'table', name: statement.table }, columns, offset };
  const into = new Target(insert, attempt);
  const indexes = columns ? columnIndexes(into.table, columns, 'copy into') : into.insertableColumns();
  const target = indexes.map((i) => into.table.columns[i]).map(({ name, type }) => ({ name, type }));
  const files = locateFiles({ type: VARCHAR, value: path }, attempt, format);
  const source = new MultiFileSource(reader, { files, options, session: attempt, target });
  const found = visibleColumns(source).length;
  if (found !== target.length) {
    throw new SmewError('InvalidInput', `"${path}" has ${found} columns, but COPY is to fill ${target.length}`);
  }
  return planInsert({ ...insert, source: selectAll(embed({ kind: 'table', source }, 'file')) }, attempt);
}
