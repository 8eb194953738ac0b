import { countRows } from '../engine/host/rows-out.js';
import type { Field } from '../engine/types/logical-type.js';
import type { Chunk } from '../engine/vector/vector.js';
import type { Client } from './client.js';
import { MODES } from './output/modes.js';
import { findPager } from './output/pager.js';
import type { Rendering } from './output/rendering.js';
import { ProcessSink, type Sink } from './output/sinks.js';
import { plain } from './output/theme.js';

/** Writes a result in the current mode. `whole` lifts the limits of `duckbox`. `undefined` among the chunks is a pause. */
export async function showRows(
  client: Client,
  columns: readonly Field[],
  source: Iterable<Chunk | undefined>,
  whole = false,
): Promise<void> {
  const { activity, output, settings } = client;
  const isWatched = client.terminal !== undefined && output.sink.isTerminal;
  const mayPage = isWatched && settings.pager !== 'off' && settings.mode !== 'trash';

  // Reading ahead tells whether to page, and lets most errors come before any of the result.
  const rest = source[Symbol.iterator]();
  const first: Chunk[] = [];
  for (let step; countRows(first) <= (mayPage ? settings.pagerRows : 0) && !(step = rest.next()).done;) {
    if (step.value) first.push(step.value);
    await activity.pause();
  }
  function* chunks(): Generator<Chunk | undefined> {
    yield* first;
    for (let step = rest.next(); !step.done; step = rest.next()) yield step.value;
  }

  const maxRows = whole || settings.mode !== 'duckbox' ? Infinity : settings.maxRows;
  const isLong = Math.min(countRows(first), maxRows) > settings.pagerRows;
  const pager = mayPage && (isLong || whole || settings.pager === 'on') ? findPager(settings.pagerCommand) : undefined;
  const rendering: Rendering = {
    columns,
    chunks: chunks(),
    settings,
    timeZone: client.database.session.timeZone,
    isTerminal: output.sink.isTerminal,
    paint: pager && !pager.showsColors ? plain : output.paint,
    maxRows,
    maxWidth: whole ? Infinity : settings.maxWidth || (output.sink.isTerminal ? output.width : Infinity),
    offersLast: isWatched,
  };
  const write = async (sink: Sink): Promise<void> => {
    for (const text of MODES[settings.mode].render(rendering)) {
      if (text && output.sink.isTerminal) activity.hideBar();
      if (text) await sink.write(text);
      if (sink.isClosed) return;
      await activity.pause();
    }
  };
  if (!pager) return write(output);
  activity.hideBar();
  await client.lendTerminal(async () => {
    const sink = new ProcessSink(pager.command, pager.environment);
    await write(sink).finally(() => sink.close());
  });
}
