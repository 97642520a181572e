/** The paths to one microphone, while its delay and gain stay the same. */
import type { Spectrum } from '../signal/fft.ts';
import { CrossSpectra, type Frame } from './cross-spectra.ts';
import { localPower, type Played } from './frame.ts';
import type { Layout } from './layout.ts';
import { LowFit } from './low-fit.ts';
import { copyBins, type Paths } from './paths.ts';
import { Solver } from './solver.ts';
import { staleZones } from './stale-zones.ts';

/**
 * An error that no averaging removes, against the microphone's power. A frame cuts the filters'
 * tails, which makes mono look slightly like stereo; this keeps that from passing for knowledge.
 */
const SYSTEMATIC = 0.0005;
/** By the time that a change shows, this many frames lie wholly after it. */
const FRESH_FRAMES = 2;
/** Above the low range, a zone whose gain has moved keeps this share of its frames at each look. */
const STALE_KEEP = 0.6;

export class Estimator {
  private readonly low: LowFit;
  /** Above the low range, each bin is solved by itself. */
  private high: CrossSpectra;
  private readonly solver: Solver;
  private fresh: Frame[] = [];

  constructor(private readonly layout: Layout) {
    const { edges, bins, lowBins, count } = layout;
    this.low = new LowFit(layout);
    this.high = new CrossSpectra(edges.slice(edges.indexOf(lowBins)), count);
    this.solver = new Solver(bins, count, SYSTEMATIC);
  }

  /** As of the last `solve`. */
  get paths(): Paths {
    return this.solver.paths;
  }

  /**
   * Above the low range, adds a frame to the share `keep` of the earlier ones. It is weighted by
   * the inverse of what is heard, so that no loud noise outvotes the rest.
   */
  add(played: Played, heard: Spectrum, keep: number): void {
    const { spectra, excitation } = played;
    const weight = localPower(this.layout.bins, [heard]);
    for (let k = 0; k < weight.length; k++) weight[k] &&= excitation[k] / weight[k];
    const frame = { spectra, heard, weight, excitation };
    this.high.add(frame, keep);
    this.fresh = [...this.fresh, frame].slice(-FRESH_FRAMES);
    this.low.add(played, heard);
  }

  solve(): Paths {
    const { low, layout } = this;
    low.fit();
    if (low.hasChanged()) this.forget();
    const paths = this.solver.solve(this.high);
    for (const [first, end] of staleZones(this.high.edges, paths, this.fresh)) {
      this.high.fade(first, end, STALE_KEEP);
    }
    copyBins(low.paths(), paths, layout.lowBins);
    return paths;
  }

  /**
   * As of the last `solve`. Frames of two rooms can fit a third, as when the music turns to mono at
   * a change, so the paths may then be wrong beyond their variances.
   */
  get isDisturbed(): boolean {
    return this.low.isDisturbed();
  }

  /** The mean of two rooms is neither, and reads too low. */
  private forget(): void {
    this.low.keep(FRESH_FRAMES);
    this.low.fit();
    this.high = new CrossSpectra(this.high.edges, this.layout.count);
    this.fresh.forEach((frame) => this.high.add(frame));
  }
}
