/** Banded least squares, against dense real arithmetic. */
import { expect, test } from 'vitest';
import { BandedLeastSquares, subtractRow, varianceOf } from '../../dsp/signal/banded.ts';
import { dot } from '../../dsp/signal/numbers.ts';
import { gaussianNoise } from '../../dsp/signal/random.ts';
import { mismatchDb, solveDense } from '../support/dense.ts';

const [UNKNOWNS, WIDTH, ROWS] = [12, 4, 27];
const PRIOR = [0.3, -0.1];
const [re, im] = [1, 2].map((seed) => Float32Array.from(gaussianNoise(ROWS * WIDTH, seed)));
const rows = { width: WIDTH, re, im };
const values = { re: gaussianNoise(ROWS, 3), im: gaussianNoise(ROWS, 4) };
const firstOf = (row) => row % (UNKNOWNS - WIDTH + 1);
const weightOf = (row) => 1 + (row % 3);
const joined = (x) => Float64Array.of(...x.re, ...x.im);

/** An equation's real and imaginary part, in the real and then the imaginary parts of the unknowns. */
function realRows(row) {
  const [a, b] = [re, im].map((part) => {
    const whole = new Float64Array(UNKNOWNS);
    whole.set(part.subarray(row * WIDTH, (row + 1) * WIDTH), firstOf(row));
    return whole;
  });
  return [joined({ re: a, im: b.map((x) => -x) }), joined({ re: b, im: a })];
}

const normal = Array.from({ length: 2 * UNKNOWNS }, (_, i) =>
  Float64Array.from({ length: 2 * UNKNOWNS }, (_, j) =>
    i < UNKNOWNS === j < UNKNOWNS ? (PRIOR[Math.abs(i - j)] ?? 0) : 0,
  ),
);
const right = new Float64Array(2 * UNKNOWNS);
const equations = new BandedLeastSquares(UNKNOWNS, WIDTH);
for (let row = 0; row < ROWS; row++) {
  realRows(row).forEach((a, part) =>
    a.forEach((x, i) => {
      right[i] += weightOf(row) * x * [values.re, values.im][part][row];
      a.forEach((y, j) => (normal[i][j] += weightOf(row) * x * y));
    }),
  );
  equations.add(rows, row, firstOf(row), values, weightOf(row) + 5);
  equations.add(rows, row, firstOf(row), values, -5);
}

test('solves as often as it is asked, without the weight that was taken back', () => {
  const expected = solveDense(normal, right);
  for (let time = 0; time < 2; time++) {
    expect(mismatchDb(joined(equations.solve(PRIOR).unknowns), expected)).toBeLessThan(-200);
  }
});

test('gives the variance of any sum of neighbours', () => {
  const covariance = equations.solve(PRIOR).covariance();
  for (let row = 0; row < ROWS; row++) {
    const [a] = realRows(row);
    const [partRe, partIm] = [re, im].map((part) =>
      Float64Array.from(part.subarray(row * WIDTH, (row + 1) * WIDTH)),
    );
    const variance = varianceOf(covariance, firstOf(row), { re: partRe, im: partIm });
    expect(variance).toBeCloseTo(dot(a, solveDense(normal, a)), 10);
  }
});

test('subtracts what an equation gives', () => {
  const { unknowns } = equations.solve(PRIOR);
  const left = structuredClone(values);
  subtractRow(rows, 5, firstOf(5), unknowns, left);
  const [realPart, imaginaryPart] = realRows(5).map((a) => dot(a, joined(unknowns)));
  expect(left.re[5]).toBeCloseTo(values.re[5] - realPart, 10);
  expect(left.im[5]).toBeCloseTo(values.im[5] - imaginaryPart, 10);
});
