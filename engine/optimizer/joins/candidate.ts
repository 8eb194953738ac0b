import { comparison } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import { outputOf } from '../../plan/output.js';
import { isNumberLike } from '../../types/representation.js';
import { boundRows, rowsOf } from '../cost/estimate.js';
import {
  type Attachment,
  contains,
  type JoinGraph,
  type Key,
  type KeyClass,
  type Predicate,
  type RelationSet,
  singleton,
} from './graph.js';

/** One way to join some of a region's relations. */
export interface Candidate {
  readonly relations: RelationSet;
  readonly rows: number;
  readonly cost: number;
  /** What it costs to store one of its rows in a table. */
  readonly width: number;
  /** The index of its first relation as the query was written; of its only one, if it has no `step`. */
  readonly first: number;
  readonly step?: Step;
  /** Its key of each class. Most candidates are never joined further, so this is filled when first needed. */
  keys?: ReadonlyMap<KeyClass, Key>;
}

/** The last join of a candidate. */
export interface Step {
  readonly left: Candidate;
  readonly right: Candidate;
  /** Whether the table is built from `left`. */
  readonly flipped: boolean;
  /** Absent for an inner join. */
  readonly attachment?: Attachment;
  readonly equalities: readonly KeyPair[];
  readonly predicates: readonly Predicate[];
}

export type KeyPair = readonly [left: Key, right: Key, operator?: '=' | 'notDistinct'];

/** Costs per row, in probes of a table with one integer key. */
const COST = { probe: 1, build: 4, output: 1, pair: 0.5, wideKey: 3, furtherKey: 0.3, number: 0.3, text: 2 };

/** An outer, semi or anti join keeps its left side's order unless the right has more rows than this. */
export const FEWEST_TO_FLIP = 1000;

/** The least share of its rows that an anti join is taken to keep. */
const LEAST_UNMATCHED = 0.2;

export function leafCandidate(graph: JoinGraph, index: number): Candidate {
  const { plan } = graph.relations[index];
  const width = outputOf(plan).reduce((sum, { type }) => sum + (isNumberLike(type) ? COST.number : COST.text), 0);
  const relations = singleton(index);
  const own = graph.classes.flatMap((each) =>
    each.keys.filter((key) => key.relations === relations).map((key) => [each, key] as const),
  );
  return { relations, rows: rowsOf(plan), cost: 0, width, first: index, step: undefined, keys: representatives(own) };
}

/** The cheaper way round to join two candidates; `undefined` if one is an attachment that cannot be made yet. */
export function combine(graph: JoinGraph, a: Candidate, b: Candidate): Candidate | undefined {
  const [left, right] =
    graph.attachments.has(a.relations) || (b.first < a.first && !graph.attachments.has(b.relations)) ? [b, a] : [a, b];
  const attachment = graph.attachments.get(right.relations);
  if (graph.attachments.has(left.relations) || (attachment && !contains(left.relations, attachment.requires)))
    return undefined;
  const relations = left.relations | right.relations;
  const predicates = graph.predicates.filter(
    (each) => contains(relations, each.relations) && !isApplied(each, left) && !isApplied(each, right),
  );
  const equalities = attachment?.keys ?? equalitiesBetween(left, right);
  const keys = attachment ? equalities : [...equalities, ...otherKeys(graph, predicates, left, right)];
  const pairs = (left.rows * right.rows) / keySpace(equalities);
  const joined = attachment ? attachedRows(attachment, left.rows, pairs) : pairs;
  const rows = boundRows(predicates.reduce((count, { selectivity }) => count * selectivity, joined));
  const mayFlip = !attachment || (attachment.join.type !== 'mark' && right.rows > FEWEST_TO_FLIP);
  const flipped = mayFlip && left.rows < right.rows;
  const [probe, build] = flipped ? [right, left] : [left, right];
  const hashing = (probe.rows * COST.probe + build.rows * COST.build) * keyCost(keys) + build.rows * build.width;
  const matching = keys.length === 0 ? pairs * COST.pair : 0;
  const cost =
    left.cost +
    right.cost +
    hashing +
    matching +
    (keys === equalities || equalities.length > 0 ? joined : rows) * COST.output;
  const step = { left, right, flipped, attachment, equalities, predicates };
  const width = left.width + (attachment && attachment.join.type !== 'left' ? 0 : right.width);
  return { relations, rows, cost, width, first: Math.min(left.first, right.first), step, keys: undefined };
}

