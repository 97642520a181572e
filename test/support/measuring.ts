/** A simulated room to measure, and how far a measurement is from its true response. */
import { bell, filtered } from '../../dsp/signal/biquad.ts';
import { shifted } from '../../dsp/signal/delay.ts';
import { decayingResponse } from './recordings.ts';
import { errorDb, responseAt } from './signals.ts';

export const RATE = 48000;

/** A loudspeaker with a resonance at `hz`, `delay` samples away, with a tail of its own. */
export function roomResponse(hz, delay, seed) {
  const response = filtered(decayingResponse(9600, RATE, seed), [bell(hz, 2, 6, RATE)]);
  return Float32Array.from(shifted(response, delay, response.length + 400));
}

/**
 * Finds where `measurement` lies in `truth`: the whole samples by correlation, the fraction by the
 * phase at 3 kHz. Gives the error over all of `truth`, and the time in the set, in samples, of the
 * truth's sample 0.
 */
export function againstTruth({ samples, arrival, startSeconds }, truth, rate = RATE) {
  const peak = truth.reduce((best, v, n) => (Math.abs(v) > Math.abs(truth[best]) ? n : best), 0);
  const likeness = (lag) =>
    truth
      .subarray(0, peak + 500)
      .reduce((total, value, n) => total + value * (samples[n + lag] ?? 0), 0);
  const lags = Array.from({ length: 401 }, (_, i) => arrival - peak - 200 + i);
  const likenesses = lags.map(likeness);
  const lag = lags[likenesses.indexOf(Math.max(...likenesses))];
  const length = Math.max(truth.length, samples.length - lag);
  const placed = Float64Array.from({ length }, (_, n) => samples[n + lag] ?? 0);
  const whole = Float64Array.from({ length }, (_, n) => truth[n] ?? 0);
  const [ours, true_] = [placed, whole].map((one) => responseAt(one, 3000, RATE).phase);
  const fraction = (Math.asin(Math.sin(true_ - ours)) * RATE) / (2 * Math.PI * 3000);
  return { errorDb: errorDb(placed, whole), origin: startSeconds * rate + lag + fraction };
}
