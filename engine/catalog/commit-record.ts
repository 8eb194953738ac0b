import { type ByteReader, ByteWriter, unknownTag } from '../storage/file/bytes.js';
import { readIntegers, writeIntegers } from '../storage/file/integers.js';
import { RowGroup } from '../storage/row-group.js';
import { PackedSegment } from '../storage/segment.js';
import type { LogicalType } from '../types/logical-type.js';
import type { Value } from '../types/value.js';
import type { SequenceEntry } from './entry.js';
import type { Change, RowChange, Snapshot } from './snapshot.js';
import { restoreEntry, restoreInteger, type StoredEntry, storeEntry } from './stored-entry.js';

/** A record is a run of steps, each of which starts with its index in this list. */
const STEPS = ['append', 'delete', 'update', 'put', 'rename', 'drop', 'sequence'] as const;

/** A commit of more values than this is cheaper as a checkpoint, which writes them once and compressed. */
export const MOST_LOGGED_VALUES = 50_000;

/** The log record of a commit that led to `state`, or nothing when it has to be a checkpoint. */
export function recordCommit(
  changes: readonly Change[],
  sequences: Iterable<SequenceEntry>,
  state: Snapshot,
): Uint8Array | undefined {
  if (changes.reduce((sum, change) => sum + weightOf(change), 0) > MOST_LOGGED_VALUES) return undefined;
  const writer = new ByteWriter();
  for (const change of changes) {
    if (change.kind === 'reshape') return undefined;
    if ('entry' in change) {
      writer.count(STEPS.indexOf(change.kind));
      if (change.kind === 'rename') writer.json(storeEntry(change.from));
      writer.json(storeEntry(change.entry));
      continue;
    }
    const data = state.findData(change.table);
    if (data) writeRowChange(writer, change, data.types);
  }
  for (const { id, sequence } of sequences) {
    if (sequence.last === undefined) continue;
    writer.count(STEPS.indexOf('sequence'));
    writer.json([id, String(sequence.last)]);
  }
  return writer.finish();
}

/** The values that a change writes. */
export function weightOf(change: Change): number {
  if (change.kind === 'update') return change.positions.length * change.columns.length;
  if (change.kind === 'delete') return change.positions.length;
  if (change.kind !== 'append') return 0;
  // Blocks that were written ahead last only if a checkpoint has them.
  const isInFile = change.groups.some(({ segments }) =>
    segments.some((each) => each instanceof PackedSegment && each.home),
  );
  return isInFile ? Infinity : change.groups.reduce((sum, group) => sum + group.count * group.segments.length, 0);
}

function writeRowChange(writer: ByteWriter, change: RowChange, types: readonly LogicalType[]): void {
  writer.count(STEPS.indexOf(change.kind));
  writer.count(change.table);
  if (change.kind === 'append') {
    writer.count(change.groups.length);
    for (const group of change.groups) {
      writer.count(group.count);
      for (const segment of group.segments) for (const value of segment.values()) writer.value(segment.type, value);
    }
    return;
  }
  writer.count(change.positions.length);
  writeIntegers(writer, Float64Array.from(change.positions));
  if (change.kind === 'delete') return;
  writer.count(change.columns.length);
  for (const column of change.columns) writer.count(column);
  change.columns.forEach((column, i) => change.values[i].forEach((value) => writer.value(types[column], value)));
}

/** The state after a logged commit. */
export function replayCommit(reader: ByteReader, before: Snapshot): Snapshot {
  const readEntry = (): ReturnType<typeof restoreEntry> => restoreEntry(reader.json<StoredEntry>());
  let state = before;
  while (!reader.atEnd) {
    const tag = reader.count();
    if (tag >= STEPS.length) throw unknownTag('kind of change', tag);
    const kind = STEPS[tag];
    if (kind === 'sequence') {
      const [id, last] = reader.json<[number, string]>();
      const entry = state.catalog.byId(id);
      if (entry?.kind === 'sequence') entry.sequence.last = restoreInteger(last);
    } else if (kind === 'rename') state = state.apply({ kind, from: readEntry(), entry: readEntry() });
    else if (kind === 'put' || kind === 'drop') state = state.apply({ kind, entry: readEntry() });
    else state = state.apply(readRowChange(reader, kind, state));
  }
  return state;
}

function readRowChange(reader: ByteReader, kind: RowChange['kind'], state: Snapshot): RowChange {
  const table = reader.count();
  const { types } = state.data(table);
  const readValues = (type: LogicalType, length: number): Value[] => Array.from({ length }, () => reader.value(type));
  if (kind === 'append') {
    const groups = reader.list(() => {
      const count = reader.count();
      return RowGroup.ofValues(
        types,
        types.map((type) => readValues(type, count)),
        count,
      );
    });
    return { kind, table, groups };
  }
  const positions = readIntegers(reader, new Uint32Array(reader.count()));
  if (kind === 'delete') return { kind, table, positions };
  const columns = reader.list(() => reader.count());
  return {
    kind,
    table,
    positions,
    columns,
    values: columns.map((column) => readValues(types[column], positions.length)),
  };
}
