import { type ReactElement, useEffect, useState } from 'react';
import { messageOf } from '../../common/user-error';
import { listFlowFiles, readFlowFile } from '../../project';
import { addFlows } from '../../store/backup';
import { Dialog } from '../shared/dialog';
import { FilePath } from '../shared/file-path';
import { Notice } from '../shared/notice';
import { showFlow } from '../state/view';
import { closeProjectDialog, ProjectDialog } from './project-dialog';
import { canPickFolder, type OpenProject } from './project-folder';

export function OpenDialog(): ReactElement {
  if (!canPickFolder()) {
    return (
      <Dialog title="Open from project" onClose={closeProjectDialog}>
        <p>
          This browser does not let Plume read a folder. Choose <strong>Import flows…</strong> in the library&apos;s
          menu, and pick the files under <code>test/flows</code>.
        </p>
      </Dialog>
    );
  }
  return <ProjectDialog title="Open from project">{(open) => <FlowFiles {...open} />}</ProjectDialog>;
}

function FlowFiles({ files, project }: OpenProject): ReactElement {
  const [paths, setPaths] = useState<string[]>();
  const [error, setError] = useState<unknown>();
  useEffect(() => void listFlowFiles(files, project).then(setPaths, setError), [files, project]);
  const open = async (path: string): Promise<void> => {
    const [added] = await addFlows([await readFlowFile(files, path)]);
    if (added) showFlow(added.id);
  };
  return (
    <>
      {error !== undefined && (
        <Notice tone="error" role="alert">
          {messageOf(error)}
        </Notice>
      )}
      {paths?.length === 0 && (
        <p className="muted">
          There is no flow file under test/. Plume writes one when you save a flow to the project.
        </p>
      )}
      <ul className="choice-list" aria-label="Flow files">
        {paths?.map((path) => (
          <li key={path}>
            <button type="button" onClick={() => open(path).catch(setError)}>
              <FilePath path={path} />
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}
