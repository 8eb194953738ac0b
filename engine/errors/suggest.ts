/** The candidates that most resemble a misspelt `name`, best first. */
export function nearestNames(name: string, candidates: Iterable<string>, limit = 3): string[] {
  const wanted = name.toLowerCase().slice(0, 100);
  const scored = [...new Set(candidates)].map((candidate) => {
    const other = candidate.toLowerCase().slice(0, 100);
    const distance = editDistance(wanted, other) / Math.max(wanted.length, other.length, 1);
    return { candidate, score: other.includes(wanted) || wanted.includes(other) ? distance * 0.6 : distance };
  });
  return scored
    .filter(({ score }) => score <= 0.6)
    .sort((a, b) => a.score - b.score)
    .slice(0, limit)
    .map(({ candidate }) => candidate);
}

/** A line to append to an error's reason, or nothing when no candidate is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const nearest = nearestNames(name, candidates);
  return nearest.length === 0 ? '' : `\nDid you mean ${nearest.map((each) => `"${each}"`).join(', ')}?`;
}

/** Insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      current[j] = Math.min(previous[j] + 1, current[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) current[j] = Math.min(current[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, current];
  }
  return previous[b.length];
}
