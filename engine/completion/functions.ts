import type { MacroEntry } from '../binder/context.js';
import type { FunctionRecord, Signature, TableSignature } from '../functions/record.js';
import { patternToString } from '../functions/resolve-pattern.js';
import type * as ast from '../sql/ast/index.js';
import { parseStatements } from '../sql/parse.js';
import { printExpression, printTypeName } from '../sql/print.js';
import type { SpecialForm } from './special-forms.js';

export type KnownFunction = FunctionRecord | MacroEntry | SpecialForm;

/** One line for each way to call a function, under the name that it was found by. */
export function signaturesOf(name: string, found: KnownFunction): string[] {
  if (found.kind === 'specialForm') return [name + found.form];
  if ('signatures' in found) return found.signatures.map((signature) => name + signatureText(signature));
  const overloads = found.kind === 'userMacro' ? found.overloads : parseOverloads(found.definition);
  return overloads.map(({ parameters }) => `${name}(${parameters.map(parameterText).join(', ')})`);
}

/** The named arguments of a table function, with their types. */
export function optionsOf(found: KnownFunction | undefined): Map<string, string> {
  const options = found?.kind === 'table' ? found.signatures.flatMap((each) => Object.entries(each.options ?? {})) : [];
  return new Map(options.map(([name, pattern]) => [name, patternToString(pattern)]));
}

function signatureText(signature: Signature | TableSignature): string {
  const parameters = Object.entries(signature.parameters).map(
    ([name, pattern]) => `${name} ${patternToString(pattern)}`,
  );
  if (signature.rest) parameters.push(`...${patternToString(signature.rest)}`);
  return `(${parameters.join(', ')}) → ${'returns' in signature ? patternToString(signature.returns) : 'TABLE'}`;
}

function parseOverloads(definition: string): readonly ast.MacroOverload[] {
  const [{ statement }] = parseStatements(`CREATE MACRO m ${definition}`);
  return statement.kind === 'createMacro' ? statement.overloads : [];
}

function parameterText(parameter: ast.MacroOverload['parameters'][number]): string {
  const type = parameter.type ? ` ${printTypeName(parameter.type)}` : '';
  return `${parameter.name}${type}${parameter.default ? ` := ${printExpression(parameter.default)}` : ''}`;
}
