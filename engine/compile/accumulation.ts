import type { Column, Expression } from '../plan/expression.js';
import { representationOf } from '../types/representation.js';
import { MAX_SAFE } from '../types/integer.js';
import type { Int } from '../types/value.js';
import type { Code, Operand } from './code.js';
import type { Emitter } from './emitter.js';
import { FusedLoop } from './fused-loop.js';

/** `tally` counts the rows for which its condition holds. `moments` is a count, a mean and a sum of squared distances. */
export type RegisterKind = 'tally' | 'sum' | 'minimum' | 'maximum' | 'moments';

/** A running value that is kept for each group, in doubles from `offset` of the group's state. */
export interface Register {
  readonly kind: RegisterKind;
  readonly argument: Expression;
  readonly offset: number;
}

/** A sum starts as -0, which no addition gives back, and so means that there has been no value. */
export const INITIAL_STATE: Readonly<Record<RegisterKind, readonly number[]>> = {
  tally: [0],
  sum: [-0],
  minimum: [NaN],
  maximum: [-Infinity],
  moments: [0, 0, 0],
};

export interface AccumulationTarget {
  state: Float64Array;
  groups: Int32Array;
  /** Takes an integer that a register's double cannot. */
  overflow(register: number, group: number, value: Int): void;
}

/** One loop that computes the registers' arguments and updates them all. With one group, they stay in variables. */
export function accumulationLoop(
  registers: readonly Register[],
  stride: number,
  grouped: boolean,
  columns: readonly Column[],
  target: AccumulationTarget,
): FusedLoop<void> {
  const write = (emitter: Emitter): void => {
    const { code } = emitter;
    const operands = registers.map(({ kind, argument }) =>
      kind === 'tally' ? { value: emitter.holds(argument) } : emitter.value(argument),
    );
    const state = code.hoist('state', 'target.state');
    const group = grouped ? code.define('group', `${code.input('groups', Int32Array, 'target.groups')}[i]`) : '0';
    const at = grouped ? code.define('at', `Math.imul(${group}, ${stride})`) : '';
    const cells = Array.from({ length: stride }, (_, offset) =>
      grouped ? `${state}[(${at} + ${offset}) | 0]` : inVariable(code, `${state}[${offset}]`),
    );
    registers.forEach((register, index) => {
      const operand = operands[index];
      const overflow = (value: string): string => `target.overflow(${index}, ${group}, ${value});`;
      code.block(operand.isNull ? `if (!${operand.isNull})` : '', () => {
        if (operand.wide) code.line(`if (typeof ${operand.value} === 'bigint') ${overflow(operand.value)}`);
        code.block(operand.wide ? 'else' : '', () =>
          writeUpdate(code, register, operand, cells.slice(register.offset), overflow),
        );
      });
    });
  };
  return new FusedLoop(
    registers.map((register) => register.argument),
    columns,
    { write, target: () => target, resumes: true },
  );
}

function inVariable(code: Code, cell: string): string {
  const name = code.name('cell');
  code.before(`let ${name} = ${cell};`);
  code.after(`${cell} = ${name};`);
  return name;
}

function writeUpdate(
  code: Code,
  { kind, argument }: Register,
  operand: Operand,
  cells: readonly string[],
  overflow: (value: string) => string,
): void {
  const [cell, mean, squares] = cells;
  const value = argument.type.id === 'BOOLEAN' ? `(${operand.value} | 0)` : operand.value;
  switch (kind) {
    case 'tally':
      return code.line(`if (${operand.value}) ${cell} += 1;`);
    case 'sum': {
      if (representationOf(argument.type) === 'float') return code.line(`${cell} += ${value} + 0;`);
      const total = code.define('total', `${cell} + ${value}`);
      code.line(`if (Math.abs(${total}) <= ${MAX_SAFE}) ${cell} = ${total};`);
      return code.line(`else { ${overflow(cell)} ${cell} = ${value}; }`);
    }
    case 'minimum':
      return code.line(`if (!(${value} >= ${cell}) && ${value} === ${value}) ${cell} = ${value};`);
    case 'maximum':
      return code.line(`if (${value} > ${cell} || ${value} !== ${value}) ${cell} = ${value};`);
    case 'moments': {
      const distance = code.define('distance', `${value} - ${mean}`);
      code.line(`${mean} += ${distance} / ++${cell};`);
      return code.line(`${squares} += ${distance} * (${value} - ${mean});`);
    }
  }
}
