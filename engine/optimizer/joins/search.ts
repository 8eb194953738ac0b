import { required } from '../../errors/error.js';
import { type Candidate, combine, leafCandidate } from './candidate.js';
import type { JoinGraph, RelationSet } from './graph.js';

/** The exhaustive search takes time 3^n, so the greedy one first leaves it as many parts as the data is worth. */
const MOST_PARTS = { small: 6, large: 10 };
const FEWEST_ROWS_OF_LARGE = 200_000;

/** The cheapest order found for a region. Cross products are made only where no condition connects the parts. */
export function searchOrder(graph: JoinGraph): Candidate {
  const edges = graph.edges();
  const leaves = graph.relations.map((_, index) => leafCandidate(graph, index));
  const isLarge = leaves.some(({ rows }) => rows >= FEWEST_ROWS_OF_LARGE);
  const parts = joinGreedily(graph, edges, leaves, isLarge ? MOST_PARTS.large : MOST_PARTS.small);
  return joinGreedily(graph, edges, joinExhaustively(graph, edges, parts), 1)[0];
}

function areConnected(edges: readonly RelationSet[], a: Candidate, b: Candidate): boolean {
  return edges.some((edge) => (edge & a.relations) !== 0n && (edge & b.relations) !== 0n);
}

/** Dynamic programming over the connected subsets of the parts. Gives the best plan of each connected component. */
function joinExhaustively(graph: JoinGraph, edges: readonly RelationSet[], parts: readonly Candidate[]): Candidate[] {
  const all = (1 << parts.length) - 1;
  const best = Array.from<Candidate | undefined>({ length: all + 1 });
  const neighbours = new Int32Array(all + 1);
  parts.forEach((part, i) => {
    best[1 << i] = part;
    parts.forEach((other, j) => (neighbours[1 << i] |= areConnected(edges, part, other) ? 1 << j : 0));
  });
  for (let set = 1; set <= all; set++) {
    const lowest = set & -set;
    neighbours[set] = neighbours[lowest] | neighbours[set ^ lowest];
    for (let half = (set - 1) & set; half > (set ^ half); half = (half - 1) & set) {
      const [a, b] = [best[half], best[set ^ half]];
      const bound = best[set]?.cost ?? Infinity;
      if (!a || !b || (neighbours[half] & (set ^ half)) === 0 || a.cost + b.cost + a.rows + b.rows >= bound) continue;
      const joined = combine(graph, a, b);
      if (joined && joined.cost < bound) best[set] = joined;
    }
  }
  const components: Candidate[] = [];
  // A superset is a larger number, so the first solved set that fits is one that cannot be extended.
  for (let set = all, remaining = all; remaining !== 0; set--) {
    const solved = best[set];
    if (!solved || (set & remaining) !== set) continue;
    components.push(solved);
    remaining ^= set;
  }
  return components;
}

/** Makes the connected join with the fewest rows, over and over, until only `count` parts are left. */
function joinGreedily(
  graph: JoinGraph,
  edges: readonly RelationSet[],
  start: readonly Candidate[],
  count: number,
): readonly Candidate[] {
  if (start.length <= count) return start;
  const parts = new Set<Candidate>();
  let options: Candidate[] = [];
  const add = (part: Candidate): void => {
    const reach = edges.reduce((set, edge) => ((edge & part.relations) === 0n ? set : set | edge), 0n);
    for (const other of parts) {
      const joined = (reach & other.relations) === 0n ? undefined : combine(graph, other, part);
      if (joined) options.push(joined);
    }
    parts.add(part);
  };
  for (const part of start) add(part);
  while (parts.size > count) {
    const chosen =
      options.length > 0
        ? options.reduce((best, each) => (each.rows < best.rows ? each : best))
        : smallestProduct(graph, parts);
    const { left, right } = required(chosen.step, 'The sides of a join');
    parts.delete(left);
    parts.delete(right);
    options = options.filter(
      ({ step }) => step?.left !== left && step?.left !== right && step?.right !== left && step?.right !== right,
    );
    add(chosen);
  }
  return [...parts];
}

function smallestProduct(graph: JoinGraph, parts: ReadonlySet<Candidate>): Candidate {
  const [first, second] = [...parts]
    .filter(({ relations }) => !graph.attachments.has(relations))
    .sort((a, b) => a.rows - b.rows);
  return required(second && combine(graph, first, second), 'A cross product');
}
