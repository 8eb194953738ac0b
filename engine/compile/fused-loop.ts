import type { Allocator } from '../memory/allocator.js';
import type { Column, Expression } from '../plan/expression.js';
import { someExpression } from '../plan/walk-expression.js';
import type { Batch } from '../vector/batch.js';
import type { Vector } from '../vector/vector.js';
import { Code } from './code.js';
import { Emitter } from './emitter.js';
import type { Inputs } from './inputs.js';
import { InputReader } from './loop-inputs.js';
import { compileStaged, STAGE_ROWS } from './stage.js';

/** What compiled operators need from the thread that runs them. */
export interface LoopContext {
  readonly allocator: Allocator;
  /** An operator interprets its expressions until it has seen more rows than this. */
  readonly interpretedRows: number;
}

/** Gives the loop's `result`, or the complement of the row at which it bailed out. */
type Kernel = (start: number, count: number, vectors: Vector[], data: unknown[], target: unknown) => number;

interface Variant<Layout> {
  readonly kernel: Kernel;
  readonly data: unknown[];
  readonly layout: Layout;
}

/** What a loop does with its expressions' values. */
export interface LoopBody<Layout> {
  /** Writes the work for row `i`, in terms of `target` and `result`. A row's effects come after all that can bail out. */
  write(emitter: Emitter): Layout;
  /** The `target` for a run over `count` rows. */
  target(layout: Layout, count: number): unknown;
  /** After bailing out, the loop goes on from that row instead of starting again. */
  readonly resumes?: boolean;
  /** It calls a user's code. */
  readonly callsOut?: boolean;
}

/**
 * One loop over the rows of a batch that computes several expressions and consumes them.
 *
 * A variant is generated for each shape of input: the kinds of array, and which can hold NULLs. Integers are doubles,
 * guarded against overflow. The first time that a guard fails, the loop changes to its exact form for good.
 */
export class FusedLoop<Layout> {
  readonly #reader: InputReader;
  readonly #body: LoopBody<Layout>;
  readonly #variants = new Map<string, Variant<Layout>>();
  /** A user's code may run a query of its own, which would overwrite the stage. */
  readonly #callsOut: boolean;
  #exact: boolean;

  constructor(expressions: readonly Expression[], columns: readonly Column[], body: LoopBody<Layout>) {
    this.#reader = new InputReader(expressions, columns);
    this.#body = body;
    // Bailing out repeats work, which must not repeat an effect.
    this.#exact = expressions.some((expression) => someExpression(expression, hasEffects));
    this.#callsOut = this.#exact || body.callsOut === true;
  }

  run(batch: Batch): number {
    const inputs = this.#reader.read(batch, !this.#callsOut && batch.count <= STAGE_ROWS);
    for (let start = 0; ;) {
      const { kernel, data, layout } = this.#variants.get(inputs.shape) ?? this.#generate(inputs);
      const result = kernel(start, batch.count, inputs.place(), data, this.#body.target(layout, batch.count));
      if (result >= 0) return result;
      this.#exact = true;
      this.#variants.clear();
      if (this.#body.resumes) start = ~result;
    }
  }

  #generate(inputs: Inputs): Variant<Layout> {
    const code = new Code(inputs.freeSlot);
    const layout = this.#body.write(new Emitter(code, inputs.loaders(code), this.#exact));
    const kernel = compileStaged<Kernel>(code.declarations, code.source(), `${inputs.shape} ${code.traits.join()}`);
    const variant = { kernel, data: code.data, layout };
    this.#variants.set(inputs.shape, variant);
    return variant;
  }
}

function hasEffects(expression: Expression): boolean {
  return expression.kind === 'call' && expression.function.local !== undefined;
}
