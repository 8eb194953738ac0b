/** Both sides of every comparison get this many threads. */
export const THREADS = 2;

export interface BenchOptions {
  /** Smaller data and fewer runs: enough to see that everything works, not for quoting. */
  readonly quick: boolean;
  /** When given, only the measurements with these names. */
  readonly only?: ReadonlySet<string>;
}

/** A headline figure: our time or size over the peer's. */
export interface Ratio {
  readonly name: string;
  readonly peer: string;
  readonly ratio: number;
  /** The most that it should be. */
  readonly target?: number;
}

/** A suite prints its own details, throws if an answer differs from the peer's, and returns its headline figures. */
export type Suite = (options: BenchOptions) => Promise<Ratio[]>;
