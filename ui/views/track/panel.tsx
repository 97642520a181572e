import type { ReactNode } from 'react';
import type { MicrophoneState } from '../../../dsp/track/microphone.ts';
import { METHOD_IDS } from '../../../dsp/design/method-ids.ts';
import type { Preset } from '../../../plugin/preset/types.ts';
import { Button } from '../../controls/button.tsx';
import { Select, Switch } from '../../controls/choices.tsx';
import { Hint, Row, Section } from '../../controls/layout.tsx';
import { counted, fixed } from '../../format.ts';
import { useDesign } from '../../state/design.ts';
import { setParameter } from '../../state/parameters.ts';
import { usePlayedFilters } from '../../state/playing.ts';
import { useStatus } from '../../state/status.ts';
import { relearn, returnToMeasured, setFollowing, startTracking } from './actions.ts';
import { whyNotFollow } from './follow.ts';
import { useTracking } from './state.ts';

const STATES: Readonly<Record<MicrophoneState, string>> = {
  silent: 'Silent',
  searching: 'No music',
  learning: 'Learning',
  tracking: 'Tracking',
  disturbed: 'Disturbed',
  switched: 'Out of balance',
  clipping: 'Clipping',
};

function Following({ preset }: { preset: Preset }): ReactNode {
  const { microphones, isFollowing } = useTracking();
  const isDesigning = useDesign(({ isRunning }) => isRunning);
  const followsDefault = useStatus((status) => status.followsDefault);
  const isHeard = usePlayedFilters()?.method === 'adaptive';
  const why = whyNotFollow(preset);
  return (
    <Section title="Filter">
      <Row label="Follow the room">
        <Switch
          label="Follow the room"
          isOn={isFollowing}
          disabled={!microphones || (why !== undefined && !isFollowing)}
          onChange={setFollowing}
        />
      </Row>
      <Hint>
        {why ??
          'Updates the adaptive filter, within the band and boost limits. The last one stays, and is saved.'}
        {followsDefault && ' The project then keeps it in place of the studio default.'}
      </Hint>
      {!why && !isHeard && (
        <Button onClick={() => setParameter('method', METHOD_IDS.indexOf('adaptive'))}>
          Play adaptive
        </Button>
      )}
      {!why && preset.source.drift && (
        <Button disabled={isDesigning} onClick={() => void returnToMeasured()}>
          Return to the measured filter
        </Button>
      )}
    </Section>
  );
}

function MicrophoneList(): ReactNode {
  const { microphones, look, dropouts, isConnected } = useTracking();
  if (!microphones) return null;
  const { devices, device, warnings } = microphones;
  const again = (
    <Button tone="quiet" onClick={relearn}>
      Learn again
    </Button>
  );
  return (
    <Section title="Microphones" action={again}>
      {devices.length > 1 && (
        <Select
          label="Microphone"
          value={device}
          options={devices.map(({ id, label }) => ({ value: id, label }))}
          onChange={(id) => void startTracking(id)}
        />
      )}
      {!isConnected && <Hint>Route one to eight microphones to the plugin’s side-chain.</Hint>}
      {isConnected &&
        look?.microphones.map(({ state, delayMs }, i) => (
          <Row
            key={i}
            label={`Mic ${i + 1}${delayMs === undefined ? '' : ` · ${fixed(delayMs, 0)} ms`}`}
            help="The microphone, and its round trip"
          >
            <span
              className="chip"
              data-tone={['tracking', 'learning'].includes(state) ? undefined : 'warning'}
            >
              {STATES[state]}
            </span>
          </Row>
        ))}
      {dropouts > 0 && <Hint>{counted(dropouts, 'dropout')} left out.</Hint>}
      {warnings.map((warning) => (
        <Hint key={warning}>{warning}</Hint>
      ))}
      <Hint>Moving a microphone looks like a change of the room: choose Learn again.</Hint>
    </Section>
  );
}

export function TrackPanel({ preset }: { preset: Preset }): ReactNode {
  return (
    <>
      <Following preset={preset} />
      <MicrophoneList />
      <Section title="Stereo and mono">
        <Hint>
          Loudspeakers that play alike cannot be told apart. Where their signals differ, each has
          its own drift. Elsewhere they share one change, except in the treble of stereo music. A
          band without music is held.
        </Hint>
      </Section>
    </>
  );
}