export function equalityOf([left, right, operator = '=']: KeyPair): Expression {
  return comparison(operator, left.expression, right.expression);
}

/** A condition on one relation alone is applied by the first join of that relation. */
function isApplied(predicate: Predicate, candidate: Candidate): boolean {
  return candidate.step !== undefined && contains(candidate.relations, predicate.relations);
}

/** One equality for each class with keys on both sides. The keys within a side are equal already. */
function equalitiesBetween(left: Candidate, right: Candidate): KeyPair[] {
  const pairs: KeyPair[] = [];
  const others = keysOf(right);
  for (const [keyClass, key] of keysOf(left)) {
    const other = others.get(keyClass);
    if (other) pairs.push([within(key, left), within(other, right), keyClass.operator]);
  }
  return pairs;
}

function within(key: Key, { rows }: Candidate): Key {
  return key.distinct > rows ? { ...key, distinct: rows } : key;
}

function keysOf(candidate: Candidate): ReadonlyMap<KeyClass, Key> {
  const { step } = candidate;
  return (candidate.keys ??= representatives(step ? [...keysOf(step.left), ...keysOf(step.right)] : []));
}

/** For each class, the key of the largest relation, which has only the values that all the class's keys have. */
function representatives(keys: readonly (readonly [KeyClass, Key])[]): Map<KeyClass, Key> {
  const chosen = new Map<KeyClass, Key>();
  for (const [keyClass, key] of keys) {
    const rival = chosen.get(keyClass);
    const shared = rival && {
      domain: Math.min(rival.domain, key.domain),
      distinct: Math.min(rival.distinct, key.distinct),
    };
    chosen.set(keyClass, rival ? { ...(key.baseRows > rival.baseRows ? key : rival), ...shared } : key);
  }
  return chosen;
}

/** The equalities outside the classes that can still be hashed, such as `a.x + b.x = c.x`. */
function otherKeys(graph: JoinGraph, predicates: readonly Predicate[], left: Candidate, right: Candidate): KeyPair[] {
  return predicates.flatMap(({ condition }) => {
    const pair = graph.keysBetween(condition, left.relations, right.relations);
    return pair ? [pair] : [];
  });
}

/**
 * One in how many pairs of rows have equal keys. The smaller domain is taken to lie within the larger, as a foreign
 * key's does. Several keys between the same two relations are a composite key, with no more values than they have rows.
 */
function keySpace(pairs: readonly KeyPair[]): number {
  if (pairs.length === 1) return boundRows(valuesOf(pairs[0]));
  let space = 1;
  for (const [i, [left, right]] of pairs.entries()) {
    const isBetween = (pair: KeyPair): boolean =>
      pair[0].relations === left.relations && pair[1].relations === right.relations;
    if (pairs.findIndex(isBetween) < i) continue;
    const sizes = pairs.filter(isBetween).map(valuesOf);
    const product = sizes.reduce((all, size) => all * size);
    space *= Math.max(...sizes, Math.min(product, Math.sqrt(left.baseRows * right.baseRows)));
  }
  return boundRows(space);
}

function valuesOf([a, b]: KeyPair): number {
  return Math.max(Math.min(a.domain, b.domain), a.distinct, b.distinct);
}

function attachedRows({ join, keys, selectivity }: Attachment, leftRows: number, pairs: number): number {
  if (join.type === 'mark') return leftRows;
  if (join.type === 'left') return Math.max(leftRows, pairs * selectivity);
  const present = keys.reduce((share, [left, right]) => Math.min(share, right.domain / left.domain), 1);
  const matched = Math.min(present, (pairs * selectivity) / leftRows);
  return leftRows * (join.type === 'semi' ? matched : Math.max(LEAST_UNMATCHED, 1 - matched));
}

function keyCost(keys: readonly KeyPair[]): number {
  const wide = keys.filter(([key]) => !isNumberLike(key.expression.type)).length;
  return Math.max(1, wide * COST.wideKey) + Math.max(0, keys.length - 1) * COST.furtherKey;
}
