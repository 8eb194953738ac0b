import type { ArrayKind } from '../memory/allocator.js';
import { declareSlot } from './stage.js';

/** A value in generated code. */
export interface Operand {
  /** A variable. Where the value is NULL it holds a harmless number, `false` or `null`. */
  readonly value: string;
  /** A condition; absent when the value is never NULL. */
  readonly isNull?: string;
  /** An integer that may be a `bigint`. */
  readonly wide?: boolean;
  /** For an integer: its magnitude is known to be no more than this, even where it is NULL. */
  readonly bound?: number;
}

/** Sets a loop aside when it meets what doubles cannot hold, to be run again from that row in its exact form. */
export const BAIL_OUT = '{ stopped = i; break rows; }';

/** The text of one loop over a batch's rows, with the values that it takes as data. */
export class Code {
  readonly data: unknown[] = [];
  /** What sets the loop apart from others with the same text, such as its callees, so that V8 optimizes each alone. */
  readonly traits: string[] = [];
  /** The slots of the stage that it uses. */
  readonly declarations: string[] = [];
  readonly #before: string[] = [];
  readonly #body: string[] = [];
  readonly #after: string[] = [];
  #depth = 2;
  #names = 0;
  #freeSlot: number | undefined;

  /** Without a free slot, the loop does not use the stage. */
  constructor(freeSlot: number | undefined) {
    this.#freeSlot = freeSlot;
  }

  name(prefix: string): string {
    return `${prefix}${this.#names++}`;
  }

  before(statement: string): void {
    this.#before.push(`  ${statement}`);
  }

  line(statement: string): void {
    this.#body.push('  '.repeat(this.#depth) + statement);
  }

  after(statement: string): void {
    this.#after.push(`  ${statement}`);
  }

  block(head: string, write: () => void): void {
    this.line(`${head} {`);
    this.#depth++;
    write();
    this.#depth--;
    this.line('}');
  }

  /** A variable that is set once, before the loop. */
  hoist(prefix: string, expression: string): string {
    const name = this.name(prefix);
    this.before(`const ${name} = ${expression};`);
    return name;
  }

  /** A name for a slot of the stage. */
  slot(prefix: string, kind: ArrayKind<unknown>, slot: number): string {
    const name = this.name(prefix);
    this.declarations.push(declareSlot(name, kind, slot));
    return name;
  }

  /** An array that stands for `array` in the loop, which reads an element for each row. */
  input(prefix: string, kind: ArrayKind<unknown>, array: string): string {
    if (this.#freeSlot === undefined) return this.hoist(prefix, array);
    const name = this.slot(prefix, kind, this.#freeSlot++);
    this.before(`${name}.set(${array}.subarray(0, count));`);
    return name;
  }

  /** An array that stands for `array` in the loop, which writes its first `length` elements. */
  output(prefix: string, kind: ArrayKind<unknown>, array: string, length = 'count'): string {
    if (this.#freeSlot === undefined) return this.hoist(prefix, array);
    const name = this.slot(prefix, kind, this.#freeSlot++);
    this.after(`${array}.set(${name}.subarray(0, ${length}));`);
    return name;
  }

  /** A variable that is set once for each row. */
  define(prefix: string, expression: string): string {
    const name = this.name(prefix);
    this.line(`const ${name} = ${expression};`);
    return name;
  }

  variable(prefix: string, initial: string): string {
    const name = this.name(prefix);
    this.line(`let ${name} = ${initial};`);
    return name;
  }

  /** A variable holding a value that is passed in, never written out. */
  constant(value: unknown): string {
    const slot = `data[${this.data.push(value) - 1}]`;
    if (typeof value !== 'number') return this.hoist('constant', slot);
    // This tells V8 once, outside the loop, what kind of number it is.
    return this.hoist('constant', Object.is(value, value | 0) ? `${slot} | 0` : `+${slot}`);
  }

  callee(implementation: unknown, identity: string): string {
    this.traits.push(identity);
    return this.hoist('call', `data[${this.data.push(implementation) - 1}]`);
  }

  /** A `Kernel`. */
  source(): string {
    return [
      'function (start, count, vectors, data, target) {',
      ...this.#before,
      '  let result = 0;',
      '  let stopped = -1;',
      '  rows: for (let i = start | 0, end = count | 0; i < end; i++) {',
      ...this.#body,
      '  }',
      ...this.#after,
      '  return stopped < 0 ? result : ~stopped;',
      '}',
    ].join('\n');
  }
}

/** The condition that any of the operands is NULL, if one can be. */
export function anyNull(operands: readonly Operand[]): string | undefined {
  const tests = [...new Set(operands.flatMap((operand) => operand.isNull ?? []))];
  return tests.length > 1 ? `(${tests.join(' || ')})` : tests[0];
}
