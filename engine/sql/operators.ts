import type { ComparisonOperator } from './ast/index.js';

/** How tightly each kind of operator binds, loosest first. The parser and the printer share it. */
export const Precedence = {
  lowest: 0,
  arrow: 1,
  or: 2,
  and: 3,
  not: 4,
  is: 5,
  comparison: 6,
  /** LIKE, IN and BETWEEN. */
  pattern: 7,
  /** Any symbol without a level of its own, such as `||`. */
  symbol: 8,
  additive: 9,
  multiplicative: 10,
  power: 11,
  timeZone: 12,
  collate: 13,
  sign: 14,
  cast: 15,
  primary: 16,
} as const;

/** The keywords that can follow an operand, as or at the start of an operator. */
export const WORD_PRECEDENCES: Readonly<Record<string, number>> = {
  or: Precedence.or,
  and: Precedence.and,
  is: Precedence.is,
  isnull: Precedence.is,
  notnull: Precedence.is,
  not: Precedence.pattern,
  between: Precedence.pattern,
  in: Precedence.pattern,
  like: Precedence.pattern,
  ilike: Precedence.pattern,
  glob: Precedence.pattern,
  similar: Precedence.pattern,
  operator: Precedence.symbol,
  at: Precedence.timeZone,
  collate: Precedence.collate,
};

export const COMPARISONS: Readonly<Record<string, ComparisonOperator | undefined>> = {
  '=': '=',
  '==': '=',
  '<>': '<>',
  '!=': '<>',
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
};

export const OPPOSITE_COMPARISON: Readonly<Record<ComparisonOperator, ComparisonOperator>> = {
  '=': '<>',
  '<>': '=',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  'IS DISTINCT FROM': 'IS NOT DISTINCT FROM',
  'IS NOT DISTINCT FROM': 'IS DISTINCT FROM',
};

/** The function behind postfix `!`. */
export const FACTORIAL = '!__postfix';

/** The words that match a pattern, with the function behind each, without and with ESCAPE. */
export const PATTERN_OPERATORS: readonly { words: string; plain: string; escaped?: string }[] = [
  { words: 'LIKE', plain: '~~', escaped: 'like_escape' },
  { words: 'NOT LIKE', plain: '!~~', escaped: 'not_like_escape' },
  { words: 'ILIKE', plain: '~~*', escaped: 'ilike_escape' },
  { words: 'NOT ILIKE', plain: '!~~*', escaped: 'not_ilike_escape' },
  { words: 'GLOB', plain: '~~~' },
];

/**
 * The precedence of an infix symbol towards the operand on its left. As in DuckDB, `->>` takes in everything on its
 * left but binds like any other symbol on its right: `j->'a'->>'b' = 'c'` is `((j->'a')->>'b') = 'c'`.
 */
export function symbolPrecedence(symbol: string): number {
  switch (symbol) {
    case '->':
    case '->>':
      return Precedence.arrow;
    case '+':
    case '-':
      return Precedence.additive;
    case '*':
    case '/':
    case '//':
    case '%':
      return Precedence.multiplicative;
    case '^':
    case '**':
      return Precedence.power;
    case '::':
      return Precedence.cast;
    default:
      return COMPARISONS[symbol] ? Precedence.comparison : Precedence.symbol;
  }
}
