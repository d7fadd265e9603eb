import { Download } from 'lucide-react';
import type { ReactElement } from 'react';
import { baseName, fileBytes } from '../../flow/files';
import { type ExportRequest, useExport } from '../code/use-export';
import { downloadFlow } from '../library/transfer';
import { Button, IconButton } from '../shared/button';
import { Dialog } from '../shared/dialog';
import { download } from '../shared/download';
import { FilePath } from '../shared/file-path';
import { Notice } from '../shared/notice';
import { attempt } from '../state/toast';
import { closeProjectDialog } from './project-dialog';

/** Takes the place of "Save to project" in a browser without a folder picker. */
export function DownloadDialog({ request }: { request: ExportRequest }): ReactElement {
  const { value: preview, error } = useExport('preview', request, undefined);
  const fixtures =
    preview?.fixtures.map((fixture) => ({ path: fixture.path, content: () => fileBytes(fixture) })) ?? [];
  const files = preview ? [{ path: preview.fileName, content: () => preview.code }, ...fixtures] : [];
  const downloadFlows = (): Promise<unknown> => Promise.all(request.flowIds.map(downloadFlow));
  return (
    <Dialog title="Download the test" onClose={closeProjectDialog}>
      <p>This browser does not let Plume write to a folder. Download each file, and move it into your project.</p>
      {error && (
        <Notice tone="error" role="alert">
          {error}
        </Notice>
      )}
      <ul className="planned-files stack" aria-label="Files">
        {files.map(({ path, content }) => (
          <li key={path} className="project-line">
            <FilePath className="spacer" path={path} />
            <IconButton
              icon={Download}
              label={`Download ${path}`}
              onClick={() => download(baseName(path), content())}
            />
          </li>
        ))}
      </ul>
      <p className="muted">
        Or let <code>plume export FLOW --repo .</code> put them in place, from the flow file.
      </p>
      <div className="buttons end">
        <Button onClick={() => attempt(downloadFlows)}>Download flow file</Button>
        <Button variant="primary" onClick={closeProjectDialog}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}
