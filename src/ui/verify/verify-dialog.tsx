import { LoaderCircle } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { messageOf } from '../../common/user-error';
import { DEFAULT_TARGET } from '../../export';
import { toProject, type VerifiedTest } from '../../extension/link/messages';
import { Highlighted } from '../code/highlighted';
import type { ExportRequest } from '../code/use-export';
import { NextSteps, PlannedFiles } from '../project/plan-parts';
import { closeProjectDialog } from '../project/project-dialog';
import { Button } from '../shared/button';
import { Dialog } from '../shared/dialog';
import { CheckField } from '../shared/fields';
import { FilePath } from '../shared/file-path';
import { Notice } from '../shared/notice';
import { setPreferences, useBrowser } from '../state/browser-state';
import { editsSettled } from '../state/history';
import { FlowOutcome } from './flow-outcome';
import { useProject } from './project-state';
import './verify.css';

interface State {
  test?: VerifiedTest;
  isSaved?: boolean;
  error?: string;
}

/** Runs the test in the project, and shows it, with the rows that it keeps, before anything is written. */
export function VerifyDialog({ request }: { request: ExportRequest }): ReactElement {
  const withFlow = useBrowser(({ preferences }) => preferences.saveFlowFile ?? true);
  const progress = useProject(({ project }) => project?.progress);
  const [{ test, isSaved, error }, setState] = useVerified(request);
  const save = (): Promise<void> =>
    toProject.send('save', { withFlow }).then(
      () => setState({ test, isSaved: true }),
      (failure: unknown) => setState({ test, error: messageOf(failure) }),
    );

  return (
    <Dialog title="Save to project" onClose={closeProjectDialog}>
      {error && (
        <Notice tone="error" role="alert">
          <p className="lines">{error}</p>
        </Notice>
      )}
      {!test && !error && (
        <p className="project-line" role="status">
          <LoaderCircle className="spinning" size={16} aria-hidden /> {progress ?? 'Writing the test'}…
        </p>
      )}
      {test && isSaved && <Saved test={test} />}
      {test && !isSaved && <Unsaved test={test} withFlow={withFlow} />}
      <div className="buttons end">
        {!isSaved && <Button onClick={closeProjectDialog}>Cancel</Button>}
        <Button
          variant={test?.passed === false && !isSaved ? 'outlined' : 'primary'}
          disabled={!test}
          onClick={isSaved ? closeProjectDialog : save}
        >
          {isSaved ? 'Done' : saveLabel(test)}
        </Button>
      </div>
    </Dialog>
  );
}

function useVerified({ flowIds, options: { target, name } }: ExportRequest): [State, (state: State) => void] {
  const [state, setState] = useState<State>({});
  const usual = useProject(({ project }) => project?.options.target ?? DEFAULT_TARGET);
  useEffect(() => {
    let isOpen = true;
    const verify = async (): Promise<State> => {
      await editsSettled();
      return { test: await toProject.send('verify', { flowIds, name, target: target === usual ? undefined : target }) };
    };
    void verify()
      .catch((failure: unknown) => ({ error: messageOf(failure) }))
      .then((outcome) => isOpen && setState(outcome));
    return () => {
      isOpen = false;
      toProject.send('cancel', null).catch(() => undefined);
    };
  }, [flowIds, name, target, usual]);
  return [state, setState];
}

function saveLabel(test: VerifiedTest | undefined): string {
  if (test && !test.passed) return 'Save anyway';
  return test?.files.some(({ state }) => state === 'edited' || state === 'other') ? 'Overwrite' : 'Save';
}

function Unsaved({ test, withFlow }: { test: VerifiedTest; withFlow: boolean }): ReactElement {
  return (
    <>
      {test.reports.map((report, index) => (
        <FlowOutcome key={index} report={report} isNamed={test.reports.length > 1} />
      ))}
      <div className="verified-code">
        <Highlighted code={test.code} language="elixir" />
      </div>
      <PlannedFiles files={test.files.filter(({ path }) => withFlow || !path.endsWith('.flow.json'))} />
      <CheckField
        label="Save the flow file too"
        checked={withFlow}
        onChange={(saveFlowFile) => setPreferences({ saveFlowFile })}
      />
    </>
  );
}

function Saved({ test }: { test: VerifiedTest }): ReactElement {
  return (
    <>
      <Notice tone="success" role="status">
        <p>
          Saved <FilePath path={test.files[0]?.path ?? ''} />
        </p>
      </Notice>
      <NextSteps plan={test} />
    </>
  );
}
