/**
 * Each path as a cubic spline over frequency, with a knot in every bin. What a frame hears in a bin
 * is then a sum over a few knots, and the ringing of earlier sound is part of it.
 */
import { varianceOf, type Banded, type Rows } from '../signal/banded.ts';
import { rfft, type Spectrum } from '../signal/fft.ts';
import { delayedSpectrum } from '../signal/spectra.ts';
import type { Layout } from './layout.ts';

/** A frame's window lets a bin hear this many knots to each side, down to about -45 dB. */
const REACH_KNOTS = 4;
const ROW_KNOTS = 2 * REACH_KNOTS + 1;
/** The spline's bump, in steps of half a bin. */
const BUMP = [1, 4, 6, 4, 1].map((value) => value / 8);
const MIDDLE = 2;
/** The spline is exact for sound this long after the direct sound, and to -45 dB within 0.2 s. */
const CENTRE_SECONDS = 0.1;
/** The expected power of a knot, and of the bend there, against the paths' mean power gain. */
const [KNOT_POWER, BEND_POWER] = [30, 1];

/** Knot j of loudspeaker s is unknown j · count + s. Bin k has equation k. */
export class Spline {
  readonly unknowns: number;
  /** How many of them an equation holds. */
  readonly width: number;
  private readonly centreSamples: number;
  private readonly scratch: Spectrum;

  constructor(private readonly layout: Layout) {
    this.unknowns = (layout.fittedBins + REACH_KNOTS) * layout.count;
    this.width = ROW_KNOTS * layout.count;
    this.centreSamples = CENTRE_SECONDS * layout.sampleRate;
    this.scratch = {
      re: new Float64Array(3 * layout.count),
      im: new Float64Array(3 * layout.count),
    };
  }

  /** The first unknown that bin `k` hears. */
  firstOf(k: number): number {
    return (k - REACH_KNOTS) * this.layout.count;
  }

  /** What each bin would hear of each of its knots. The frame is the middle half of `channels`. */
  rowsOf(channels: readonly Float32Array[]): Rows {
    const { count, edges, fittedBins, frameSamples, hopSamples, windowSpectrum } = this.layout;
    const { width } = this;
    const size = 2 * frameSamples;
    const [re, im] = [0, 0].map(() => new Float32Array(fittedBins * width));
    channels.forEach((samples, s) => {
      const x = delayedSpectrum(rfft(samples, size), this.centreSamples - hopSamples);
      for (let j = 0; j < ROW_KNOTS; j++) {
        BUMP.forEach((bump, q) => {
          const away = 2 * (REACH_KNOTS - j) + MIDDLE - q;
          const aRe = (bump / size) * windowSpectrum.re[Math.abs(away)];
          const aIm = (bump / size) * windowSpectrum.im[Math.abs(away)] * Math.sign(away);
          for (let k = edges[0], n = k * width + j * count + s; k < fittedBins; k++, n += width) {
            re[n] += aRe * x.re[2 * k - away] - aIm * x.im[2 * k - away];
            im[n] += aRe * x.im[2 * k - away] + aIm * x.re[2 * k - away];
          }
        });
      }
    });
    return { width, re, im };
  }

  /** What holds the knots where the music says nothing: they are neither large nor rough. */
  prior(powerGain: number): number[] {
    const { count } = this.layout;
    const row = new Array<number>(2 * count + 1).fill(0);
    // The square of a second difference.
    [6, -4, 1].forEach((value, j) => (row[j * count] = value / (BEND_POWER * powerGain)));
    row[0] += 1 / (KNOT_POWER * powerGain);
    return row;
  }

  /** The gain of loudspeaker s in bin k, at k · count + s. */
  gainsOf(knots: Spectrum): Spectrum {
    const { count, fittedBins, frameSamples } = this.layout;
    const [re, im] = [0, 0].map(() => new Float64Array(fittedBins * count));
    const at = (values: Float64Array, i: number): number =>
      BUMP[MIDDLE] * values[i] + BUMP[0] * (values[i - count] + values[i + count]);
    for (let i = count; i < re.length; i++) {
      const angle = (-2 * Math.PI * Math.floor(i / count) * this.centreSamples) / frameSamples;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      re[i] = at(knots.re, i) * cos - at(knots.im, i) * sin;
      im[i] = at(knots.re, i) * sin + at(knots.im, i) * cos;
    }
    return { re, im };
  }

  /** The variance of bin k's gain for a mix of the loudspeakers, whose parts begin at `at`. */
  varianceOf(covariance: Banded, k: number, mix: Spectrum, at: number): number {
    const { layout, scratch } = this;
    for (let j = 0, i = 0; j < 3; j++) {
      for (let s = at; s < at + layout.count; s++, i++) {
        scratch.re[i] = BUMP[2 * j] * mix.re[s];
        scratch.im[i] = BUMP[2 * j] * mix.im[s];
      }
    }
    return varianceOf(covariance, (k - 1) * layout.count, scratch);
  }
}
