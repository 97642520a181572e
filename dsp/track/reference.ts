/** The room as one microphone first heard it. Later music fills the gaps. */
import { dbToGain, mean } from '../signal/numbers.ts';
import { MOST_VARIANCE } from './comparison.ts';
import { EVIDENCE, ownFindings, sharedFindings, type Finding } from './findings.ts';
import type { Layout } from './layout.ts';
import { copyBin, copyBins, totalVariance, unknownPaths, type Paths } from './paths.ts';
import { ownReadings } from './readings.ts';
import { SharedReference } from './shared-reference.ts';

/** A band has settled when it is this close to its drift, and is still when that is as small. */
const SETTLED_DB = 0.3;
/** The room is as it first was if this share of the findings is still. */
const STILL_SHARE = 0.95;

/** For each loudspeaker and band. */
type DriftDb = readonly Float64Array[];

const ignorance = (paths: Paths, k: number): number =>
  Math.sqrt(totalVariance(paths, k) * paths.mixVariance[k]);

const inBand = <One>(rows: readonly ArrayLike<One>[], band: number): One[] =>
  rows.map((row) => row[band]);

export class Reference {
  private readonly paths: Paths;
  private readonly shared: SharedReference;

  constructor(private readonly layout: Layout) {
    this.paths = unknownPaths(layout.bins, layout.count);
    this.shared = new SharedReference(layout);
  }

  take(now: Paths): void {
    for (const paths of [this.paths, this.shared.paths]) copyBins(now, paths, this.layout.bins);
  }

  /** The findings of each band. */
  compare(now: Paths, driftDb: DriftDb): Finding[][] {
    const readings = driftDb.map((_, s) => ownReadings(this.layout, now, this.paths, s));
    const own = this.layout.bands.map((_, band) =>
      ownFindings(band, inBand(readings, band), inBand(driftDb, band)),
    );
    return this.shared.read(now, own).map((reading, band) => {
      if (!reading) return own[band];
      return [...own[band], ...sharedFindings(band, reading, own[band], inBand(driftDb, band))];
    });
  }

  /**
   * Learns from `now`, of which `findings` were just made. `gainDb` is the microphone's own. A room
   * that has changed only fills gaps, since its fine structure is another.
   */
  improve(now: Paths, findings: Finding[][], driftDb: DriftDb, gainDb: number): void {
    const isStill = ({ changeDb, doubtDb }: Finding): boolean =>
      Math.abs(changeDb - gainDb) < SETTLED_DB + doubtDb;
    const isSettled = ({ errorDb }: Finding): boolean => Math.abs(errorDb - gainDb) < SETTLED_DB;
    const all = findings.flat();
    if (all.filter(isStill).length >= STILL_SHARE * all.length) {
      const plainDb = driftDb.map(() => gainDb);
      const stillDb = findings.map((found) => (found.every(isStill) ? plainDb : undefined));
      this.adopt(now, stillDb, 0);
    }
    const bands = findings.map((found, band) => {
      const each = driftDb.map((_, s) => found.find((one) => one.loudspeakers.includes(s)));
      const changesDb = each.map((one, s) => driftDb[s][band] + (one?.errorDb ?? gainDb));
      const isSeparate = each.every((one) => one?.evidence === EVIDENCE.own);
      return {
        settledDb: found.every(isSettled) ? changesDb : undefined,
        meanDb: isSeparate ? mean(changesDb) : NaN,
      };
    });
    const [settledDb, meansDb] = [
      bands.map((one) => one.settledDb),
      bands.map((one) => one.meanDb),
    ];
    this.adopt(now, settledDb, MOST_VARIANCE);
    this.shared.renew(now, meansDb);
  }

  /**
   * Takes in the bins that had over `leastVariance` and are now known twice as well, less their
   * band's changes. As that gets harder each time, the reference cannot wander with the room.
   */
  private adopt(now: Paths, changesDb: (number[] | undefined)[], leastVariance: number): void {
    const { paths, shared, layout } = this;
    const gains = changesDb.map((row) => row?.map(dbToGain));
    for (let k = layout.edges[0]; k < layout.bins; k++) {
      const own = gains[layout.nearestBands[k]];
      const isPoor = totalVariance(paths, k) > leastVariance * layout.count;
      if (!own || !isPoor || !(2 * ignorance(now, k) < ignorance(paths, k))) continue;
      copyBin(now, paths, k, own);
      copyBin(now, shared.paths, k, own);
    }
  }
}
