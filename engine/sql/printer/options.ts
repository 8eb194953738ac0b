import type { StatementOption } from '../ast/index.js';
import { KEYWORDS } from '../lexer/keywords.js';
import { expressionText } from './expression.js';
import { quoteAlias } from './quote.js';
import { commaList, type Style, words } from './style.js';

export function optionsText(options: readonly StatementOption[], style: Style): string | undefined {
  return options.length > 0 ? `(${commaList(options, optionText, style)})` : undefined;
}

/** Any keyword can name an option. */
function optionText({ name, value }: StatementOption, style: Style): string {
  return words(KEYWORDS.has(name.toLowerCase()) ? name : quoteAlias(name), value && expressionText(value, style));
}
