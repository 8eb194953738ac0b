import type { BindContext, MacroEntry } from '../binder/context.js';
import { SmewError } from '../errors/error.js';
import type { FunctionRecord, TableSignature } from '../functions/record.js';
import type { FunctionNamespace } from '../functions/registry.js';
import { HostReading } from '../host/reading.js';
import { files } from '../platform/files.js';
import { Attempt } from '../session/attempt.js';
import { SessionNames } from '../session/names.js';
import type * as ast from '../sql/ast/index.js';
import type { TableSource } from '../vector/source.js';
import { inertTable } from './inert-data.js';

/** An attempt that may bind but never runs anything: no plan, no function with effects, and none of the user's code. */
export class Glance extends Attempt {
  override readonly host: HostReading = new InertReading();
  override readonly names: BindContext = new InertNames(this, true);

  override namesWithin(database: { readonly name: string }, schema: string): BindContext {
    const { session } = super.namesWithin(database, schema) as SessionNames;
    return new InertNames(session, false);
  }

  override execute(): never {
    refuse();
  }
}

class InertReading extends HostReading {
  override open(value: unknown, name?: string): TableSource | ast.Query | undefined {
    return super.open(inertTable(value), name);
  }
}

class InertNames extends SessionNames {
  override findFunction(
    name: ast.QualifiedName,
    namespace: FunctionNamespace,
  ): FunctionRecord | MacroEntry | undefined {
    const record = super.findFunction(name, namespace);
    const isUsers = this.session.facts.userFunctions.some((each) => each === record);
    if (record?.kind === 'table')
      return isUsers ? refuse() : { ...record, signatures: record.signatures.map(localOnly) };
    // The binder leaves a volatile call to a plan, rather than work it out on the spot.
    return record?.kind === 'scalar' && isUsers ? { ...record, volatile: true } : record;
  }
}

function localOnly(signature: TableSignature): TableSignature {
  return {
    ...signature,
    open: (call) => (call.arguments.flatMap(({ value }) => value).some(isCostlyPath) ? refuse() : signature.open(call)),
  };
}

/** A remote file is slow to look at, and looking at a pipe would use it up. */
function isCostlyPath(value: unknown): boolean {
  return (
    typeof value === 'string' && (/:\/\/|^\/dev\/(?:stdin|fd)/.test(value) || files.status(value)?.isStream === true)
  );
}

function refuse(): never {
  throw new SmewError('Permission', 'Nothing is run while typing');
}
