import type { ReactElement } from 'react';
import { UserError } from '../../common/user-error';
import { DEFAULT_TARGET, TARGETS } from '../../export';
import { webModuleOf } from '../../export/names';
import { writeRecordSettings } from '../../extension/storage/record-settings';
import type { RecordSettings } from '../../flow/settings';
import { forgetFolder, useFolder } from '../project/project-folder';
import { ReplaySettings } from '../replay/replay-settings';
import { ScreenFrame } from '../screen-frame';
import { Button } from '../shared/button';
import { CheckField, DraftScope, SelectField, TextField } from '../shared/fields';
import { setPreferences, useBrowser } from '../state/browser-state';
import { attempt } from '../state/toast';
import { useView } from '../state/view';
import { StorageSection } from './storage-section';
import './settings.css';

export function SettingsScreen(): ReactElement {
  return (
    <ScreenFrame title="Settings">
      <DraftScope value="settings">
        <div className="pane settings">
          <RecordingSection />
          <ExportSection />
          <ReplaySettings />
          <StorageSection />
        </div>
      </DraftScope>
    </ScreenFrame>
  );
}

function RecordingSection(): ReactElement {
  const settings = useBrowser((state) => state.recordSettings);
  const isRecording = useBrowser((state) => state.recording !== undefined);
  const change = (changed: Partial<RecordSettings>): Promise<void> => writeRecordSettings({ ...settings, ...changed });
  return (
    <section className="fields">
      <h2>Recording</h2>
      {isRecording && <p className="hint">Changes apply from the next recording.</p>}
      <TextField
        label="Test attributes"
        hint="Attributes that mark elements for tests, the most preferred first."
        className="mono"
        multiline
        value={settings.testAttributes.join(', ')}
        onCommit={(typed) => change({ testAttributes: parseAttributes(typed) })}
      />
      <SelectField
        label="Find rows"
        hint="Each step keeps the other form as an alternative."
        value={settings.rows}
        options={[
          ['text', 'By their text'],
          ['position', 'By their position'],
        ]}
        onChange={(rows) => attempt(() => change({ rows }))}
      />
      <CheckField
        label="Suggest assertions"
        checked={settings.suggest}
        onChange={(suggest) => attempt(() => change({ suggest }))}
      />
    </section>
  );
}

function ExportSection(): ReactElement {
  const { app = '', target = DEFAULT_TARGET } = useBrowser((state) => state.preferences);
  const folder = useFolder((state) => state.folder);
  const setApp = (typed: string): Promise<void> => {
    if (typed.trim()) webModuleOf(typed);
    return setPreferences({ app: typed.trim() });
  };
  const setTarget = (target: string): Promise<void> => {
    useView.setState({ target: undefined });
    return attempt(() => setPreferences({ target }));
  };
  return (
    <section className="fields">
      <h2>Export</h2>
      <TextField
        label="App name"
        hint="Such as my_app or MyAppWeb. A project folder overrides it."
        placeholder="as the page names it"
        value={app}
        onCommit={setApp}
      />
      <SelectField
        label="Default target"
        value={target}
        options={TARGETS.map(({ id, label }) => [id, label])}
        onChange={setTarget}
      />
      {folder && (
        <div className="field">
          <span className="muted">Project folder</span>
          <div className="project-line">
            <span className="clip spacer">
              {folder.handle.name} <span className="muted">{folder.options.webModule}</span>
            </span>
            <Button aria-label="Forget the project folder" onClick={() => attempt(forgetFolder)}>
              Forget
            </Button>
          </div>
        </div>
      )}
    </section>
  );
}

function parseAttributes(typed: string): string[] {
  const names = typed
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  const wrong = names.find((name) => !/^[a-z_][\w-]*$/.test(name));
  if (wrong) throw new UserError(`${JSON.stringify(wrong)} is not an attribute's name. Give names like data-testid.`);
  return [...new Set(names)];
}
