import { operandCastCost } from '../../casts/cost.js';
import { SmewError } from '../../errors/error.js';
import { newColumn } from '../../plan/build.js';
import type { Expression } from '../../plan/expression.js';
import type * as ast from '../../sql/ast/index.js';
import { NULL } from '../../types/logical-type.js';
import { typeToString } from '../../types/name.js';
import type { BindContext } from '../context.js';
import { binderError, isStanding, standingError } from '../errors.js';
import { bindScalar } from '../expression/bind.js';
import { operandOf } from '../expression/coerce.js';
import { repeatedName } from '../names.js';
import { bindRelation } from '../query/bind.js';
import { Collected, rootScope, type Scope } from '../scope.js';
import { pin } from '../syntax.js';
import { checkFixedColumns } from '../table/pivot.js';
import { substitute } from './substitute.js';

/** Raises the errors that a macro's definition has whatever its arguments will be. */
export function checkMacro(name: string, overloads: readonly ast.MacroOverload[], context: BindContext): void {
  const scope: Scope = { ...rootScope(context, true), clause: 'body of a macro' };
  const signatures = new Set<string>();
  for (const overload of overloads) {
    const repeated = repeatedName(overload.parameters.map((parameter) => parameter.name));
    if (repeated) throw binderError(`Macro ${name}() has two parameters named "${repeated}"`, overload);
    const signature = overload.parameters
      .map(({ type }) => (type ? typeToString(context.resolveType(type)) : 'ANY'))
      .join(', ');
    if (signatures.has(signature)) throw binderError(`Macro ${name}() has two overloads for (${signature})`, overload);
    signatures.add(signature);
    for (const parameter of overload.parameters) checkDefault(parameter, scope);
    checkFixedColumns(overload.body);
    checkBody(overload, scope);
  }
}

function checkDefault({ name, type, default: fallback }: ast.MacroParameter, scope: Scope): void {
  if (!fallback) return;
  const value = bindScalar(fallback, { ...scope, clause: 'default of a parameter', forbidsSubqueries: true });
  const declared = type && scope.context.resolveType(type);
  if (
    !declared ||
    operandCastCost(value.type.id === 'VARCHAR' ? { type: value.type } : operandOf(value), declared) !== undefined
  )
    return;
  const types = `${typeToString(value.type)} to ${typeToString(declared)}`;
  throw binderError(`The default of parameter "${name}" does not cast implicitly from ${types}; add a cast`, fallback);
}

/** Binds the body over arguments of no known type or value, as far as that goes. */
function checkBody(overload: ast.MacroOverload, scope: Scope): void {
  const values = new Map(
    overload.parameters.map(({ name, type }) => {
      const column = newColumn(name, type ? scope.context.resolveType(type) : NULL);
      const pinned = ({ namespace }: Scope): Expression => {
        if (overload.kind === 'table' || !namespace.find(name)) return column;
        throw standingError('Binder', `"${name}" is both a parameter and a column here; rename the parameter`);
      };
      return [name.toLowerCase(), { ...pin(name, column), pinned }];
    }),
  );
  try {
    if (overload.kind === 'table') bindRelation(substitute(overload.body, values, overload, scope), scope);
    else
      bindScalar(substitute(overload.body, values, overload, scope), {
        ...scope,
        allowed: 'unnests',
        collected: new Collected(),
      });
  } catch (error) {
    if (!(error instanceof SmewError) || isStanding(error)) throw error;
  }
}
