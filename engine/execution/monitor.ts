import { shared } from '../memory/allocator.js';
import type { Plan } from '../plan/plan.js';
import { nodesOf } from '../plan/walk-plan.js';
import { type Flow, through } from './flow.js';
import type { ExecutionOptions } from './options.js';
import { definePart, type Operator } from './runtime/parts.js';
import type { Scope } from './runtime/scope.js';
import type { Meter, Task } from './runtime/thread.js';

/** Long enough for every thread, and for the `shared` allocator to share it. */
const METER_LENGTH = 128;

const metering = definePart('meter', (meter: Meter, thread): Operator => ({
  transform(batch) {
    thread.lap(meter, batch.count);
    return [batch];
  },
}));

/** Follows a query for its profile and its progress, which is the share of its scans' rows that has been read. */
export class Monitor {
  readonly #options: ExecutionOptions;
  readonly #meters = new Map<Plan, Meter>();
  readonly #rowsRead = new Map<Plan, number>();
  readonly #rowsToRead: number;
  #progress = 0;

  constructor(plan: Plan, options: ExecutionOptions, scope: Scope) {
    this.#options = options;
    this.#rowsToRead = nodesOf(plan).reduce(
      (sum, node) => sum + (node.kind === 'scan' ? node.source.estimateRows() : 0),
      1,
    );
    scope.thread.lap(undefined);
  }

  *watch(plan: Plan, opening: Task<Flow>, scope: Scope): Task<Flow> {
    if (!this.#options.profile) return this.#withProgress(plan, yield* opening);
    const meter = this.#meters.get(plan) ?? shared.allocate(Float64Array, METER_LENGTH);
    this.#meters.set(plan, meter);
    const outer = scope.meter;
    scope.thread.lap(outer);
    scope.meter = meter;
    const flow = yield* opening;
    scope.thread.lap(meter);
    scope.meter = outer;
    return through(this.#withProgress(plan, flow), metering(meter));
  }

  #withProgress(plan: Plan, flow: Flow): Flow {
    const report = this.#options.onProgress;
    if (!report || plan.kind !== 'scan') return flow;
    const rows = plan.source.estimateRows();
    const onProgress = (fraction: number): void => {
      const gain = Math.max(0, fraction * rows - (this.#rowsRead.get(plan) ?? 0));
      this.#rowsRead.set(plan, (this.#rowsRead.get(plan) ?? 0) + gain);
      report(Math.min(1, (this.#progress += gain / this.#rowsToRead)));
    };
    return { ...flow, segments: flow.segments.map((segment) => ({ ...segment, onProgress })) };
  }

  finish(): void {
    for (const [plan, meter] of this.#meters) {
      const total = (parity: number): number =>
        meter.reduce((sum, value, i) => (i % 2 === parity ? sum + value : sum), 0);
      this.#options.profile?.set(plan, { rows: total(0), milliseconds: total(1) });
    }
  }
}
