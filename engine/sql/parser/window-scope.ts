import { SmewError } from '../../errors/error.js';
import { didYouMean } from '../../errors/suggest.js';
import type { WindowSpecification } from '../ast/index.js';

export interface WindowReference {
  readonly name: string;
  readonly offset: number;
  /** `OVER (w ...)` extends a copy of the window, where `OVER w` uses it as it is. */
  readonly extended: boolean;
}

/** The named windows of one SELECT. Uses come before the WINDOW clause, so they are filled in afterwards. */
export class WindowScope {
  private definitions: Map<string, WindowSpecification> | undefined;
  private pending: { reference: WindowReference; specification: WindowSpecification }[] = [];

  get pendingCount(): number {
    return this.pending.length;
  }

  define(name: string, specification: WindowSpecification, offset: number): void {
    this.definitions ??= new Map();
    if (this.definitions.has(name.toLowerCase())) refuse(`window "${name}" is already defined`, offset);
    this.definitions.set(name.toLowerCase(), specification);
  }

  /** Has `resolve` complete `specification` from the window that it refers to. */
  defer(reference: WindowReference, specification: WindowSpecification): void {
    this.pending.push({ reference, specification });
  }

  resolve(): void {
    for (const { reference, specification } of this.pending) {
      Object.assign(specification, this.extend(reference, specification));
    }
    this.pending = [];
  }

  extend({ name, offset, extended }: WindowReference, own: WindowSpecification): WindowSpecification {
    const base = this.definitions?.get(name.toLowerCase());
    if (!base) refuse(`window "${name}" does not exist${didYouMean(name, this.definitions?.keys() ?? [])}`, offset);
    if (extended && base.frame)
      refuse(`window "${name}" has a frame, so it cannot be extended; write OVER ${name}`, offset);
    if (own.partitionBy && base.partitionBy) refuse(`window "${name}" already has a PARTITION BY`, offset);
    if (own.orderBy && base.orderBy) refuse(`window "${name}" already has an ORDER BY`, offset);
    return {
      partitionBy: own.partitionBy ?? base.partitionBy,
      orderBy: own.orderBy ?? base.orderBy,
      frame: own.frame ?? base.frame,
    };
  }
}

function refuse(reason: string, offset: number): never {
  throw new SmewError('Parser', reason, { offset });
}
