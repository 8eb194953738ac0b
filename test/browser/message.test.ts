import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packMessage, unpackMessage } from '../../engine/platform/browser/message.js';

test('plain data arrives as postMessage would bring it', () => {
  const data = fc.anything({
    withBigInt: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    stringUnit: 'binary',
  });
  const sendable = data.filter((value) => !fc.stringify(value).includes('Uint8ClampedArray'));
  const property = fc.property(sendable, (value) => {
    expect(unpackMessage(packMessage(value))).toStrictEqual(structuredClone(value));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a view brings only its own elements, and what was one object stays one', () => {
  const view = Float64Array.from({ length: 1000 }, (_, i) => i).subarray(3, 5);
  const packed = packMessage([Uint8Array.of(1), view, { view }]);
  const [, first, holder] = unpackMessage(packed);
  expect([...first]).toEqual([3, 4]);
  expect(holder.view).toBe(first);
  expect(packed.length).toBeLessThan(200);
});
