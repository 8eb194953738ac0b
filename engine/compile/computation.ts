import type { ArrayKind } from '../memory/allocator.js';
import { Scratch } from '../memory/scratch.js';
import type { Column, Expression } from '../plan/expression.js';
import type { LogicalType } from '../types/logical-type.js';
import { isNumberLike } from '../types/representation.js';
import type { Value } from '../types/value.js';
import type { Batch } from '../vector/batch.js';
import { vectorOf } from '../vector/build.js';
import { valueArray } from '../vector/read.js';
import { type FlatVector, type NumberArray, numberVector } from '../vector/vector.js';
import { type Emitter, orNull } from './emitter.js';
import { FusedLoop, type LoopContext } from './fused-loop.js';
import { RowInterpreter } from './row-interpreter.js';

type OutputForm = 'numbers' | 'nullableNumbers' | 'boxed';

interface Output {
  readonly values: NumberArray | Value[];
  readonly nulls: Uint8Array | undefined;
  hasNulls: boolean;
}

const INT32_TYPES: ReadonlySet<string> = new Set([
  'TINYINT',
  'SMALLINT',
  'INTEGER',
  'UTINYINT',
  'USMALLINT',
  'DATE',
  'ENUM',
]);

function arrayKindOf(type: LogicalType): ArrayKind<NumberArray> {
  return type.id === 'BOOLEAN' ? Uint8Array : INT32_TYPES.has(type.id) ? Int32Array : Float64Array;
}

/** Computes expressions into vectors, all in one loop. The vectors are valid until the next batch. */
export class Computation {
  readonly #expressions: readonly Expression[];
  readonly #layout: readonly Column[];
  readonly #context: LoopContext;
  #rowsSeen = 0;
  #interpreter: RowInterpreter | undefined;
  #loop: FusedLoop<OutputForm[]> | undefined;
  #outputs: Output[] = [];

  constructor(expressions: readonly Expression[], layout: readonly Column[], context: LoopContext) {
    this.#expressions = expressions;
    this.#layout = layout;
    this.#context = context;
  }

  run(batch: Batch): FlatVector[] {
    const expressions = this.#expressions;
    this.#rowsSeen += batch.count;
    if (this.#rowsSeen <= this.#context.interpretedRows) {
      this.#interpreter ??= new RowInterpreter(expressions, this.#layout);
      return this.#interpreter
        .run(batch)
        .map((values, i) => vectorOf(expressions[i].type, values, this.#context.allocator));
    }
    (this.#loop ??= this.#makeLoop()).run(batch);
    return this.#outputs.map(({ values, nulls, hasNulls }, i) =>
      Array.isArray(values)
        ? vectorOf(expressions[i].type, values)
        : numberVector(expressions[i].type, batch.count, values, hasNulls ? nulls : undefined),
    );
  }

  #makeLoop(): FusedLoop<OutputForm[]> {
    const { allocator } = this.#context;
    const scratch = this.#expressions.map(({ type }) => ({
      values: new Scratch(arrayKindOf(type), allocator),
      nulls: new Scratch(Uint8Array, allocator),
    }));
    return new FusedLoop(this.#expressions, this.#layout, {
      write: (emitter) => this.#expressions.map((expression, i) => writeOutput(emitter, expression, `target[${i}]`)),
      target: (forms, count) =>
        (this.#outputs = forms.map((form, i) => ({
          values: form === 'boxed' ? valueArray(count) : scratch[i].values.take(count),
          nulls: form === 'nullableNumbers' ? scratch[i].nulls.take(count) : undefined,
          hasNulls: false,
        }))),
    });
  }
}

function writeOutput(emitter: Emitter, expression: Expression, output: string): OutputForm {
  const { code } = emitter;
  const operand = emitter.value(expression);
  const kind = arrayKindOf(expression.type);
  if (!isNumberLike(expression.type) || operand.wide) {
    code.line(`${code.hoist('output', `${output}.values`)}[i] = ${orNull(operand)};`);
    return 'boxed';
  }
  code.traits.push(String(kind.BYTES_PER_ELEMENT));
  code.line(`${code.output('output', kind, `${output}.values`)}[i] = +${operand.value};`);
  if (!operand.isNull) return 'numbers';
  const seen = code.name('nullsSeen');
  code.before(`let ${seen} = 0;`);
  code.line(`${seen} |= ${code.output('outputNulls', Uint8Array, `${output}.nulls`)}[i] = +${operand.isNull};`);
  code.after(`${output}.hasNulls = ${seen} !== 0;`);
  return 'nullableNumbers';
}
