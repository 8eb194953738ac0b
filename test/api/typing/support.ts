// The files in this folder are compiled against the built declarations, and never run.
import { connect, type Relation } from 'smew';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typeOf(value).is<T>()` compiles only when the value's type is exactly `T`. */
export declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [actual: Actual]): void;
};

export declare function rowOf<Row>(relation: Relation<Row>): ReturnType<typeof typeOf<Row>>;

export interface Pet {
  name: string;
  kind: 'cat' | 'dog';
  kg: number | null;
  ownerId: number;
}

export const db = connect();
export const pets = db.from([] as Pet[]);
export const owners = db.from([] as { ownerId: number; name: string; since: Date }[]);
