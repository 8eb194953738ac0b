/** What `%config` sets. The names are JupySQL's, where it has one. A limit of 0 is no limit. */
export const SETTINGS = {
  displaylimit: { initial: 20, description: 'The most rows that a table shows' },
  columnlimit: { initial: 50, description: 'The most columns that a table shows' },
  textlimit: { initial: 200, description: 'The most characters that a table shows of one value' },
  outputlimit: { initial: 500_000, description: "The most characters of a cell's console output" },
  feedback: { initial: 1, description: 'Whether a statement says how many rows it changed: 1 or 0' },
} as const;

export type Settings = Record<keyof typeof SETTINGS, number>;

export function initialSettings(): Settings {
  return Object.fromEntries(Object.entries(SETTINGS).map(([name, { initial }]) => [name, initial])) as Settings;
}
