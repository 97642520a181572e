/** Tracking among measured responses: the living room's other seats stand for a changed room. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { trimResponse } from '../../dsp/measure/trim.ts';
import { energy } from '../../dsp/signal/numbers.ts';
import { loadWav } from '../support/cli.ts';
import { hasShared, SHARED } from '../support/folders.ts';
import { IS_LONG, report, SEEDS } from './long.ts';
import { Loop } from './loop.ts';
import { distanceDb, planOf, staticFilters } from './rooms.ts';

const RATE = 48_000;

/** Each trimmed as the static design trims it, at a level that no microphone clips at. */
const roomAt = (positions) =>
  ['L', 'R'].map((name) =>
    positions.map((position) => {
      const [raw] = loadWav(join(SHARED, `rooms/living-room/${name}/pos0${position}.wav`)).channels;
      const { samples } = trimResponse(raw, RATE);
      const gain = 0.3 / Math.sqrt(energy(samples));
      return samples.map((x) => gain * x);
    }),
  );

test.skipIf(!hasShared || !IS_LONG).for(SEEDS)(
  'is within 1 dB of the static design after 30 s (%i)',
  (seed) => {
    const [room, changed] = [roomAt([1, 2]), roomAt([3, 4])];
    const wanted = staticFilters(RATE, changed);
    const loop = new Loop(planOf(RATE, room), room, { seed });
    const unfollowed = distanceDb(RATE, loop.run(30), wanted);
    expect(loop.updates).toBe(0);
    expect(report('living room, unfollowed', unfollowed).worst).toBeGreaterThan(4);
    loop.room = changed;
    const followed = distanceDb(RATE, loop.run(30), wanted);
    expect(report('living room, after 30 s', followed).worst).toBeLessThan(1);
  },
);
