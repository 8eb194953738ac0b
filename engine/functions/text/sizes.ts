// Amounts as people read them: byte sizes and bars.
import { SmewError } from '../../errors/error.js';
import { wholeToInt } from '../../types/integer.js';
import { BIGINT, DOUBLE, UBIGINT, VARCHAR } from '../../types/logical-type.js';
import type { Int } from '../../types/value.js';
import type { FunctionRecord } from '../record.js';
import { scalar, signature } from './declare.js';

const BINARY_UNITS = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];
const DECIMAL_UNITS = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'];
const DECIMAL_WORDS = ['byte', 'kilobyte', 'megabyte', 'gigabyte', 'terabyte'];

const UNIT_SIZES = new Map([
  ...DECIMAL_WORDS.flatMap((word, power) =>
    [word, `${word}s`, word[0], DECIMAL_UNITS[power].toLowerCase()].map((name) => [name, 1000 ** power] as const),
  ),
  ...BINARY_UNITS.slice(1, 5).map((name, i) => [name.toLowerCase(), 1024 ** (i + 1)] as const),
]);

/** One decimal place, rounded down. */
function formatSize(bytes: Int, step: bigint, units: readonly string[]): string {
  const sign = bytes < 0 ? '-' : '';
  let [whole, rest, power] = [BigInt(bytes < 0 ? -bytes : bytes), 0n, 0];
  for (; whole >= step && power < units.length - 1; power++) [whole, rest] = [whole / step, whole % step];
  if (power === 0) return `${sign}${whole} ${whole === 1n ? 'byte' : 'bytes'}`;
  return `${sign}${whole}.${(rest * 10n) / step} ${units[power]}`;
}

function parseSize(text: string): Int {
  const [, amount, unit = ''] = /^\s*([\d.e-]+)\s*(\S*)/i.exec(text) ?? [];
  const bytes = Math.trunc(Number(amount) * (UNIT_SIZES.get(unit.toLowerCase()) ?? NaN));
  if (bytes >= 0 && bytes < 2 ** 64) return wholeToInt(bytes);
  throw new SmewError(
    'InvalidInput',
    `"${text}" is not a size that a UBIGINT holds; write one like '1.5 GB' or '2 MiB'`,
  );
}

const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];
const MAX_BAR_WIDTH = 1000;

function bar(value: number, min: number, max: number, width = 80): string {
  if (!(width >= 1 && width <= MAX_BAR_WIDTH)) {
    throw new SmewError('OutOfRange', `The width of a bar must be from 1 to ${MAX_BAR_WIDTH}`);
  }
  const empty = [value, min, max].some(Number.isNaN) || value <= min;
  const length = empty ? 0 : value >= max ? width : (width * (value - min)) / (max - min);
  if (!Number.isFinite(length)) throw new SmewError('OutOfRange', 'The length of a bar must be finite');
  const eighths = Math.floor(length * 8);
  return ('█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7]).padEnd(width);
}

export const sizeFunctions: readonly FunctionRecord[] = [
  scalar(
    'format_bytes formatReadableSize',
    'A number of bytes in units of 1024.',
    'format_bytes(16000)',
    signature({ bytes: BIGINT }, VARCHAR, (bytes: Int) => formatSize(bytes, 1024n, BINARY_UNITS)),
  ),
  scalar(
    'formatReadableDecimalSize',
    'A number of bytes in units of 1000.',
    'formatReadableDecimalSize(16000)',
    signature({ bytes: BIGINT }, VARCHAR, (bytes: Int) => formatSize(bytes, 1000n, DECIMAL_UNITS)),
  ),
  scalar(
    'parse_formatted_bytes',
    'The number of bytes in a size with a unit.',
    "parse_formatted_bytes('1.5 KiB')",
    signature({ size: VARCHAR }, UBIGINT, parseSize),
  ),
  scalar(
    'bar',
    'A bar of block characters that shows where a value lies in a range; 80 wide by default.',
    'bar(3, 0, 10, 20)',
    signature({ value: DOUBLE, min: DOUBLE, max: DOUBLE, width: DOUBLE }, VARCHAR, bar),
    signature({ value: DOUBLE, min: DOUBLE, max: DOUBLE }, VARCHAR, bar),
  ),
];
