import type { Call, Expression, Lambda } from '../ast/index.js';
import { lambdaParameters } from '../ast/index.js';
import { PATTERN_OPERATORS, Precedence } from '../operators.js';
import { expressionList, expressionText, operandText, restrictedText, testedText } from './expression.js';
import { quoteName, quoteString } from './quote.js';
import { commaList, type Style, words } from './style.js';

/** The syntax that a call is sugar for, or nothing when its arguments do not have the shape that the parser gives. */
export function sugarText(node: Call, style: Style): string | undefined {
  const { name, args } = node;
  if (node.syntax === 'interval') return intervalText(node, style);
  switch (name) {
    case 'list_value':
      return `${node.syntax === 'array' ? 'ARRAY' : ''}[${expressionList(args, style)}]`;
    case 'struct_pack':
      return args.length > 0 && args.every(({ alias }) => alias !== undefined)
        ? `{${commaList(args, fieldText, style)}}`
        : undefined;
    case 'row':
      return `${args.length > 1 ? '' : 'ROW'}(${expressionList(args, style)})`;
    case 'map':
      return mapText(args, style);
    case 'list_apply':
      return comprehensionText(node, style);
    case 'date_part':
      return args[0].kind === 'string'
        ? `EXTRACT(${quoteString(args[0].value)} FROM ${expressionText(args[1], style)})`
        : undefined;
    case 'timezone':
      return `${operandText(args[1], Precedence.timeZone, style)} AT TIME ZONE ${operandText(args[0], Precedence.collate, style)}`;
    case 'position':
      return `POSITION(${restrictedText(args[1], style)} IN ${restrictedText(args[0], style)})`;
    case 'overlay':
      return `OVERLAY(${args.map((each, index) => ['', ' PLACING ', ' FROM ', ' FOR '][index] + expressionText(each, style)).join('')})`;
    case 'substring':
    case 'trim':
      return `${name.toUpperCase()}(${expressionList(args, style)})`;
    case 'ltrim':
    case 'rtrim':
      return `TRIM(${name === 'ltrim' ? 'LEADING' : 'TRAILING'} FROM ${expressionList(args, style)})`;
    default: {
      const pattern = PATTERN_OPERATORS.find(({ escaped }) => escaped === name);
      if (!pattern) return undefined;
      const [operand, text, escape] = args.map((each) => testedText(each, style));
      return `${operand} ${pattern.words} ${text} ESCAPE ${escape}`;
    }
  }
}

function fieldText(field: Expression, style: Style): string {
  return `${quoteString(field.alias ?? '')}: ${expressionText(field, style)}`;
}

function mapText([keys, values]: readonly Expression[], style: Style): string | undefined {
  if (!isCallOf('list_value', keys) || !isCallOf('list_value', values) || keys.args.length !== values.args.length)
    return undefined;
  const entries = keys.args.map(
    (key, index) => `${expressionText(key, style)}: ${expressionText(values.args[index], style)}`,
  );
  return `MAP {${entries.join(', ')}}`;
}

function intervalText(node: Call, style: Style): string | undefined {
  const count = intervalCount(node);
  if (!count) return undefined;
  const text = expressionText(count, style);
  const isLiteral = count.kind === 'string' || (count.kind === 'number' && /^\d+$/.test(text));
  return `INTERVAL ${isLiteral ? text : `(${text})`} ${node.name.slice('to_'.length).toUpperCase()}`;
}

/** The `n` of `to_seconds(CAST(n AS DOUBLE))` or `to_days(CAST(trunc(CAST(n AS DOUBLE)) AS INTEGER))`. */
export function intervalCount({ args: [argument] }: Call): Expression | undefined {
  if (argument.kind !== 'cast' || argument.type.kind !== 'named') return undefined;
  if (argument.type.name === 'DOUBLE') return argument.operand;
  return isCallOf('trunc', argument.operand) ? intervalCount(argument.operand) : undefined;
}

function comprehensionText(node: Call, style: Style): string | undefined {
  const [input] = node.args;
  const pairs = isCallOf('list_filter', input) && input.syntax ? input.args[0] : undefined;
  const [list, lambda] = isCallOf('list_apply', pairs) ? pairs.args : node.args;
  if (lambda?.kind !== 'lambda') return undefined;
  if (!pairs) return forText(lambda.body, lambda, list, undefined, style);
  return isCallOf('struct_pack', lambda.body)
    ? forText(lambda.body.args[1], lambda, list, lambda.body.args[0], style)
    : undefined;
}

function forText(
  result: Expression,
  lambda: Lambda,
  list: Expression,
  condition: Expression | undefined,
  style: Style,
): string | undefined {
  const names = lambdaParameters(lambda)?.map(quoteName).join(', ');
  if (!names) return undefined;
  const source = `${expressionText(result, style)} FOR ${names} IN ${expressionText(list, style)}`;
  return `[${words(source, condition && `IF ${expressionText(condition, style)}`)}]`;
}

function isCallOf(name: string, node: Expression | undefined): node is Call {
  return node?.kind === 'call' && node.name === name;
}
