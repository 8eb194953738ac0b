import { Scratch } from '../memory/scratch.js';
import { allOf, conjunctsOf } from '../plan/build.js';
import type { Column, Expression } from '../plan/expression.js';
import { columnsIn } from '../plan/walk-expression.js';
import { type Batch, composeRows, RowPicker } from '../vector/batch.js';
import { SEQUENCE } from '../vector/rows.js';
import { isPlainComparison } from './emitter.js';
import { FusedLoop, type LoopContext } from './fused-loop.js';
import { RowInterpreter } from './row-interpreter.js';

interface Stage {
  readonly loop: FusedLoop<void>;
  readonly selection: Scratch<Int32Array>;
  readonly picker: RowPicker;
}

/** Finds the rows of a batch for which a condition is TRUE. Each conjunct sees only the rows that passed those before. */
export class Selection {
  readonly #condition: Expression;
  readonly #layout: readonly Column[];
  readonly #context: LoopContext;
  #rowsSeen = 0;
  #interpreter: RowInterpreter | undefined;
  #stages: Stage[] | undefined;
  /** For each stage that dropped rows in the last batch, the positions that it kept among those that it saw. */
  #kept: Int32Array[] = [];
  #count = 0;

  constructor(condition: Expression, layout: readonly Column[], context: LoopContext) {
    this.#condition = condition;
    this.#layout = layout;
    this.#context = context;
  }

  filter(batch: Batch): Batch {
    this.#rowsSeen += batch.count;
    this.#kept = [];
    const result = this.#rowsSeen <= this.#context.interpretedRows ? this.#interpret(batch) : this.#runStages(batch);
    this.#count = result.count;
    return result;
  }

  /** Where the rows that `filter` last gave stood in its input. Ask at most once for each batch. */
  positions(): Int32Array {
    const last = this.#kept.pop() ?? SEQUENCE;
    for (const earlier of this.#kept.reverse()) composeRows(earlier, last, this.#count, last);
    return last;
  }

  #interpret(batch: Batch): Batch {
    const [tests] = (this.#interpreter ??= new RowInterpreter([this.#condition], this.#layout)).run(batch);
    const selection = this.#context.allocator.allocate(Int32Array, batch.count);
    let count = 0;
    for (let i = 0; i < batch.count; i++) if (tests[i] === true) selection[count++] = i;
    this.#kept.push(selection);
    return new RowPicker(this.#context.allocator).pick(batch, selection, count);
  }

  #runStages(batch: Batch): Batch {
    this.#stages ??= stagesOf(this.#condition).map((condition) => this.#stage(condition));
    for (const { loop, selection, picker } of this.#stages) {
      const count = loop.run(batch);
      if (count === batch.count) continue;
      const kept = selection.take(batch.count);
      this.#kept.push(kept);
      batch = picker.pick(batch, kept, count);
      if (count === 0) break;
    }
    return batch;
  }

  #stage(condition: Expression): Stage {
    const selection = new Scratch(Int32Array, this.#context.allocator);
    const loop = new FusedLoop([condition], this.#layout, {
      write(emitter) {
        const test = emitter.holds(condition);
        // Always stored and conditionally kept, so that there is no branch to mispredict.
        emitter.code.line(`${emitter.code.output('selection', Int32Array, 'target', 'result')}[result] = i;`);
        emitter.code.line(`result = (result + (${test} | 0)) | 0;`);
      },
      target: (_, count) => selection.take(count),
    });
    return { loop, selection, picker: new RowPicker(this.#context.allocator) };
  }
}

/** The conjuncts, with neighbouring comparisons of one column, such as the ends of a range, joined into one stage. */
function stagesOf(condition: Expression): Expression[] {
  const stages: Expression[][] = [];
  let previous: string | undefined;
  for (const conjunct of conjunctsOf(condition)) {
    const columns = isPlainComparison(conjunct) ? [...columnsIn(conjunct).keys()].join() : undefined;
    if (columns !== undefined && columns === previous) stages[stages.length - 1].push(conjunct);
    else stages.push([conjunct]);
    previous = columns;
  }
  return stages.map(allOf);
}
