/** One loudspeaker's drift, coloured by what the music told of each band. */
import { useMemo, type ReactNode } from 'react';
import { logGrid, sampleCurve, type Curve } from '../../../dsp/signal/curve.ts';
import { peakIndex } from '../../../dsp/signal/numbers.ts';
import { EVIDENCE } from '../../../dsp/track/findings.ts';
import { curveOf, type LoudspeakerDrift } from '../../../dsp/track/follower.ts';
import { BANDS_PER_OCTAVE } from '../../../dsp/track/layout.ts';
import { AUDIBLE } from '../../plot/axes.ts';
import type { Series } from '../../plot/canvas.tsx';
import { Plot } from '../../plot/plot.tsx';

const GRID = logGrid(48_000);
/** A band is drawn this far to each side of its centre, at most. */
const REACH_OCTAVES = 1 / BANDS_PER_OCTAVE;

const KINDS = [
  { label: 'Its own', colour: 'after', evidence: EVIDENCE.own },
  { label: 'Shared', colour: 'target', evidence: EVIDENCE.shared },
  { label: 'Held', colour: 'before', evidence: EVIDENCE.none },
] as const;

function driftSeries(hz: Float64Array, drift: LoudspeakerDrift): Series[] {
  const levelsDb = sampleCurve(curveOf(hz, drift.driftDb), GRID);
  const kinds = Array.from(GRID, (point) => {
    const octaves = hz.map((centre) => Math.abs(Math.log2(centre / point)));
    const band = peakIndex(octaves.map((distance) => 1 / distance));
    const isKnown = octaves[band] < REACH_OCTAVES && drift.doubtDb[band] < Infinity;
    return isKnown ? drift.evidence[band] : undefined;
  });
  return KINDS.map(({ label, colour, evidence }) => ({
    label,
    colour,
    width: 2,
    // Each stretch takes the first point of the next, so that the line is unbroken.
    values: Array.from(levelsDb, (db, i) =>
      kinds[i] === evidence || kinds[i - 1] === evidence ? db : null,
    ),
  }));
}

interface DriftPlotProps {
  readonly hz?: Float64Array;
  readonly drift?: LoudspeakerDrift;
  readonly followed?: Curve;
}

export function DriftPlot({ hz, drift, followed }: DriftPlotProps): ReactNode {
  const series = useMemo((): Series[] => {
    const values = sampleCurve(followed ?? [], GRID);
    return [
      { label: 'Followed', colour: 'filter', width: 1.25, isDashed: true, values },
      ...(hz && drift ? driftSeries(hz, drift) : []),
    ];
  }, [hz, drift, followed]);
  const yAxis = { min: -12, max: 12, unit: 'dB' };
  return <Plot title="Drift" x={GRID} series={series} xAxis={AUDIBLE} yAxis={yAxis} />;
}
