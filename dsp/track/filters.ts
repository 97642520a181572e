/** The `adaptive` filters of a room that has drifted. */
import { finishFilter } from '../design/finish.ts';
import type { Plan } from '../design/plan.ts';
import { designLoudspeaker } from '../design/run.ts';
import { logGrid, sampleCurve, type Curve } from '../signal/curve.ts';
import { smoothAlongGrid } from '../signal/smoothing.ts';

/** Rounds the corners between bands, which would ring. */
const SMOOTHING_OCTAVES = 1 / 48;

/**
 * The taps as played, for each loudspeaker. A rise of the room is a fall of the target, so this is
 * the ordinary design, with its band, boost limit, loudness match and trim. No drift gives the
 * static filters exactly.
 */
export function driftedFilters(plan: Plan, drift: readonly Curve[]): Float32Array[] {
  const grid = logGrid(plan.sampleRate);
  return plan.problems.map((problem, i) => {
    const driftDb = smoothAlongGrid(sampleCurve(drift[i] ?? [], grid), SMOOTHING_OCTAVES);
    const drifted = { ...problem, targetDb: problem.targetDb.map((db, n) => db - driftDb[n]) };
    const { taps } = designLoudspeaker(plan, 'adaptive', i, drifted, () => undefined);
    return finishFilter(problem, taps, plan.balances[i], plan.trim);
  });
}
