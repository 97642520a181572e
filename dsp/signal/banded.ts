/** Complex least squares in which each equation holds only a run of neighbouring unknowns. */
import type { Spectrum } from './fft.ts';

/** Coefficients of equations, `width` for each. */
export interface Rows {
  readonly width: number;
  readonly re: Float32Array;
  readonly im: Float32Array;
}

/** Takes what equation `row` gives from `values[row]`. It begins at unknown `first`. */
export function subtractRow(
  { width, re, im }: Rows,
  row: number,
  first: number,
  unknowns: Spectrum,
  values: Spectrum,
): void {
  let totalRe = 0;
  let totalIm = 0;
  for (let i = row * width, n = first; n < first + width; i++, n++) {
    totalRe += re[i] * unknowns.re[n] - im[i] * unknowns.im[n];
    totalIm += re[i] * unknowns.im[n] + im[i] * unknowns.re[n];
  }
  values.re[row] -= totalRe;
  values.im[row] -= totalIm;
}

/** A Hermitian matrix from the diagonal rightward: row i, column j is at i · width + j - i. */
export interface Banded extends Spectrum {
  readonly width: number;
}

export interface Solution {
  readonly unknowns: Spectrum;
  /** The band of the inverse normal matrix: the covariance, if weights are inverse variances. */
  covariance(): Banded;
}

/** Takahashi's recursion, from the upper triangle that elimination leaves. */
function inverseOf({ re, im, width }: Banded): Banded {
  const [zRe, zIm] = [0, 0].map(() => new Float64Array(re.length));
  for (let top = re.length - width; top >= 0; top -= width) {
    const reach = Math.min(width, (re.length - top) / width);
    for (let j = reach - 1; j >= 0; j--) {
      let totalRe = j === 0 ? 1 : 0;
      let totalIm = 0;
      for (let k = 1; k < reach; k++) {
        const n = k <= j ? top + k * width + j - k : top + j * width + k - j;
        const otherIm = k <= j ? zIm[n] : -zIm[n];
        totalRe -= re[top + k] * zRe[n] - im[top + k] * otherIm;
        totalIm -= re[top + k] * otherIm + im[top + k] * zRe[n];
      }
      zRe[top + j] = totalRe / re[top];
      zIm[top + j] = j === 0 ? 0 : totalIm / re[top];
    }
  }
  return { re: zRe, im: zIm, width };
}

/** The variance of Σ weightsᵢ · x(first + i), for no more weights than the band is wide. */
export function varianceOf({ re, im, width }: Banded, first: number, weights: Spectrum): number {
  let total = 0;
  for (let i = 0; i < weights.re.length; i++) {
    const [aRe, aIm] = [weights.re[i], weights.im[i]];
    if (aRe === 0 && aIm === 0) continue;
    let n = (first + i) * width;
    total += (aRe * aRe + aIm * aIm) * re[n++];
    for (let j = i + 1; j < weights.re.length; j++, n++) {
      const [bRe, bIm] = [weights.re[j], weights.im[j]];
      total += 2 * ((aRe * bRe + aIm * bIm) * re[n] - (aIm * bRe - aRe * bIm) * im[n]);
    }
  }
  return total;
}

export class BandedLeastSquares {
  /** The normal matrix, laid out as in `Banded`. */
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly right: Spectrum;

  /** No equation holds more than `width` unknowns. */
  constructor(
    private readonly unknowns: number,
    private readonly width: number,
  ) {
    [this.re, this.im] = [0, 0].map(() => new Float64Array(unknowns * width));
    this.right = { re: new Float64Array(unknowns), im: new Float64Array(unknowns) };
  }

  /**
   * Asks that equation `row`, which begins at unknown `first`, give `values[row]`. A negative
   * weight takes back what was asked before.
   */
  add(rows: Rows, row: number, first: number, values: Spectrum, weight: number): void {
    const { re, im, right, width } = this;
    const { re: rowRe, im: rowIm } = rows;
    const end = (row + 1) * rows.width;
    for (let i = row * rows.width, unknown = first; i < end; i++, unknown++) {
      const aRe = weight * rowRe[i];
      const aIm = weight * rowIm[i];
      if (aRe === 0 && aIm === 0) continue;
      right.re[unknown] += aRe * values.re[row] + aIm * values.im[row];
      right.im[unknown] += aRe * values.im[row] - aIm * values.re[row];
      for (let j = i, n = unknown * width; j < end; j++, n++) {
        re[n] += aRe * rowRe[j] + aIm * rowIm[j];
        im[n] += aRe * rowIm[j] - aIm * rowRe[j];
      }
    }
  }

  /**
   * `prior` is the first row of a real Toeplitz matrix, which is added to the normal one. With it,
   * every unknown must be determined.
   */
  solve(prior: readonly number[]): Solution {
    const { width, unknowns } = this;
    const [re, im] = [this.re.slice(), this.im.slice()];
    const x = { re: this.right.re.slice(), im: this.right.im.slice() };
    for (let pivot = 0, top = 0; pivot < unknowns; pivot++, top += width) {
      for (let j = 0; j < prior.length; j++) re[top + j] += prior[j];
      const reach = Math.min(width, unknowns - pivot);
      for (let i = 1; i < reach; i++) {
        const aRe = re[top + i] / re[top];
        const aIm = im[top + i] / re[top];
        x.re[pivot + i] -= aRe * x.re[pivot] + aIm * x.im[pivot];
        x.im[pivot + i] -= aRe * x.im[pivot] - aIm * x.re[pivot];
        for (let j = top + i, n = top + i * width; j < top + reach; j++, n++) {
          re[n] -= aRe * re[j] + aIm * im[j];
          im[n] -= aRe * im[j] - aIm * re[j];
        }
      }
    }
    for (let i = unknowns - 1, top = i * width; i >= 0; i--, top -= width) {
      for (let j = 1; j < Math.min(width, unknowns - i); j++) {
        x.re[i] -= re[top + j] * x.re[i + j] - im[top + j] * x.im[i + j];
        x.im[i] -= re[top + j] * x.im[i + j] + im[top + j] * x.re[i + j];
      }
      x.re[i] /= re[top];
      x.im[i] /= re[top];
    }
    return { unknowns: x, covariance: () => inverseOf({ re, im, width }) };
  }
}
