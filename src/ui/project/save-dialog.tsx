import { type ReactElement, useCallback, useEffect, useState } from 'react';
import { messageOf, UserError } from '../../common/user-error';
import { describeRefusal } from '../../export';
import { applySave, planSave, type SavePlan } from '../../project';
import { loadFlow } from '../../store/flows';
import type { ExportRequest } from '../code/use-export';
import { Button } from '../shared/button';
import { CheckField } from '../shared/fields';
import { FilePath } from '../shared/file-path';
import { Notice } from '../shared/notice';
import { setPreferences, useBrowser } from '../state/browser-state';
import { editsSettled } from '../state/history';
import { DownloadDialog } from './download-dialog';
import { NextSteps, PlannedFiles } from './plan-parts';
import { closeProjectDialog, ProjectDialog } from './project-dialog';
import { canPickFolder, type OpenProject } from './project-folder';

export function SaveDialog({ request }: { request: ExportRequest }): ReactElement {
  if (!canPickFolder()) return <DownloadDialog request={request} />;
  return <ProjectDialog title="Save to project">{(open) => <SaveForm open={open} request={request} />}</ProjectDialog>;
}

function SaveForm({ open, request }: { open: OpenProject; request: ExportRequest }): ReactElement {
  const { flowIds } = request;
  const { target, name } = request.options;
  const withFlow = useBrowser(({ preferences }) => preferences.saveFlowFile ?? true);
  const [{ plan, isSaved, error }, setState] = useState<{ plan?: SavePlan; isSaved?: boolean; error?: string }>({});
  const makePlan = useCallback(async (): Promise<SavePlan> => {
    await editsSettled();
    const flows = (await Promise.all(flowIds.map(loadFlow))).filter((flow) => flow !== undefined);
    const made = await planSave(open.files, open.project, flows, { target, name, withFlow });
    const [refusal] = made.export.refusals;
    if (refusal) throw new UserError(describeRefusal(refusal));
    return made;
  }, [open, flowIds, target, name, withFlow]);

  useEffect(() => {
    let isStale = false;
    void makePlan()
      .then(
        (plan) => ({ plan }),
        (failure: unknown) => ({ error: messageOf(failure) }),
      )
      .then((state) => isStale || setState(state));
    return () => void (isStale = true);
  }, [makePlan]);

  const save = async (): Promise<void> => {
    try {
      // The user agreed to lose the changes that they were shown, and a file may have changed again since.
      const fresh = await makePlan();
      if (diffsOf(fresh) !== diffsOf(plan))
        return setState({ plan: fresh, error: 'The files have changed meanwhile. Look again before you save.' });
      await applySave(open.files, fresh, { force: true });
      setState({ plan: fresh, isSaved: true });
    } catch (failure) {
      setState({ plan, error: messageOf(failure) });
    }
  };

  const warnings = overwriteWarnings(plan);
  return (
    <>
      {error && (
        <Notice tone="error" role="alert">
          {error}
        </Notice>
      )}
      {plan && isSaved && (
        <>
          <Notice tone="success" role="status">
            <p>
              Saved <FilePath path={plan.files[0]?.path ?? ''} />
            </p>
          </Notice>
          <NextSteps plan={plan} />
        </>
      )}
      {plan && !isSaved && (
        <>
          {warnings.map((text) => (
            <Notice key={text} tone="warning">
              {text}
            </Notice>
          ))}
          <PlannedFiles files={plan.files} />
          <CheckField
            label="Save the flow file too"
            checked={withFlow}
            onChange={(saveFlowFile) => setPreferences({ saveFlowFile })}
          />
        </>
      )}
      <div className="buttons end">
        {!isSaved && <Button onClick={closeProjectDialog}>Cancel</Button>}
        <Button variant="primary" disabled={!plan} onClick={isSaved ? closeProjectDialog : save}>
          {isSaved ? 'Done' : warnings.length > 0 ? 'Overwrite' : 'Save'}
        </Button>
      </div>
    </>
  );
}

function overwriteWarnings(plan: SavePlan | undefined): string[] {
  const has = (state: string): boolean => plan?.files.some((file) => file.state === state) ?? false;
  return [
    has('edited') && 'A file has changes that Plume did not make. Saving loses the lines marked with a minus.',
    has('other') && 'Another recording was saved under this name. To keep both, cancel and rename this flow.',
  ].filter((text) => text !== false);
}

function diffsOf(plan: SavePlan | undefined): string {
  return plan?.files.map(({ diff }) => diff ?? '').join('') ?? '';
}
