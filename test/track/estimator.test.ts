/** The paths that music reveals, against the transforms of the responses that it went through. */
import { expect, test } from 'vitest';
import { convolve } from '../../dsp/signal/convolve.ts';
import { rfft } from '../../dsp/signal/fft.ts';
import { dbToGain, energy, powerToDb } from '../../dsp/signal/numbers.ts';
import { gaussianNoise } from '../../dsp/signal/random.ts';
import { Estimator } from '../../dsp/track/estimator.ts';
import { Programme, windowed } from '../../dsp/track/frame.ts';
import { layoutAt } from '../../dsp/track/layout.ts';
import { phrase, sentence, stream } from './material.ts';
import { changedRoom, responsesOf, staticFilters } from './rooms.ts';

const RATE = 12_000;
const layout = layoutAt(RATE, 2);
const [room, changed] = [responsesOf(RATE, 1), changedRoom(RATE, 1)];
const musicOf = (seconds, width) => stream((n) => phrase(RATE, n, width))(seconds * RATE);

/** With white noise 45 dB under the music. */
function heardIn(responses, music) {
  const [left, right] = music.map((samples, s) => convolve(samples, responses[s][0]));
  const sound = music[0].map((_, n) => left[n] + right[n]);
  const level = Math.sqrt(energy(sound) / sound.length);
  return gaussianNoise(sound.length, 1).map((x, n) => sound[n] + level * dbToGain(-45) * x);
}

function pathsOf(music, heard) {
  const [programme, estimator] = [new Programme(layout), new Estimator(layout)];
  const { hopSamples: hop, frameSamples } = layout;
  for (let frame = 0; (frame + 4) * hop <= heard.length; frame++) {
    const around = (samples) => Float32Array.from(samples.subarray(frame * hop, (frame + 4) * hop));
    const played = programme.frameOf(music.map(around));
    const spectrum = rfft(windowed(layout, around(heard).subarray(hop)), frameSamples);
    if (played) estimator.add(played, spectrum, 0.9);
    if (frame % 3 === 2) estimator.solve();
  }
  return estimator.paths;
}

/** From 50 to 500 Hz, against the true paths' power: the error, and what the variances claim. */
function errorsDb(paths, responses) {
  const [first, end] = [50, 500].map((hz) => Math.round((hz * layout.frameSamples) / RATE));
  let [power, actual, claimed] = [0, 0, 0];
  responses.forEach(([samples], s) => {
    const { re, im } = rfft(samples, layout.frameSamples);
    for (let k = first, i = 2 * k + s; k < end; k++, i += 2) {
      power += re[k] ** 2 + im[k] ** 2;
      actual += (paths.re[i] - re[k]) ** 2 + (paths.im[i] - im[k]) ** 2;
      claimed += paths.variance[i] * paths.scale[k];
    }
  });
  return { actual: powerToDb(actual / power), claimed: powerToDb(claimed / power) };
}

test('finds each loudspeaker’s modes from music with its bass in the middle, and knows how well', () => {
  const music = musicOf(26, 1);
  const { actual, claimed } = errorsDb(pathsOf(music, heardIn(room, music)), room);
  expect(actual).toBeLessThan(-30);
  expect(claimed - actual).toBeGreaterThan(-1);
  expect(claimed - actual).toBeLessThan(6);
});

test('does not take mono through two different filters for stereo', () => {
  const filters = staticFilters(RATE, room);
  const music = musicOf(26, 0).map((one, s) => convolve(one, filters[s]).subarray(0, one.length));
  const { actual, claimed } = errorsDb(pathsOf(music, heardIn(room, music)), room);
  expect(claimed).toBeGreaterThan(actual);
  expect(claimed).toBeGreaterThan(-6);
});

test('forgets the old room at a change, but not for talk', () => {
  const music = musicOf(36, 1);
  const [before, after] = [room, changed].map((responses) => heardIn(responses, music));
  const spliced = before.map((x, n) => (n < 22 * RATE ? x : after[n]));
  expect(errorsDb(pathsOf(music, spliced), changed).actual).toBeLessThan(-20);

  const level = Math.sqrt(energy(before) / before.length);
  const [talk] = stream((n) => sentence(RATE, n))(before.length);
  const talked = before.map((x, n) => (n < 28 * RATE ? x : x + level * talk[n]));
  expect(errorsDb(pathsOf(music, talked), room).actual).toBeLessThan(-25);
});
