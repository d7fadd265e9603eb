import type { ReactElement } from 'react';
import './app.css';
import { ModuleScreen } from './code/module-screen';
import { CrashGuard } from './crash-guard';
import { FlowScreen } from './flow/flow-screen';
import { LibraryScreen } from './library/library-screen';
import { SettingsScreen } from './settings/settings-screen';
import { type Screen, useView } from './state/view';
import { ToastArea } from './toast-area';

export function App(): ReactElement {
  const screen = useView((view) => view.screen);
  return (
    <>
      <CrashGuard key={screen.name === 'flow' ? screen.id : screen.name}>{screenFor(screen)}</CrashGuard>
      <ToastArea />
    </>
  );
}

function screenFor(screen: Screen): ReactElement {
  if (screen.name === 'flow') return <FlowScreen flowId={screen.id} />;
  if (screen.name === 'module') return <ModuleScreen flowIds={screen.ids} />;
  return screen.name === 'settings' ? <SettingsScreen /> : <LibraryScreen />;
}
