import { conjunctsOf } from '../../plan/build.js';
import type { ColumnId, Comparison, Expression } from '../../plan/expression.js';
import { expressionsOf } from '../../plan/node-parts.js';
import { outputOf } from '../../plan/output.js';
import type { JoinPlan, Plan } from '../../plan/plan.js';
import { columnsIn } from '../../plan/walk-expression.js';
import { parsesText } from '../analysis/effects.js';
import { expressionKey } from '../analysis/identity.js';
import { rowsOf } from '../cost/estimate.js';
import type { Profiles } from '../cost/profile.js';
import { selectivityOf } from '../cost/selectivity.js';
import type { Region, Relation } from './region.js';

/** A set of a region's relations, one bit each. */
export type RelationSet = bigint;

export function singleton(index: number): RelationSet {
  return 1n << BigInt(index);
}

export function contains(set: RelationSet, subset: RelationSet): boolean {
  return (set & subset) === subset;
}

/** One side of an equality. */
export interface Key {
  readonly expression: Expression;
  readonly relations: RelationSet;
  /** How many values it could take before its relation was filtered. */
  readonly domain: number;
  /** How many it is known to take now; 1 without statistics. */
  readonly distinct: number;
  /** The rows of its relation before that was filtered. */
  readonly baseRows: number;
}

/** Keys that are all equal, so that any two of them can be joined. */
export interface KeyClass {
  readonly operator: '=' | 'notDistinct';
  readonly keys: readonly Key[];
}

export interface Predicate {
  readonly condition: Expression;
  readonly relations: RelationSet;
  readonly selectivity: number;
}

/** A left, semi, anti or mark join, which needs `requires` on its left. */
export interface Attachment {
  readonly join: JoinPlan;
  readonly requires: RelationSet;
  readonly keys: readonly (readonly [left: Key, right: Key])[];
  /** The share of pairs with equal keys that pass the rest of the condition. */
  readonly selectivity: number;
}

/** An OR across tables has already filtered each of them, so it is taken to keep at least this share of the rest. */
const LEAST_SELECTIVITY_OF_OR = 0.3;

/** What connects the relations of a region, which have their estimates. */
export class JoinGraph {
  readonly relations: readonly Relation[];
  readonly classes: KeyClass[] = [];
  readonly predicates: Predicate[] = [];
  readonly attachments = new Map<RelationSet, Attachment>();
  readonly #owners = new Map<ColumnId, number>();
  readonly #profiles: Profiles;

  constructor({ relations, conditions }: Region, profiles: Profiles) {
    this.relations = relations;
    this.#profiles = profiles;
    relations.forEach(({ plan, attachment }, index) => {
      const columns = [...outputOf(plan), ...(attachment?.mark ? [attachment.mark.column] : [])];
      for (const { id } of columns) this.#owners.set(id, index);
    });
    relations.forEach(({ attachment, firstOfLeft = 0 }, index) => {
      if (attachment) this.attachments.set(singleton(index), this.#attach(attachment, firstOfLeft, index));
    });
    const classes = new Map<string, KeyClass>();
    for (const condition of conditions) {
      if (this.#joinsTwoRelations(condition)) this.#equate(condition, classes);
      else this.#addPredicate(condition);
    }
    this.classes = [...new Set(classes.values())];
  }

  /** The sets of relations that some condition brings together. */
  edges(): RelationSet[] {
    return [
      ...this.classes.map(({ keys }) => keys.reduce((set, key) => set | key.relations, 0n)),
      ...this.predicates.map(({ relations }) => relations),
      ...[...this.attachments].map(([own, { requires }]) => own | requires),
    ];
  }

  /** The sides of an equality between two sets of relations, in their order. */
  keysBetween(condition: Expression, left: RelationSet, right: RelationSet): [Key, Key] | undefined {
    if (!isEquality(condition)) return undefined;
    const [first, second] = [this.#keyOf(condition.left), this.#keyOf(condition.right)];
    if (first.relations === 0n || second.relations === 0n) return undefined;
    if (contains(left, first.relations) && contains(right, second.relations)) return [first, second];
    return contains(left, second.relations) && contains(right, first.relations) ? [second, first] : undefined;
  }

  #relationsOf(expression: Expression): RelationSet {
    let set = 0n;
    for (const id of columnsIn(expression).keys()) set |= singleton(this.#owners.get(id) ?? 0);
    return set;
  }

  #joinsTwoRelations(condition: Expression): condition is Equality {
    if (!isEquality(condition) || parsesText(condition)) return false;
    const sides = [this.#relationsOf(condition.left), this.#relationsOf(condition.right)];
    const isOneInner = (set: RelationSet): boolean =>
      set > 0n && (set & (set - 1n)) === 0n && !this.attachments.has(set);
    return sides[0] !== sides[1] && sides.every(isOneInner);
  }

  #equate({ operator, left, right }: Equality, classes: Map<string, KeyClass>): void {
    const nameOf = (expression: Expression): string => `${operator} ${expressionKey(expression)}`;
    const [first, second] = [left, right].map((side) => classes.get(nameOf(side))?.keys ?? [this.#keyOf(side)]);
    if (first === second) return;
    const merged = { operator, keys: [...first, ...second] };
    for (const key of merged.keys) classes.set(nameOf(key.expression), merged);
  }

  #addPredicate(condition: Expression): void {
    const share = selectivityOf(condition, this.#profiles);
    const selectivity = condition.kind === 'or' ? Math.max(share, LEAST_SELECTIVITY_OF_OR) : share;
    this.predicates.push({ condition, relations: this.#relationsOf(condition) || 1n, selectivity });
  }

  #attach(join: JoinPlan, firstOfLeft: number, index: number): Attachment {
    const own = singleton(index);
    const read = expressionsOf(join).reduce((set, expression) => set | this.#relationsOf(expression), 0n);
    const requires = read & ~own || singleton(firstOfLeft);
    const keys: [Key, Key][] = [];
    let selectivity = 1;
    for (const condition of [join.condition, ...(join.mark?.test ? [join.mark.test] : [])].flatMap(conjunctsOf)) {
      const pair = this.keysBetween(condition, requires, own);
      if (pair) keys.push(pair);
      else selectivity *= selectivityOf(condition, this.#profiles);
    }
    return { join, requires, keys, selectivity };
  }

  #keyOf(expression: Expression): Key {
    const [column] = columnsIn(expression).keys();
    const { plan } = this.relations[this.#owners.get(column) ?? 0];
    const profile = this.#profiles.of(expression);
    const baseRows = rowsBeforeFilters(plan);
    return {
      expression,
      relations: this.#relationsOf(expression),
      domain: profile?.distinct ?? profile?.origin.rows ?? baseRows,
      distinct: Math.min(profile?.distinct ?? 1, rowsOf(plan)),
      baseRows,
    };
  }
}

type Equality = Comparison & { readonly operator: KeyClass['operator'] };

function isEquality(condition: Expression): condition is Equality {
  return condition.kind === 'comparison' && (condition.operator === '=' || condition.operator === 'notDistinct');
}

function rowsBeforeFilters(plan: Plan): number {
  let base = plan;
  while (base.kind === 'filter' || base.kind === 'project') base = base.input;
  return rowsOf(base);
}
