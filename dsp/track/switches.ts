/** Telling a loudspeaker that was muted or switched, after the plugin, from a change of the room. */
import { median } from '../signal/numbers.ts';
import { EVIDENCE, type Finding } from './findings.ts';
import { BANDS_PER_OCTAVE } from './layout.ts';

/** No change of a room moves one loudspeaker's whole level this far against another's. */
const MOST_IMBALANCE_DB = 4;
const FEWEST_BANDS = (2 / 3) * BANDS_PER_OCTAVE;
/** A step of level beyond the one is no mere gain if the typical band also moved by the other. */
const [LEVEL_STEP_DB, SHAPE_DB] = [2, 0.5];

/** The median change of each loudspeaker that enough bands know by itself. */
function ownLevelsDb(findings: readonly Finding[]): number[] {
  const own = findings.filter(({ evidence }) => evidence === EVIDENCE.own);
  return [...new Set(own.map(({ loudspeakers }) => loudspeakers[0]))].flatMap((s) => {
    const changes = own.filter(({ loudspeakers }) => loudspeakers[0] === s);
    return changes.length >= FEWEST_BANDS ? median(changes.map(({ changeDb }) => changeDb)) : [];
  });
}

export class Switches {
  /** The gain when all was last well. */
  private gainDb = 0;

  isSwitched(findings: readonly Finding[], gainDb: number): boolean {
    const levelsDb = ownLevelsDb(findings);
    const shapeDb = median(findings.map(({ errorDb }) => Math.abs(errorDb - gainDb)));
    const isSwitched =
      levelsDb.length > 1
        ? Math.max(...levelsDb) - Math.min(...levelsDb) > MOST_IMBALANCE_DB
        : Math.abs(gainDb - this.gainDb) > LEVEL_STEP_DB && shapeDb > SHAPE_DB;
    if (!isSwitched) this.gainDb = gainDb;
    return isSwitched;
  }
}
