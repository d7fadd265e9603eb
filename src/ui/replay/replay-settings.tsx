import { useLiveQuery } from 'dexie-react-hooks';
import type { ReactElement } from 'react';
import { parseWebUrl } from '../../common/url';
import { UserError } from '../../common/user-error';
import { checkRoute, type SandboxRoute } from '../../extension/sandbox/route';
import { changeReplaySettings } from '../../extension/storage/replay-settings';
import { clearSnapshots, MAX_SNAPSHOT_BYTES, snapshotBytes } from '../../store/snapshots';
import { Button } from '../shared/button';
import { CheckField, SelectField, TextField } from '../shared/fields';
import { attempt } from '../state/toast';
import { SPEEDS } from './replay-bar';
import { changeSettings, useReplay } from './replay-state';

const TIMEOUT_SECONDS = { min: 0.1, max: 600 };
const MB = 2 ** 20;

export function ReplaySettings(): ReactElement {
  const settings = useReplay((state) => state.settings);
  const used = useLiveQuery(snapshotBytes) ?? 0;
  const setRoute = async (changes: Partial<SandboxRoute>): Promise<void> =>
    changeReplaySettings({ sandbox: checkRoute({ ...settings.sandbox, ...changes }) });
  const toggle = (key: 'snapshots' | 'recordInSandbox' | 'replayInSandbox', label: string): ReactElement => (
    <CheckField label={label} checked={settings[key]} onChange={(on) => changeSettings({ [key]: on })} />
  );

  return (
    <>
      <section className="fields">
        <h2>Replay</h2>
        <TextField
          label="Base URL"
          hint="Another server to replay on, such as localhost:4002."
          placeholder="as recorded"
          value={settings.baseUrl}
          onCommit={(typed) => changeReplaySettings({ baseUrl: typed.trim() && parseWebUrl(typed).origin })}
        />
        <SelectField
          label="Speed"
          value={String(settings.delay)}
          options={SPEEDS}
          onChange={(delay) => changeSettings({ delay: Number(delay) })}
        />
        <TextField
          label="Timeout"
          hint="Seconds that a step waits for its element or assertion."
          value={String(settings.timeout / 1000)}
          onCommit={(typed) => changeReplaySettings({ timeout: parseTimeout(typed) })}
        />
        {toggle('snapshots', 'Keep a snapshot of each step')}
        <div className="field">
          <span className="muted">Snapshots</span>
          <div className="buttons">
            <span className="spacer">
              {(used / MB).toFixed(1)} of {MAX_SNAPSHOT_BYTES / MB} MB
            </span>
            <Button aria-label="Clear the snapshots" onClick={() => attempt(clearSnapshots)}>
              Clear
            </Button>
          </div>
        </div>
      </section>
      <section className="fields">
        <h2>Ecto sandbox</h2>
        <p className="hint">
          Each recording or replay starts from the test database and is rolled back. The app needs the plug{' '}
          <code>Phoenix.Ecto.SQL.Sandbox</code>.
        </p>
        {toggle('recordInSandbox', 'Record in a sandbox')}
        {toggle('replayInSandbox', 'Replay in a sandbox')}
        <TextField
          label="Route"
          className="mono"
          value={settings.sandbox.path}
          onCommit={(path) => setRoute({ path })}
        />
        <TextField
          label="Header"
          className="mono"
          value={settings.sandbox.header}
          onCommit={(header) => setRoute({ header })}
        />
      </section>
    </>
  );
}

function parseTimeout(typed: string): number {
  const { min, max } = TIMEOUT_SECONDS;
  const seconds = Number(typed.replace(',', '.').replace(/s$/, ''));
  if (!(seconds >= min && seconds <= max)) throw new UserError(`Give seconds from ${min} to ${max}.`);
  return Math.round(seconds * 1000);
}
