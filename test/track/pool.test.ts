import { expect, test } from 'vitest';
import { pooledDb } from '../../dsp/track/pool.ts';

const BANDS = 60;
const row = (db, inMiddle = db) => new Float64Array(BANDS).fill(db).fill(inMiddle, 30, 31);
/** A null of 20 dB has filled. */
const nulled = { referenceDb: row(0, -20), changeDb: row(0, 20) };

test('gives the change of the mean magnitude, whatever each microphone’s gain', () => {
  const pooled = pooledDb([nulled, { referenceDb: row(17), changeDb: row(0) }], 2);
  expect(pooled[30]).toBeCloseTo(20 * Math.log10(2 / 1.1), 6);
  expect(pooled[29]).toBe(0);
});

test('trusts a lone microphone’s null only if no other seat was measured', () => {
  expect(pooledDb([nulled], 1)[30]).toBeCloseTo(20, 6);
  expect(pooledDb([nulled], 5)[30]).toBeLessThan(10);
  expect(pooledDb([{ ...nulled, changeDb: row(3) }], 5)[30]).toBeCloseTo(3, 6);
});

test('leaves out what a microphone has not heard', () => {
  const deaf = { referenceDb: row(0, NaN), changeDb: row(2, NaN) };
  expect(pooledDb([deaf], 5)[30]).toBeNaN();
  expect(pooledDb([deaf], 5)[29]).toBeCloseTo(2, 6);
  expect(pooledDb([nulled, { referenceDb: row(NaN), changeDb: row(0) }], 1)[30]).toBeCloseTo(20, 6);
});
