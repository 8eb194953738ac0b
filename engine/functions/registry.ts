import { SmewError } from '../errors/error.js';
import type { FunctionFamily, FunctionRecord } from './record.js';

/** A name may stand for one function in expressions and for another in FROM, as `range` does. */
export type FunctionNamespace = 'expression' | 'table';

export function namespaceOf(record: FunctionRecord): FunctionNamespace {
  return record.kind === 'table' || record.kind === 'tableMacro' ? 'table' : 'expression';
}

/** Functions by name and alias, without regard to case. */
export class FunctionRegistry {
  readonly families: FunctionFamily[] = [];
  readonly #records = { expression: new Map<string, FunctionRecord>(), table: new Map<string, FunctionRecord>() };

  addFamily(family: FunctionFamily): void {
    this.families.push(family);
    for (const record of family.functions) this.add(record);
  }

  add(record: FunctionRecord): void {
    const records = this.#records[namespaceOf(record)];
    const names = [record.name, ...(record.aliases ?? [])].map((name) => name.toLowerCase());
    const taken = names.find((name) => records.has(name));
    if (taken) throw new SmewError('Catalog', `A function named "${taken}" already exists; choose another name`);
    for (const name of names) records.set(name, record);
  }

  remove(record: FunctionRecord): void {
    for (const name of [record.name, ...(record.aliases ?? [])])
      this.#records[namespaceOf(record)].delete(name.toLowerCase());
  }

  find(name: string, namespace: FunctionNamespace = 'expression'): FunctionRecord | undefined {
    return this.#records[namespace].get(name.toLowerCase());
  }

  names(namespace: FunctionNamespace = 'expression'): Iterable<string> {
    return this.#records[namespace].keys();
  }
}

/** The built-in functions. `engine/builtins.ts` fills it on each thread. */
export const builtins = new FunctionRegistry();
