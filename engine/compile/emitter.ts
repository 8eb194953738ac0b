import { required } from '../errors/error.js';
import { implementScalar } from '../functions/implement.js';
import type { ScalarPrimitive } from '../functions/record.js';
import type { Call, Case, Cast, ColumnId, Constant, Expression, InList, Variadic } from '../plan/expression.js';
import { columnsIn } from '../plan/walk-expression.js';
import { keyOf } from '../types/key.js';
import type { LogicalType } from '../types/logical-type.js';
import { isNumberLike, representationOf } from '../types/representation.js';
import { anyNull, BAIL_OUT, type Code, type Operand } from './code.js';
import { boundOf, emitChecked, emitNumericCast, fitsType, formulaOf } from './emit-arithmetic.js';
import { emitComparison } from './emit-comparison.js';
import { implementCast, interpret } from './interpret.js';

/** Writes the load of a column, by its id, or of an expression that has been computed ahead of the loop. */
export type Loaders = ReadonlyMap<ColumnId | Expression, () => Operand>;

/** An IN list up to this long is a run of comparisons, and a longer one a set. */
const SHORT_LIST = 8;

/** Writes the statements that compute expressions for row `i`. */
export class Emitter {
  readonly code: Code;
  readonly #loaders: Loaders;
  /** An exact loop never bails out: it does integer arithmetic through the functions' own implementations. */
  readonly #exact: boolean;
  /** What the enclosing blocks have computed. */
  #known = new Map<ColumnId | Expression, Operand>();

  constructor(code: Code, loaders: Loaders, exact: boolean) {
    this.code = code;
    this.#loaders = loaders;
    this.#exact = exact;
  }

  value(expression: Expression): Operand {
    const key = expression.kind === 'column' ? expression.id : expression;
    let operand = this.#known.get(key);
    if (!operand) {
      operand = this.#loaders.get(key)?.() ?? this.#compute(expression);
      if (expression.kind !== 'call' || !expression.function.volatile) this.#known.set(key, operand);
    }
    return operand;
  }

  /** A JS condition that is true exactly where the SQL one is TRUE. */
  holds(condition: Expression): string {
    if ((condition.kind !== 'and' && condition.kind !== 'or') || this.#loaders.has(condition)) {
      const { value, isNull } = this.value(condition);
      const isFalseAtNull = condition.kind === 'comparison' && !this.#loaders.has(condition);
      return isNull && !isFalseAtNull ? `(${value} && !${isNull})` : value;
    }
    const isAnd = condition.kind === 'and';
    if (condition.operands.every(isPlainComparison)) {
      // Without branches, since a mispredicted one costs more than several comparisons.
      return this.code.define(
        'test',
        `(${condition.operands.map((each) => this.holds(each)).join(isAnd ? ' & ' : ' | ')}) !== 0`,
      );
    }
    const [first, ...rest] = condition.operands;
    const test = this.code.variable('test', this.holds(first));
    for (const operand of rest)
      this.block(`if (${isAnd ? '' : '!'}${test})`, () => this.code.line(`${test} = ${this.holds(operand)};`));
    return test;
  }

  block(head: string, write: () => void): void {
    const outer = this.#known;
    this.#known = new Map(outer);
    this.code.block(head, write);
    this.#known = outer;
  }

