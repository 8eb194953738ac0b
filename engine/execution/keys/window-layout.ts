/** The least and the greatest whole number in a lane of some keys. */
export interface Range {
  readonly min: number;
  readonly max: number;
}

/** The box of whole-number keys that index an array directly. */
export interface WindowLayout {
  readonly bases: number[];
  readonly spans: number[];
  readonly length: number;
}

/** A window may have this many places for each key, or the least size, whichever is more. */
const SPARSENESS = { oneLane: 48, manyLanes: 8 };
const LEAST_LIMIT = 1 << 18;
const MOST_PLACES = 1 << 27;

/** Differences among whole numbers up to this size are exact. */
const REACH = 2 ** 51;

/** The window for so many keys in these ranges, if they lie close enough. With `grows`, it leaves room for more. */
export function layOutWindow(ranges: readonly Range[], count: number, grows: boolean): WindowLayout | undefined {
  const isSingle = ranges.length === 1;
  const limit = Math.min(
    MOST_PLACES,
    Math.max(LEAST_LIMIT, count * (isSingle ? SPARSENESS.oneLane : SPARSENESS.manyLanes)),
  );
  const exact = boxOf(ranges, 0, 0);
  if (!exact || exact.length > limit) return undefined;
  // Keys mostly rise, so most of the headroom is above them.
  const roomy = grows ? (isSingle ? boxOf(ranges, 1 / 4, 5 / 4) : boxOf(ranges, 0, 1 / 4)) : undefined;
  return roomy && roomy.length <= 3 * limit ? roomy : exact;
}

function boxOf(ranges: readonly Range[], below: number, above: number): WindowLayout | undefined {
  const bases: number[] = [];
  const spans: number[] = [];
  for (const { min, max } of ranges) {
    const base = Math.floor(min - (max - min) * below);
    const end = Math.floor(max + (max - min) * above) + 1;
    const crossesInt = [-(2 ** 31), 2 ** 31].some((bound) => base < bound && bound < end);
    if (!(min <= max && -REACH <= base && end <= REACH) || crossesInt) return undefined;
    bases.push(base);
    spans.push(end - base);
  }
  return { bases, spans, length: spans.reduce((product, span) => product * span, 1) };
}

/** The ranges of the keys that a window could hold, and how many those are. */
export function surveyKeys(keys: Float64Array, count: number, laneCount: number): { ranges: Range[]; whole: number } {
  let others = 0;
  const ranges = Array.from({ length: laneCount }, (_, lane) => {
    const survey = surveyLane(keys, lane, count * laneCount, laneCount);
    others += survey.others;
    return survey;
  });
  return { ranges, whole: Math.max(0, count - others) };
}

function surveyLane(keys: Float64Array, from: number, to: number, stride: number): Range & { others: number } {
  let min = Infinity;
  let max = -Infinity;
  let others = 0;
  for (let at = from; at < to; at += stride) {
    const key = keys[at];
    if (Math.floor(key) !== key || Math.abs(key) > REACH) {
      others++;
      continue;
    }
    if (key < min) min = key;
    if (key > max) max = key;
  }
  return { min, max, others };
}
