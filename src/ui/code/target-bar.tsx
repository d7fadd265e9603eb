import { ChevronsUpDown, CircleCheck, CircleX, FolderDown, type LucideIcon, TriangleAlert } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { counted } from '../../common/units';
import { findTarget, TARGETS } from '../../export';
import { showProjectDialog } from '../project/project-folder';
import { SaveDialog } from '../project/save-dialog';
import { Button } from '../shared/button';
import { Dialog } from '../shared/dialog';
import { useBrowser } from '../state/browser-state';
import { useView } from '../state/view';
import { useProject } from '../verify/project-state';
import { VerifyDialog } from '../verify/verify-dialog';
import type { Fit, Preview } from './export-job';
import { type ExportRequest, useExport } from './use-export';

type Counts = Pick<Fit, 'workarounds' | 'refused'> & { needsSetup?: boolean; endsUnchecked?: boolean };

interface TargetBarProps {
  request: ExportRequest;
  /** Changes when a flow does. */
  revision: unknown;
  preview?: Preview;
}

/** The chosen target and how it does with the flow. It opens onto the same for every target. */
export function TargetBar({ request, revision, preview }: TargetBarProps): ReactElement {
  const [choosing, setChoosing] = useState(false);
  const isSaving = useView((view) => view.projectDialog === 'save');
  const target = findTarget(request.options.target);
  const isLinked = useProject(({ project }) => project !== undefined);
  const isRecording = useBrowser(({ recording }) => recording !== undefined);
  const canRun = isLinked && target.language === 'elixir';
  return (
    <div className="toolbar bottom-bar target-bar">
      <Button
        variant="plain"
        className="target-button"
        aria-label={`Target: ${target.label}`}
        aria-haspopup="dialog"
        onClick={() => setChoosing(true)}
      >
        <span className="clip">{target.label}</span>
        <ChevronsUpDown size={14} aria-hidden />
      </Button>
      {preview && <FitBadge {...preview} needsSetup={preview.needsSetup && !(isLinked && isRecording)} />}
      <span className="spacer" />
      <Button
        variant="primary"
        icon={FolderDown}
        disabled={!preview || preview.refused > 0 || (canRun && isRecording)}
        onClick={() => showProjectDialog('save')}
      >
        Save to project
      </Button>
      {isSaving && (canRun ? <VerifyDialog request={request} /> : <SaveDialog request={request} />)}
      {choosing && (
        <Dialog title="Which library runs the test?" onClose={() => setChoosing(false)}>
          <TargetChoice request={request} revision={revision} onDone={() => setChoosing(false)} />
        </Dialog>
      )}
    </div>
  );
}

function TargetChoice({ request, revision, onDone }: TargetBarProps & { onDone(): void }): ReactElement {
  const { value: fits, error } = useExport('fits', request, revision);
  const choose = (target: string): void => {
    useView.setState({ target });
    onDone();
  };
  return (
    <>
      <p className="muted">{error ?? 'The lightest come first: they run fastest and need the least set-up.'}</p>
      <ul className="choice-list" aria-busy={!fits && !error}>
        {TARGETS.map(({ id, label, summary }) => {
          const fit = fits?.find((one) => one.target === id);
          return (
            <li key={id}>
              <button
                type="button"
                title={summary}
                aria-current={id === request.options.target}
                onClick={() => choose(id)}
              >
                <span className="spacer">
                  {label} {fit?.recommended && <span className="badge accent">Recommended</span>}
                </span>
                {fit && <FitBadge {...fit} />}
              </button>
            </li>
          );
        })}
      </ul>
    </>
  );
}

function FitBadge(counts: Counts): ReactElement {
  const [tone, Icon, text] = describeFit(counts);
  return (
    <span className={`badge ${tone}`} title={text}>
      <Icon size={12} aria-hidden />
      <span>{text}</span>
    </span>
  );
}

function describeFit({
  refused,
  workarounds,
  needsSetup,
  endsUnchecked,
}: Counts): [tone: string, icon: LucideIcon, text: string] {
  if (refused) return ['error', CircleX, `${refused.toLocaleString('en')} cannot run`];
  if (needsSetup) return ['warning', TriangleAlert, 'Needs setup'];
  if (endsUnchecked) return ['warning', TriangleAlert, 'No last assertion'];
  if (workarounds) return ['warning', TriangleAlert, counted(workarounds, 'workaround')];
  return ['success', CircleCheck, 'Runs as is'];
}
