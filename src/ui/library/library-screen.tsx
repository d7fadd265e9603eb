import { useLiveQuery } from 'dexie-react-hooks';
import { Archive, ArchiveRestore, FileUp, FolderOpen } from 'lucide-react';
import type { ReactElement } from 'react';
import { listFlows } from '../../store/flows';
import { chooseFiles, FileButton } from '../file-button';
import { OpenDialog } from '../project/open-dialog';
import { showProjectDialog } from '../project/project-folder';
import { RecordButton } from '../recording/record-button';
import { TabNotice } from '../recording/tab-notice';
import { ScreenFrame } from '../screen-frame';
import { Menu } from '../shared/menu';
import { useBrowser } from '../state/browser-state';
import { IS_POPUP } from '../state/hand-over';
import { attempt } from '../state/toast';
import { useView } from '../state/view';
import { FlowList } from './flow-list';
import { downloadBackup, IMPORT_REQUEST } from './transfer';
import './library.css';

export function LibraryScreen(): ReactElement {
  const flows = useLiveQuery(listFlows);
  const isRecording = useBrowser((state) => state.recording !== undefined);
  const isOpening = useView((view) => view.projectDialog === 'open');
  const items = [
    { label: 'Open from project…', icon: FolderOpen, run: () => showProjectDialog('open') },
    { label: 'Import flows…', icon: FileUp, run: () => chooseFiles(IMPORT_REQUEST) },
    { label: 'Back up the library', icon: Archive, disabled: !flows?.length, run: () => attempt(downloadBackup) },
    { label: 'Restore a backup…', icon: ArchiveRestore, run: () => chooseFiles(IMPORT_REQUEST) },
  ];
  return (
    <ScreenFrame title={IS_POPUP ? 'Plume' : 'Flows'} actions={<Menu label="Library actions" items={items} />}>
      {!isRecording && <StartBar />}
      {flows && (flows.length ? <FlowList flows={flows} /> : <Welcome />)}
      {isOpening && <OpenDialog />}
    </ScreenFrame>
  );
}

function StartBar(): ReactElement {
  const status = useBrowser((state) => state.tab?.status);
  const shortcut = useBrowser((state) => state.shortcut);
  return (
    <>
      <div className="start-bar">
        <RecordButton />
        <span className="clip muted spacer">{status?.recordable && `on ${new URL(status.url).host}`}</span>
        {shortcut && (
          <kbd className="badge" title="Starts and stops a recording">
            {shortcut}
          </kbd>
        )}
      </div>
      <TabNotice />
    </>
  );
}

function Welcome(): ReactElement {
  return (
    <div className="empty">
      <img src="/icons/plume.svg" alt="" width={56} height={56} />
      <h2>Turn clicks into a Phoenix test</h2>
      <ol>
        <li>
          Open your app in this tab, such as <code>localhost:4000</code>.
        </li>
        <li>
          Press <strong>Start recording</strong> and use the app. Plume writes down each step and suggests assertions.
        </li>
        <li>
          Press <strong>Stop</strong>, then copy the test or save it to your project.
        </li>
      </ol>
      <FileButton variant="plain" icon={FileUp} {...IMPORT_REQUEST}>
        Import a flow
      </FileButton>
    </div>
  );
}
