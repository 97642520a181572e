/** How much each band has changed, from the bins that are known both now and in the reference. */
import { gainToDb, powerToDb } from '../signal/numbers.ts';
import type { Band } from './layout.ts';
import type { Paths } from './paths.ts';

/** A bin counts half at the first of these relative variances, and not at all past the second. */
export const [FAIR_VARIANCE, MOST_VARIANCE] = [0.15, 1];
/** A band needs this share of its bins, by weight. */
const LEAST_COVERAGE = 0.12;
/** A loudspeaker's power in a band must be this many times its variance. */
const LEAST_SIGNAL = 2;
/** A magnitude that is surely under this share of the reference's needs no more precision. */
const VANISHED = 0.4;
const LEAST_COHERENCE = 0.6;
const STANDARD_ERRORS = 2;
/** An error adds this share of its variance to a magnitude's square, give or take the second. */
const [ADDED_ERROR, BIAS] = [0.5, 0.25];
/** How the frames of the static design, which are half as long, spread a bin's power. */
const SPREAD = [0.25, 0.72, 1, 0.72, 0.25];
const SPREAD_BINS = 2;

export interface Reading {
  /** The mean magnitude now, over that in the reference. */
  readonly changeDb: number;
  /** How far off that may be. */
  readonly doubtDb: number;
  /** The part of the doubt that comes from the variances. */
  readonly scatterDb: number;
  readonly referenceDb: number;
}

/** For each band. Nothing where too little is known. */
export type Readings<One = Reading> = (One | undefined)[];

/** The mean of `values` in a band, by its window and `weights`, times the mean of the weights. */
export function weighted(
  { first, window }: Band,
  weights: Float64Array,
  values?: Float64Array,
): number {
  let total = 0;
  for (let j = 0, k = first; j < window.length; j++, k++) {
    total += window[j] * weights[k] * (values ? values[k] : 1);
  }
  return total;
}

interface Sums {
  readonly magnitude: number;
  readonly error: number;
  readonly coherence: number;
}

/** One side of a comparison, bin by bin. */
class Side {
  private readonly power: Float64Array;
  private readonly error: Float64Array;

  constructor(private readonly paths: Paths) {
    [this.power, this.error] = [0, 0].map(() => new Float64Array(paths.scale.length));
  }

  set(k: number, power: number, variance: number): void {
    const error = variance * this.paths.scale[k];
    this.power[k] = power - ADDED_ERROR * error;
    this.error[k] = Math.sqrt(error);
  }

  sums(bands: readonly Band[], weights: Float64Array): Sums[] {
    const magnitudes = new Float64Array(weights.length);
    for (let k = SPREAD_BINS; k < weights.length - SPREAD_BINS; k++) {
      if (weights[k] === 0) continue;
      let [power, total] = [0, 0];
      for (let j = 0, n = k - SPREAD_BINS; j < SPREAD.length; j++, n++) {
        power += SPREAD[j] * weights[n] * this.power[n];
        total += SPREAD[j] * weights[n];
      }
      magnitudes[k] = Math.sqrt(Math.max(0, power / total));
    }
    return bands.map((band) => ({
      magnitude: weighted(band, weights, magnitudes),
      error: weighted(band, weights, this.error),
      coherence: weighted(band, weights, this.paths.coherence),
    }));
  }
}

export class Comparison {
  readonly now: Side;
  readonly then: Side;
  readonly weights: Float64Array;

  constructor(now: Paths, then: Paths) {
    [this.now, this.then] = [new Side(now), new Side(then)];
    this.weights = new Float64Array(now.scale.length);
  }

  /** Counts a bin with this variance, if it is small enough. */
  admit(k: number, variance: number): boolean {
    if (variance < MOST_VARIANCE) this.weights[k] = 1 / (1 + variance / FAIR_VARIANCE);
    return this.weights[k] > 0;
  }

  readings(bands: readonly Band[]): Readings {
    const [nows, thens] = [this.now, this.then].map((side) => side.sums(bands, this.weights));
    return bands.map((band, b) => {
      const [now, then, coverage] = [nows[b], thens[b], weighted(band, this.weights)];
      if (coverage < LEAST_COVERAGE || now.coherence < LEAST_COHERENCE * coverage) return undefined;
      const errors = [now, then].map(({ error, magnitude }) => (error / magnitude) ** 2);
      const hasVanished = now.magnitude + now.error < VANISHED * then.magnitude;
      if (hasVanished) errors[0] = 0;
      if (!(Math.max(...errors) < 1 / LEAST_SIGNAL)) return undefined;
      const bins = Math.max(1, (coverage * band.window.length) / 2);
      const standardErrorDb = gainToDb(1 + Math.sqrt((errors[0] + errors[1]) / bins));
      const scatterDb =
        STANDARD_ERRORS * standardErrorDb + powerToDb(1 + BIAS * (errors[0] + errors[1]));
      // Lost coherence is noise, or a path that moved while it was averaged and so reads too low.
      const lostDb = Math.max(0, powerToDb(then.coherence / now.coherence));
      // What a frame cuts off biases both sides, by about as much as it is incoherent.
      const incoherentDb = -powerToDb(then.coherence / coverage);
      return {
        changeDb: gainToDb(now.magnitude / then.magnitude),
        scatterDb,
        doubtDb: scatterDb + 2 * lostDb + incoherentDb,
        referenceDb: gainToDb(then.magnitude / coverage),
      };
    });
  }
}
