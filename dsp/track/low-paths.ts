/** From fitted splines to paths. */
import type { Solution } from '../signal/banded.ts';
import type { Spectrum } from '../signal/fft.ts';
import { CrossSpectra, type Frame } from './cross-spectra.ts';
import type { Layout } from './layout.ts';
import { UNKNOWN, type Paths } from './paths.ts';
import { Solver, SPARE_FRAMES } from './solver.ts';
import type { Spline } from './spline.ts';

/** Variances are set against the mean gain of this many zones, which no single null can lower. */
const POOLED_ZONES = 4;
/** The fit counts neighbouring bins as independent, but the window makes them share their noise. */
const OVERCOUNT = 2;
/** Of the error that a frame's weight allows for, this share is assumed even if none is seen. */
const LEAST_ERROR = 0.25;

/** A variance of this share of the mean power gain is the prior's as much as the music's. */
const GUESSED = 0.3;

export interface FittedFrame extends Frame {
  /** What the splines leave unexplained. */
  readonly error: Spectrum;
}

/** Empty sums over the fitted bins. */
export function lowSums({ edges, lowBins, fittedBins, count }: Layout): CrossSpectra {
  const inner = edges.filter((edge, zone) => edge < lowBins && zone % POOLED_ZONES === 0);
  return new CrossSpectra([...inner, fittedBins], count);
}

/**
 * Single bins give the mix and the scale. Their variances would be too small: what frames cut off
 * makes mono look like stereo.
 */
export function lowPaths(
  layout: Layout,
  spline: Spline,
  fit: Solution,
  frames: readonly FittedFrame[],
  powerGain: number,
): Paths {
  const { count, fittedBins } = layout;
  const sums = lowSums(layout);
  const missed = new Float64Array(fittedBins);
  for (const frame of frames) {
    sums.add(frame);
    const { error, weight } = frame;
    for (let k = 0; k < fittedBins; k++)
      missed[k] += weight[k] * (error.re[k] ** 2 + error.im[k] ** 2);
  }
  const paths = {
    ...new Solver(fittedBins, count, 0).solve(sums),
    ...spline.gainsOf(fit.unknowns),
  };
  const spare = Math.max(SPARE_FRAMES, frames.length - count);
  const covariance = fit.covariance();
  const mix = { re: paths.mixRe, im: paths.mixIm };
  // From count - s on, this is loudspeaker s alone.
  const alone = { re: new Float64Array(2 * count), im: new Float64Array(2 * count) };
  alone.re[count] = 1;
  for (let k = sums.first; k < fittedBins; k++) {
    if (paths.mixVariance[k] >= UNKNOWN) continue;
    const noise = Math.max(missed[k], LEAST_ERROR * frames.length) / spare;
    const relative = (variance: number): number =>
      (OVERCOUNT * noise * variance * (1 + (variance / (GUESSED * powerGain)) ** 2)) /
      paths.scale[k];
    paths.coherence[k] = 1 - missed[k] / sums.yy[k];
    paths.mixVariance[k] = relative(spline.varianceOf(covariance, k, mix, k * count));
    for (let s = 0; s < count; s++) {
      paths.variance[k * count + s] = relative(spline.varianceOf(covariance, k, alone, count - s));
    }
  }
  return paths;
}
