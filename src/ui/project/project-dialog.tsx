import { FolderOpen } from 'lucide-react';
import { type ReactElement, type ReactNode, useCallback, useEffect, useState } from 'react';
import { messageOf } from '../../common/user-error';
import { Button } from '../shared/button';
import { Dialog } from '../shared/dialog';
import { SelectField } from '../shared/fields';
import { Notice } from '../shared/notice';
import { useView } from '../state/view';
import { openFolder, type OpenProject, pickFolder, useFolder } from './project-folder';
import './project.css';

export function closeProjectDialog(): void {
  useView.setState({ projectDialog: undefined });
}

/** A dialog that first gets the project's folder and access to it, and then shows `children`. */
export function ProjectDialog({
  title,
  children,
}: {
  title: string;
  children(open: OpenProject): ReactNode;
}): ReactElement {
  const folderName = useFolder(({ folder }) => folder?.handle.name);
  const [state, setState] = useState<{ open?: OpenProject; error?: string }>();
  const load = useCallback(async (loading: Promise<OpenProject | undefined>): Promise<void> => {
    const result = await loading.then(
      (open) => (open ? { open, error: undefined } : {}),
      (error: unknown) => ({ error: messageOf(error) }),
    );
    setState((before) => ({ ...before, ...result }));
  }, []);
  useEffect(() => void load(openFolder()), [load]);
  const { open, error } = state ?? {};

  return (
    <Dialog title={title} onClose={closeProjectDialog}>
      {error && (
        <Notice tone="error" role="alert">
          {error}
        </Notice>
      )}
      {open && (
        <>
          <div className="project-line">
            <FolderOpen size={16} aria-hidden />
            <span className="clip spacer">
              <strong>{open.name}</strong> <span className="muted">{open.project.options.webModule}</span>
            </span>
            <Button variant="plain" onClick={() => load(pickFolder())}>
              Change…
            </Button>
          </div>
          {open.project.webModules.length > 1 && (
            <SelectField
              label="App"
              value={open.project.options.webModule}
              options={open.project.webModules.map((name) => [name, name])}
              onChange={(app) => load(openFolder({ app }))}
            />
          )}
          {children(open)}
        </>
      )}
      {state && !open && (
        <>
          <p>
            Choose the folder that holds your <code>mix.exs</code>. Plume reads the project&apos;s files as text, and
            runs none of them.
          </p>
          <div className="buttons end">
            <Button
              variant={folderName === undefined ? 'primary' : 'outlined'}
              icon={FolderOpen}
              onClick={() => load(pickFolder())}
            >
              Choose folder…
            </Button>
            {folderName !== undefined && (
              <Button variant="primary" onClick={() => load(openFolder({ ask: true }))}>
                Use {folderName} again
              </Button>
            )}
          </div>
        </>
      )}
    </Dialog>
  );
}