  #compute(expression: Expression): Operand {
    if (isInterpreted(expression)) return this.#interpreted(expression);
    switch (expression.kind) {
      case 'constant':
        return this.#constant(expression);
      case 'call':
        return this.#call(expression);
      case 'cast':
        return this.#cast(expression);
      case 'comparison':
        return emitComparison(
          this.code,
          expression.operator,
          expression.left.type,
          this.value(expression.left),
          this.value(expression.right),
        );
      case 'and':
      case 'or':
        return this.#logic(expression);
      case 'not': {
        const { value, isNull } = this.value(expression.operand);
        return { value: this.code.define('test', `!${value}`), isNull };
      }
      case 'isNull':
      case 'isNotNull': {
        const isNull = this.value(expression.operand).isNull ?? 'false';
        return { value: this.code.define('test', expression.kind === 'isNull' ? isNull : `!${isNull}`) };
      }
      case 'in':
        return this.#membership(expression);
      case 'case':
        return this.#case(expression);
      case 'coalesce':
        return this.#coalesce(expression);
      default:
        return required<Operand>(undefined, `The value of a ${expression.kind} in a loop`);
    }
  }

  #constant({ type, value }: Constant): Operand {
    if (value === null) return { value: this.code.hoist('constant', blankOf(type)), isNull: 'true' };
    if (typeof value === 'boolean') return { value: String(value) };
    // A coarse bound, so that queries which differ in a constant mostly share their code.
    const bound =
      typeof value === 'number'
        ? [2 ** 7, 2 ** 14, 2 ** 24, 2 ** 32].find((each) => Math.abs(value) <= each)
        : undefined;
    return { value: this.code.constant(value), wide: typeof value === 'bigint', bound };
  }

  #call(call: Call): Operand {
    const { name, overload, primitive, strict } = call.function;
    const operands = call.arguments.map((argument) => this.value(argument));
    const invoke = (): string => {
      const callee = this.code.callee(implementScalar(call.function), `${name}#${overload}`);
      return `${callee}(${operands.map((each) => (strict ? each.value : orNull(each))).join(', ')})`;
    };
    const isFloat = representationOf(call.type) === 'float';
    const inLine =
      primitive &&
      (isFloat || !this.#exact) &&
      call.arguments.every(({ type }, i) => isNumberLike(type) && !operands[i].wide);
    const formula = inLine && formulaOf(primitive as ScalarPrimitive, call.type, operands);
    if (!formula) return this.#result(call.type, invoke(), strict ? anyNull(operands) : undefined);

    if (primitive === 'divide' || primitive === 'integerDivide' || primitive === 'remainder') {
      const divisor = call.arguments[1];
      if (divisor.kind !== 'constant' || divisor.value === 0 || divisor.value === -1)
        return this.#quotient(call.type, formula, invoke(), operands);
    }
    if (isFloat) return { value: this.code.define('number', formula), isNull: anyNull(operands) };
    return emitChecked(this.code, formula, call.type, operands, boundOf(primitive as ScalarPrimitive, operands));
  }

  /** Leaves to the implementation a divisor of zero, and one of -1, with which the least integer overflows. */
  #quotient(type: LogicalType, formula: string, invocation: string, operands: readonly Operand[]): Operand {
    const result = this.#result(
      type,
      `${operands[1].value} === 0 || ${operands[1].value} === -1 ? ${invocation} : ${formula}`,
      anyNull(operands),
    );
    if (representationOf(type) === 'integer') this.code.line(`if (!(${fitsType(result.value, type)})) ${BAIL_OUT}`);
    return result;
  }

  #cast(cast: Cast): Operand {
    const from = cast.operand.type;
    const operand = this.value(cast.operand);
    const inLine = emitNumericCast(this.code, operand, from, cast.type, !this.#exact);
    if (inLine) return inLine;
    const callee = this.code.callee(implementCast(cast), `cast ${from.id} ${cast.type.id}`);
    return this.#result(cast.type, `${callee}(${operand.value})`, operand.isNull);
  }

  #interpreted(expression: Expression): Operand {
    const columns = [...columnsIn(expression).values()];
    const row = columns.map((column) => orNull(this.value(column)));
    return this.#result(
      expression.type,
      `${this.code.callee(interpret(expression, columns), 'interpreted')}([${row.join(', ')}])`,
    );
  }

  /** Takes the result of a call, which may be NULL, unless `skip` holds and makes it NULL anyway. */
  #result(type: LogicalType, invocation: string, skip?: string): Operand {
    const { code } = this;
    const isInteger = representationOf(type) === 'integer';
    const value = code.variable('value', blankOf(type));
    const isNull = code.variable('isNull', 'true');
    code.block(skip ? `if (!${skip})` : '', () => {
      const returned = code.define('returned', invocation);
      code.block(`if (${returned} !== null)`, () => {
        if (isInteger && !this.#exact) code.line(`if (typeof ${returned} !== 'number') ${BAIL_OUT}`);
        code.line(`${value} = ${returned};`);
        code.line(`${isNull} = false;`);
      });
    });
    return { value, isNull, wide: isInteger && this.#exact };
  }

  #logic(expression: Variadic): Operand {
    const { code } = this;
    const decisive = expression.kind === 'or';
    const value = code.variable('test', String(!decisive));
    const sawNull = code.variable('sawNull', 'false');
    let nullable = false;
    for (const each of expression.operands) {
      this.block(`if (${value} !== ${decisive})`, () => {
        const operand = this.value(each);
        nullable ||= operand.isNull !== undefined;
        code.line(
          `${operand.isNull ? `if (${operand.isNull}) ${sawNull} = true; else ` : ''}${value} = ${operand.value};`,
        );
      });
    }
    return { value, isNull: nullable ? code.define('isNull', `${sawNull} && ${value} !== ${decisive}`) : undefined };
  }

  #membership(expression: InList): Operand {
    const { type } = expression.operand;
    const values = expression.list.map((item) => (item as Constant).value);
    const { value, isNull } = this.value(expression.operand);
    const representation = representationOf(type);
    const isOwnKey = representation === 'integer' || representation === 'string';
    let test: string;
    if (isOwnKey && values.length > 0 && values.length <= SHORT_LIST) {
      test = `(${values.map((item) => `+(${value} === ${this.code.constant(item)})`).join(' | ')}) !== 0`;
    } else {
      const key = keyOf(type);
      const set = this.code.constant(new Set(isOwnKey ? values : values.map((item) => key(item))));
      test = `${set}.has(${isOwnKey ? value : `${this.code.callee(key, `key ${type.id}`)}(${value})`})`;
    }
    return { value: this.code.define('test', isNull ? `!${isNull} && ${test}` : test), isNull };
  }

  #case(expression: Case): Operand {
    return this.#choice(expression.type, (choose) => {
      for (const { when, result } of expression.branches)
        this.block(`if (${this.holds(when)})`, () => choose(this.value(result)));
      choose(this.value(expression.otherwise));
    });
  }

  #coalesce({ type, operands }: Variadic): Operand {
    return this.#choice(type, (choose) => {
      for (const each of operands.slice(0, -1)) {
        const operand = this.value(each);
        this.block(`if (!${operand.isNull ?? false})`, () => choose({ ...operand, isNull: undefined }));
      }
      choose(this.value(operands[operands.length - 1]));
    });
  }

  /** A block that ends as soon as one of its paths chooses a value. */
  #choice(type: LogicalType, write: (choose: (operand: Operand) => void) => void): Operand {
    const { code } = this;
    const value = code.variable('value', blankOf(type));
    const isNull = code.variable('isNull', 'false');
    const label = code.name('choice');
    const chosen: Operand[] = [];
    this.block(`${label}:`, () =>
      write((operand) => {
        chosen.push(operand);
        code.line(`${value} = ${operand.value};`);
        if (operand.isNull) code.line(`${isNull} = ${operand.isNull};`);
        code.line(`break ${label};`);
      }),
    );
    return {
      value,
      isNull: chosen.some((each) => each.isNull) ? isNull : undefined,
      wide: chosen.some((each) => each.wide),
      bound: Math.max(...chosen.map((each) => each.bound ?? Infinity)),
    };
  }
}

/** The operand as a `Value`. */
export function orNull({ value, isNull }: Operand): string {
  return isNull ? `(${isNull} ? null : ${value})` : value;
}

function blankOf(type: LogicalType): string {
  return type.id === 'BOOLEAN' ? 'false' : isNumberLike(type) ? '0' : 'null';
}

/** A comparison of numbers that are at hand: it costs next to nothing and cannot fail. */
export function isPlainComparison(expression: Expression): boolean {
  if (expression.kind !== 'comparison' || !isNumberLike(expression.left.type)) return false;
  return [expression.left, expression.right].every(({ kind }) => kind === 'column' || kind === 'constant');
}

/** Whether loops leave the expression to the interpreter, which reads its columns itself. */
export function isInterpreted(expression: Expression): boolean {
  if (expression.kind === 'call') return expression.arguments.some((each) => each.kind === 'lambda');
  if (expression.kind === 'in') return expression.list.some((item) => item.kind !== 'constant' || item.value === null);
  return expression.kind === 'try';
}
