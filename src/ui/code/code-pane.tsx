import { Copy, Download, Paperclip } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted } from '../../common/units';
import { UserError } from '../../common/user-error';
import { findTarget } from '../../export';
import { baseName, fileBytes } from '../../flow/files';
import { Button, IconButton } from '../shared/button';
import { download } from '../shared/download';
import { Notice } from '../shared/notice';
import { attempt, showToast } from '../state/toast';
import { showStep } from '../state/view';
import type { Preview } from './export-job';
import { Highlighted } from './highlighted';
import { type ExportRequest, type Outcome, runExport } from './use-export';
import { VerdictNote } from './verdict-note';
import './code.css';

interface CodePaneProps {
  request: ExportRequest;
  preview: Outcome<Preview>;
}

export function CodePane({ request, preview: { value: preview, error } }: CodePaneProps): ReactElement {
  if (error) return <Notice tone="error">{error}</Notice>;
  if (!preview) return <p className="empty">Writing the test…</p>;
  const isRefused = preview.refused > 0;

  return (
    <>
      <div className="toolbar file-bar">
        <code className="clip spacer">{preview.fileName}</code>
        <IconButton
          icon={Copy}
          label="Copy the test"
          disabled={isRefused}
          onClick={() => attempt(() => copy(request))}
        />
        <IconButton
          icon={Download}
          label="Download the test"
          disabled={isRefused}
          onClick={() => attempt(() => save(request))}
        />
      </div>
      <Refusals preview={preview} isOneFlow={request.flowIds.length === 1} />
      {preview.rowCount > 0 && (
        <Notice>
          This draft inserts all {counted(preview.rowCount, 'row')} that the flow read. Saving from{' '}
          <code>plume open</code> keeps only those that the test needs, and uses your fixtures.
        </Notice>
      )}
      <Highlighted code={preview.code} language={findTarget(request.options.target).language} />
      {preview.fixtures.length > 0 && (
        <div className="fixtures buttons">
          <span className="muted">The test also needs</span>
          {preview.fixtures.map((fixture) => (
            <Button
              key={fixture.path}
              variant="plain"
              icon={Paperclip}
              title="Download"
              onClick={() => download(baseName(fixture.path), fileBytes(fixture))}
            >
              <span className="clip">{fixture.path}</span>
            </Button>
          ))}
        </div>
      )}
    </>
  );
}

function Refusals({
  preview: { refused, firstRefusal: first },
  isOneFlow,
}: {
  preview: Preview;
  isOneFlow: boolean;
}): ReactElement | null {
  if (!first) return null;
  return (
    <Notice tone="error">
      <strong>This target cannot run {counted(refused, 'step')}, so this is only a preview.</strong>
      {isOneFlow ? (
        <button type="button" className="link" onClick={() => showStep(first.stepId)}>
          Step {first.number}: {first.sentence}
        </button>
      ) : (
        <p>
          {first.flowName}, step {first.number}: {first.sentence}
        </p>
      )}
      <VerdictNote verdict={first.verdict} />
    </Notice>
  );
}

/** The preview may lag an edit behind, so what leaves the editor is printed afresh. */
async function freshExport(request: ExportRequest): Promise<Preview> {
  const result = await runExport('preview', request);
  if (result.refused) throw new UserError(`This target cannot run ${counted(result.refused, 'step')}. Choose another.`);
  return result;
}

async function copy(request: ExportRequest): Promise<void> {
  await navigator.clipboard.writeText((await freshExport(request)).code);
  showToast({ text: 'Copied the test.' });
}

async function save(request: ExportRequest): Promise<void> {
  const { fileName, code } = await freshExport(request);
  download(fileName, code);
}
