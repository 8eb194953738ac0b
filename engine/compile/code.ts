/** A value in generated code. */
export interface Operand {
  /** A variable. Where the value is NULL it holds a harmless number, `false` or `null`. */
  readonly value: string;
  /** A condition; absent when the value is never NULL. */
  readonly isNull?: string;
  /** An integer that may be a `bigint`. */
  readonly wide?: boolean;
}

/** Sets a loop aside when it meets what doubles cannot hold, to be run again from that row in its exact form. */
export const BAIL_OUT = '{ stopped = i; break rows; }';

/** The text of one loop over a batch's rows, with the values that it takes as data. */
export class Code {
  readonly data: unknown[] = [];
  /** What sets the loop apart from others with the same text, such as its callees, so that V8 optimizes each alone. */
  readonly traits: string[] = [];
  readonly #before: string[] = [];
  readonly #body: string[] = [];
  readonly #after: string[] = [];
  #depth = 2;
  #names = 0;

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
    // The plus tells V8 once, outside the loop, that this is a number.
    return this.hoist('constant', typeof value === 'number' ? `+${slot}` : slot);
  }

  callee(implementation: unknown, identity: string): string {
    this.traits.push(identity);
    return this.hoist('call', `data[${this.data.push(implementation) - 1}]`);
  }

  /** A `Kernel`. */
  source(): string {
    return [
      'function (start, count, vectors, positions, data, target) {',
      ...this.#before,
      '  let result = 0;',
      '  let stopped = -1;',
      '  rows: for (let i = start; i < count; i++) {',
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
