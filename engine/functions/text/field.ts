// One value in one field of a `format` or `printf` template.
import { SmewError } from '../../errors/error.js';
import type { Int } from '../../types/value.js';
import { codePointLength, substring } from './code-points.js';
import { checkLength } from './declare.js';
import { fixedDigits, type Scientific, significantDigits } from './float-digits.js';

export type Operand =
  | { readonly kind: 'integer'; readonly value: Int }
  | { readonly kind: 'float'; readonly value: number }
  | { readonly kind: 'boolean'; readonly value: boolean }
  | { readonly kind: 'string'; readonly value: string };

export interface Field {
  readonly fill: string;
  /** `<`, `>`, `^`, or `=` to fill between the sign and the digits; empty for the value's default. */
  readonly align: string;
  /** What stands before a number that is not negative. */
  readonly plus: string;
  readonly alternate: boolean;
  readonly width: number;
  readonly thousands: string;
  readonly precision: number | undefined;
  /** The letter that says how to show the value, or empty. */
  readonly style: string;
}

const MAX_PRECISION = 10_000;
const RADIXES: Readonly<Record<string, number>> = { '': 10, d: 10, n: 10, x: 16, X: 16, o: 8, b: 2, B: 2 };

function wrongStyle({ style }: Field, { kind }: Operand): SmewError {
  return new SmewError(
    'InvalidInput',
    `The format type "${style}" does not apply to a value of type ${kind}; add a cast`,
  );
}

function pad(prefix: string, body: string, { fill, align, width }: Field, defaultAlign: string): string {
  const missing = width === 0 ? 0 : width - prefix.length - codePointLength(body);
  if (missing <= 0) return prefix + body;
  checkLength(width * fill.length);
  const side = align || defaultAlign;
  if (side === '=') return prefix + fill.repeat(missing) + body;
  const before = side === '>' ? missing : side === '^' ? missing >> 1 : 0;
  return fill.repeat(before) + prefix + body + fill.repeat(missing - before);
}

function group(digits: string, separator: string): string {
  return separator === '' ? digits : digits.replace(/\B(?=(?:\d{3})+$)/g, () => separator);
}

function formatInteger(value: Int, field: Field): string {
  const { style, thousands, alternate, precision = 0 } = field;
  const radix = thousands === '' ? RADIXES[style] : 10;
  const digits = group((value < 0 ? -value : value).toString(radix), thousands).padStart(precision, '0');
  const marker = !alternate || radix === 10 ? '' : radix !== 8 ? `0${style}` : digits[0] === '0' ? '' : '0';
  return pad((value < 0 ? '-' : field.plus) + marker, style === 'X' ? digits.toUpperCase() : digits, field, '>');
}

function exponential({ digits, exponent }: Scientific): string {
  const power = (exponent < 0 ? '-' : '+') + String(Math.abs(exponent)).padStart(2, '0');
  return `${digits[0]}${digits.length > 1 ? '.' : ''}${digits.slice(1)}e${power}`;
}

function positional({ digits, exponent }: Scientific): string {
  if (exponent < 0) return `0.${'0'.repeat(-exponent - 1)}${digits}`;
  const fraction = digits.slice(exponent + 1);
  return digits.slice(0, exponent + 1).padEnd(exponent + 1, '0') + (fraction && `.${fraction}`);
}

/** The styles `g` and none: positional for moderate sizes, and exponential beyond. */
function general(size: number, { style, precision, alternate }: Field): string {
  const count = style === '' && precision === undefined ? undefined : Math.max(precision ?? 6, 1);
  const number = significantDigits(size, count);
  const keepsZeros = alternate || style === '';
  const shown = keepsZeros ? number : { ...number, digits: number.digits.replace(/(?<=.)0+$/, '') };
  if (number.exponent < -4 || number.exponent >= (count ?? 16)) return exponential(shown);
  const text = positional(shown);
  return style === '' && !text.includes('.') ? `${text}.0` : text;
}

function floatDigits(size: number, field: Field): string {
  if (!Number.isFinite(size)) return Number.isNaN(size) ? 'nan' : 'inf';
  const style = field.style.toLowerCase();
  if (style === 'e') return exponential(significantDigits(size, (field.precision ?? 6) + 1));
  const digits = style === 'f' ? fixedDigits(size, field.precision ?? 6) : general(size, field);
  if (field.thousands === '' && !field.alternate) return digits;
  const [whole, fraction] = digits.split('.');
  const point = field.thousands === '.' ? ',' : '.';
  return group(whole, field.thousands) + (fraction === undefined && !field.alternate ? '' : point + (fraction ?? ''));
}

function formatFloat(value: number, field: Field): string {
  const digits = floatDigits(Math.abs(value), field);
  const sign = value < 0 || Object.is(value, -0) ? '-' : field.plus;
  return pad(sign, /[EFG]/.test(field.style) ? digits.toUpperCase() : digits, field, '>');
}

function formatText(text: string, field: Field): string {
  return pad('', field.precision === undefined ? text : substring(text, 1, field.precision), field, '<');
}

function formatCharacter(code: Int, field: Field): string {
  if (code < 0 || code > 127) throw new SmewError('InvalidInput', 'The format type "c" takes an ASCII code; use chr');
  return pad('', String.fromCharCode(Number(code)), field, '<');
}

export function formatField(operand: Operand, field: Field): string {
  const { style } = field;
  if (operand.kind !== 'string' && (field.precision ?? 0) > MAX_PRECISION) {
    throw new SmewError('InvalidInput', `A number can be shown with at most ${MAX_PRECISION} digits`);
  }
  switch (operand.kind) {
    case 'string':
      if (style !== '' && style !== 's') throw wrongStyle(field, operand);
      return formatText(operand.value, field);
    case 'float':
      if (!/^[efgEFG]?$/.test(style)) throw wrongStyle(field, operand);
      return formatFloat(operand.value, field);
    case 'boolean':
      if (style === '' || style === 's') return formatText(String(operand.value), field);
      return formatField({ kind: 'integer', value: Number(operand.value) }, field);
    case 'integer':
      if (style === 'c') return formatCharacter(operand.value, field);
      if (!(style in RADIXES)) throw wrongStyle(field, operand);
      return formatInteger(operand.value, field);
  }
}
