// `format`, with Python's {} fields, and `printf`, with C's % fields.
import { SmewError } from '../../errors/error.js';
import { DOUBLE, type LogicalType, VARCHAR } from '../../types/logical-type.js';
import { isIntegerType } from '../../types/representation.js';
import { isFloatType } from '../../types/traits.js';
import type { Int, Value } from '../../types/value.js';
import { ANY, type FunctionRecord, type ScalarSignature } from '../record.js';
import { rememberLast } from '../remember.js';
import { scalar } from './declare.js';
import { type Field, formatField, type Operand } from './field.js';

/** Literal text, or a field that takes its values from the arguments. */
type Piece = string | ((operands: readonly Operand[]) => string);
type Getter<Result> = (operands: readonly Operand[]) => Result;

function invalid(template: string, reason: string): SmewError {
  return new SmewError('InvalidInput', `Cannot apply the format "${template}": ${reason}`);
}

/** Hands out a template's arguments, either all in turn or all by number. */
class ArgumentOrder {
  #next = 0;
  #numbered = false;
  readonly #template: string;

  constructor(template: string) {
    this.#template = template;
  }

  operand(number: number | undefined): Getter<Operand> {
    this.#numbered ||= number !== undefined;
    const index = number ?? this.#next++;
    if (this.#numbered && this.#next > 0) throw invalid(this.#template, 'number either all of its fields or none');
    return (operands) => {
      if (index >= 0 && index < operands.length) return operands[index];
      throw invalid(this.#template, `it needs more than the ${operands.length} values given`);
    };
  }

  /** A width or precision that an argument gives. */
  count(number: number | undefined): Getter<number> {
    const operandOf = this.operand(number);
    return (operands) => {
      const { kind, value } = operandOf(operands);
      if (kind !== 'integer') throw invalid(this.#template, 'a width or precision must be an integer');
      return Number(value);
    };
  }
}

const BRACE_TOKEN = /\{\{|\}\}|\{(\d*)(?::((?:[^{}]|\{\d*\})*))?\}|[{}]|[^{}]+/g;
const BRACE_FIELD =
  /^(?:(.)?([<>^=]))?(?:([-+ ])|([,_'])|t(.))?(#)?(0)?(\d+|\{\d*\})?([,_'])?(?:\.(\d+|\{\d*\}))?([a-zA-Z]?)$/su;

function optionalNumber(digits: string | undefined, first = 0): number | undefined {
  return digits ? Number(digits) - first : undefined;
}

function braceField(template: string, order: ArgumentOrder, index: string, specification: string): Piece {
  const operandOf = order.operand(optionalNumber(index));
  const match = BRACE_FIELD.exec(specification);
  if (!match) throw invalid(template, `"${specification}" does not describe a field`);
  const [, fill = ' ', align = '', sign = '', before, custom, alternate, zero, width, after, precision, style] = match;
  const [widthOf, precisionOf] = [width, precision].map((text): Getter<number | undefined> =>
    text?.startsWith('{') ? order.count(optionalNumber(text.slice(1, -1))) : () => optionalNumber(text),
  );
  const thousands = before ?? custom ?? after ?? '';
  return (operands) => {
    const operand = operandOf(operands);
    const field: Field = {
      fill: zero ? '0' : fill,
      align: zero ? '=' : align,
      plus: sign === '-' ? '' : sign,
      alternate: alternate !== undefined,
      width: widthOf(operands) ?? 0,
      thousands,
      precision: precisionOf(operands),
      style,
    };
    if (field.width < 0 || (field.precision ?? 0) < 0) throw invalid(template, 'a width or precision is negative');
    if (operand.kind === 'string' && (sign || alternate || field.align === '=')) {
      throw invalid(template, `"${specification}" applies only to a number`);
    }
    if (operand.kind === 'integer' && precision) throw invalid(template, 'an integer takes no precision');
    return formatField(operand, field);
  };
}

function parseBraces(template: string): Piece[] {
  const order = new ArgumentOrder(template);
  return Array.from(template.matchAll(BRACE_TOKEN), ([token, index, specification = '']) => {
    if (index !== undefined) return braceField(template, order, index, specification);
    if (token === '{' || token === '}') throw invalid(template, `write ${token}${token} for a literal ${token}`);
    return token === '{{' || token === '}}' ? token[0] : token;
  });
}

const PERCENT_TOKEN = /%%|%(?:(\d+)\$)?([-+ #0,_']*)(\d+|\*)?(?:\.(\d+|\*|))?(?:hh|ll|[hljztL])?(.?)|[^%]+/gs;

/** C shows a negative integer in these styles by its two's complement. */
function asUnsigned(operand: Operand, style: string): Operand {
  if (operand.kind !== 'integer' || operand.value >= 0 || !/[uxXob]/.test(style)) return operand;
  const value: Int = BigInt(operand.value);
  return { kind: 'integer', value: BigInt.asUintN(value < -(2n ** 63n) ? 128 : 64, value) };
}

function percentField(template: string, order: ArgumentOrder, match: RegExpMatchArray): Piece {
  const [, index, flags, width, precision, style] = match;
  if (style === '') throw invalid(template, 'it ends within a field; write %% for a percent sign');
  const [widthOf, precisionOf] = [width, precision].map((text): Getter<number | undefined> =>
    text === '*' ? order.count(undefined) : () => optionalNumber(text),
  );
  const operandOf = order.operand(optionalNumber(index, 1));
  const thousands = /[,_']/.exec(flags)?.[0];
  return (operands) => {
    const operand = asUnsigned(operandOf(operands), style);
    const size = widthOf(operands) ?? 0;
    const digits = precisionOf(operands);
    const left = flags.includes('-') || size < 0;
    const zero = flags.includes('0') && !left && operand.kind !== 'string';
    // A point with no digits after it asks for points between an integer's thousands.
    const bare = precision === '';
    return formatField(operand, {
      fill: zero ? '0' : ' ',
      align: left ? '<' : zero ? '=' : '>',
      plus: flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '',
      alternate: flags.includes('#') && (operand.kind !== 'integer' || operand.value !== 0),
      width: Math.abs(size),
      thousands: thousands ?? (bare && operand.kind === 'integer' ? '.' : ''),
      precision: bare ? 0 : digits !== undefined && digits < 0 ? undefined : digits,
      style: style === 'i' || style === 'u' ? 'd' : style,
    });
  };
}

function parsePercents(template: string): Piece[] {
  const order = new ArgumentOrder(template);
  return Array.from(template.matchAll(PERCENT_TOKEN), (match) =>
    match[0] === '%%' ? '%' : match[0].startsWith('%') ? percentField(template, order, match) : match[0],
  );
}

function kindOf(type: LogicalType): Operand['kind'] {
  if (isIntegerType(type)) return 'integer';
  if (isFloatType(type) || type.id === 'DECIMAL') return 'float';
  return type.id === 'BOOLEAN' ? 'boolean' : 'string';
}

function templateSignature(parse: (template: string) => Piece[]): ScalarSignature {
  const castTo: Partial<Record<Operand['kind'], LogicalType>> = { float: DOUBLE, string: VARCHAR };
  return {
    parameters: { format: VARCHAR },
    rest: ANY,
    returns: VARCHAR,
    bind: ({ types }) => ({ types: types.map((type) => castTo[kindOf(type)] ?? type) }),
    prepare: ({ types }) => {
      const kinds = types.slice(1).map(kindOf);
      const piecesOf = rememberLast(parse);
      return (template: string, ...values: Value[]) => {
        const operands = values.map((value, i) => ({ kind: kinds[i], value }) as Operand);
        let text = '';
        for (const piece of piecesOf(template)) text += typeof piece === 'string' ? piece : piece(operands);
        return text;
      };
    },
  };
}

export const templateFunctions: readonly FunctionRecord[] = [
  scalar(
    'format',
    'The template with each {} field replaced by a value.',
    "format('{} weighs {:.1f} kg', 'smew', 0.65)",
    templateSignature(parseBraces),
  ),
  scalar(
    'printf',
    'The template with each % field replaced by a value, as in C.',
    "printf('%s weighs %.1f kg', 'smew', 0.65)",
    templateSignature(parsePercents),
  ),
];
