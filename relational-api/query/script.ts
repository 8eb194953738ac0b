import { SmewError } from '../../engine/errors/error.js';
import { describeKind } from '../../engine/host/value-kind.js';
import type * as ast from '../../engine/sql/ast/index.js';
import { type ParseOptions, parseStatements } from '../../engine/sql/parse.js';
import { applyBindings, type Bindings, checkBindings } from './bindings.js';
import { isTemplateStrings, Template } from './template.js';
import { parsed } from './type-syntax.js';

/** Statements with their values in place, and the text that their offsets refer to. */
export interface Script {
  readonly sql: string;
  readonly statements: readonly ast.Statement[];
  /** Whether there may be JS values among the statements' nodes. */
  readonly hasValues: boolean;
}

/** Reads the arguments of a call that takes a template, or else SQL text and its bindings. */
export function scriptOf(
  source: string | TemplateStringsArray,
  rest: readonly unknown[],
  options?: ParseOptions,
): Script {
  if (isTemplateStrings(source)) {
    const template = new Template(source, rest);
    const { sql, statements } = bindScript(template.text, parseScript(template.text, options));
    return { sql, statements: template.fill(statements, false), hasValues: true };
  }
  if (rest.length > 1) throw new SmewError('InvalidInput', 'Give the parameters together, in one array or object');
  return bindScript(source, parseScript(source, options), rest[0] as Bindings | undefined);
}

export function parseScript(sql: string, options?: ParseOptions): ast.ParsedStatement[] {
  if (typeof sql === 'string') return parsed(sql, (text) => parseStatements(text, options));
  throw new SmewError('InvalidInput', `SQL is a string or a template, not ${describeKind(sql)}`);
}

export function bindScript(sql: string, statements: readonly ast.ParsedStatement[], bindings?: Bindings): Script {
  checkBindings(statements, bindings);
  return {
    sql,
    hasValues: bindings !== undefined,
    statements: statements.map(({ statement }) => (bindings ? applyBindings(statement, bindings) : statement)),
  };
}
