import { SmewError } from '../../errors/error.js';

/** The deepest nesting that is accepted, so that no recursive stage after the parser can run out of stack. */
export const MAXIMUM_DEPTH = 1000;

/** The most copies of one expression that nested forms of `CASE x WHEN` may stand for. */
const MAXIMUM_COPIES = 10_000;

/**
 * The levels that one step of each kind counts for, in proportion to the stack that it takes here and in later stages.
 * The brackets of a call, a list or a group count on top of the expression inside them.
 */
export const Levels = { expression: 1, brackets: 1, join: 2, query: 4 } as const;

/**
 * Bounds the height of the tree being built. A tree grows downwards by recursion, and upwards when a loop makes what it
 * has parsed the left operand of a new node, as in `a + b + c`; both count.
 */
export class Nesting {
  private readonly limit: number;
  private readonly currentOffset: () => number;
  private depth = 0;
  /** The depth of the deepest node under the one being parsed. */
  private reach = 0;
  /** How often the most repeated of the expressions parsed so far stands in the tree. */
  private copies = 1;

  constructor(limit: number, currentOffset: () => number) {
    this.limit = limit;
    this.currentOffset = currentOffset;
  }

  /** Starts a node. The result is for the matching `leave`. */
  enter(levels: number): number {
    const outerReach = this.reach;
    this.depth += levels;
    this.reach = this.depth;
    this.check();
    return outerReach;
  }

  /** Puts all that was parsed since the last open `enter` under a new node. */
  wrap(levels: number): void {
    this.reach += levels;
    this.check();
  }

  leave(levels: number, outerReach: number): void {
    this.depth -= levels;
    this.reach = Math.max(this.reach, outerReach);
  }

  /** Parses an expression that will stand in the tree several times. `repeat` is to be told how many. */
  repeated<Node>(parse: () => Node): { node: Node; repeat: (times: number) => void } {
    const outer = this.copies;
    this.copies = 1;
    const node = parse();
    const inner = this.copies;
    this.copies = outer;
    const repeat = (times: number): void => {
      this.copies = Math.max(this.copies, inner * times);
      if (inner === 1 || inner * times <= MAXIMUM_COPIES) return;
      const reason = 'too many CASE expressions are nested in the value of another; compute the value in a subquery';
      throw new SmewError('Parser', reason, { offset: this.currentOffset() });
    };
    return { node, repeat };
  }

  private check(): void {
    if (this.reach <= this.limit) return;
    const reason = `the SQL is nested more than ${this.limit} levels deep; split it into smaller steps`;
    throw new SmewError('Parser', reason, { offset: this.currentOffset() });
  }
}
