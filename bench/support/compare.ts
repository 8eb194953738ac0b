type TextRow = readonly (string | null)[];

/** Sums of doubles depend on the order in which threads add them. */
const TOLERANCE = 1e-9;

function sameCell(a: string | null, b: string | null, isFloat: boolean): boolean {
  if (a === b || !isFloat || a === null || b === null) return a === b;
  return Math.abs(Number(a) - Number(b)) <= TOLERANCE * Math.max(Math.abs(Number(a)), Math.abs(Number(b)), 1e-3);
}

/** Throws unless two answers have the same rows. Rows that tie in an ORDER BY may come in any order, so order is not compared. */
export function checkSameRows(
  name: string,
  ours: readonly TextRow[],
  theirs: readonly TextRow[],
  floats: readonly boolean[],
): void {
  if (ours.length !== theirs.length) throw new Error(`${name}: ${ours.length} rows, but the peer has ${theirs.length}`);
  const inOrder = (rows: readonly TextRow[]): TextRow[] =>
    rows
      .map((row) => ({
        row,
        key: JSON.stringify([
          row.filter((_, i) => !floats[i]),
          row.filter((_, i) => floats[i]).map((cell) => Number(cell).toPrecision(6)),
        ]),
      }))
      .sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0))
      .map(({ row }) => row);
  const expected = inOrder(theirs);
  inOrder(ours).forEach((row, i) => {
    if (
      row.length === expected[i].length &&
      row.every((cell, column) => sameCell(cell, expected[i][column], floats[column]))
    )
      return;
    throw new Error(`${name}: we have ${JSON.stringify(row)} where the peer has ${JSON.stringify(expected[i])}`);
  });
}
