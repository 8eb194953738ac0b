import { connect, SmewError } from 'smew';
import { expect, onTestFinished } from 'vitest';

export const pets = [
  { name: 'Tom', kind: 'cat', kg: 4, ownerId: 1 },
  { name: 'Rex', kind: 'dog', kg: 21, ownerId: 2 },
  { name: 'Kit', kind: 'cat', kg: 2, ownerId: 1 },
  { name: 'Pip', kind: 'bird', kg: null, ownerId: 9 },
];

export const owners = [
  { ownerId: 1, name: 'north' },
  { ownerId: 2, name: 'south' },
  { ownerId: 3, name: 'west' },
];

/** A connection that closes when the test ends. */
export function open(options = {}) {
  const db = connect(options);
  onTestFinished(() => db.close());
  return db;
}

export function schemaOf(readable) {
  return readable.columns.map(({ name, type }) => `${name} ${type}`);
}

/** Expects a SmewError of this kind whose message matches, and returns it. */
export function expectError(work, kind, message = /./) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(SmewError);
    expect(error.message).toMatch(message);
    expect(error.kind).toBe(kind);
    return error;
  }
  return expect.unreachable(`Expected a ${kind} error`);
}

export function repeat(count, make) {
  return Array.from({ length: count }, (_, i) => make(i));
}
