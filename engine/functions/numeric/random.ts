import { SmewError } from '../../errors/error.js';
import { DOUBLE, NULL } from '../../types/logical-type.js';
import type { FunctionRecord, FunctionSession } from '../record.js';

/** The generators of the connections that have called `setseed`. */
const seededGenerators = new WeakMap<object, () => number>();

/** Gives doubles in [0, 1) from the "small fast counting" generator, sfc32. */
function generatorFrom(seed: number): () => number {
  const state = Int32Array.of(0, seed * (2 ** 31 - 1), (seed * 2 ** 52) % 2 ** 32, 1);
  const word = (): number => {
    const result = (state[0] + state[1] + state[3]++) >>> 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return result;
  };
  // The first outputs still resemble the seed.
  for (let i = 0; i < 15; i++) word();
  return () => ((word() >>> 11) * 2 ** 32 + word()) / 2 ** 53;
}

function connectionOf(session: FunctionSession): object {
  return session.connection ?? session;
}

function setSeed(session: FunctionSession, seed: number): null {
  if (!(Math.abs(seed) <= 1)) throw new SmewError('InvalidInput', `The seed must be between -1 and 1, not ${seed}`);
  seededGenerators.set(connectionOf(session), generatorFrom(seed));
  return null;
}

export const randomFunctions: readonly FunctionRecord[] = [
  {
    kind: 'scalar',
    name: 'random',
    volatile: true,
    description: 'Gives a random number that is at least 0 and less than 1.',
    example: 'random()',
    signatures: [
      {
        parameters: {},
        returns: DOUBLE,
        // A seeded sequence is repeatable only if one thread draws from it.
        bind: ({ session }) => ({ evaluate: seededGenerators.get(connectionOf(session)) }),
        evaluate: Math.random,
      },
    ],
  },
  {
    kind: 'scalar',
    name: 'setseed',
    volatile: true,
    description: "Makes `random` repeatable in this connection's later statements; the seed is from -1 to 1.",
    example: 'setseed(0.42)',
    signatures: [
      {
        parameters: { seed: DOUBLE },
        returns: NULL,
        bind: ({ session }) => ({ evaluate: (seed: number) => setSeed(session, seed) }),
      },
    ],
  },
];
