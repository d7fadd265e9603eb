import { type ReactElement, useState } from 'react';
import { parseJson } from '../../common/parse-json';
import type { Verdict } from '../../export';
import { checkStep, updateBetween } from '../../flow/apply-edits';
import { failureSentence } from '../../flow/assertion-sentence';
import { isCheckable, isUnchecked } from '../../flow/retype';
import type { SentEvent } from '../../flow/sent-event';
import type { Step } from '../../flow/step';
import { isAction } from '../../flow/step-kinds';
import { VERDICT_TONES, VerdictNote } from '../code/verdict-note';
import { Button } from '../shared/button';
import { DraftScope, TextField } from '../shared/fields';
import { Notice } from '../shared/notice';
import { edit } from '../state/history';
import { attempt } from '../state/toast';
import { checkOnPage, saveStep, type Wrong } from './step-actions';
import { ContextFields, StepFields } from './step-fields';
import { WrongNotice } from './wrong-notice';

interface StepDetailsProps {
  flowId: string;
  step: Step;
  verdict?: Verdict;
}

/** An edit that is not stored yet: it is being checked, or the page has said that it is wrong. */
interface Draft {
  base: Step;
  step: Step;
  wrong?: Wrong;
}

export function StepDetails({ flowId, step, verdict }: StepDetailsProps): ReactElement {
  const [draft, setDraft] = useState<Draft>();
  const shown = draft?.step ?? step;

  const save = async (edited: Step, force = false): Promise<void> => {
    const pending = { base: draft?.base ?? step, step: checkStep(edited) };
    const settle = (next?: Draft): void => setDraft((now) => (now === pending ? next : now));
    setDraft(pending);
    try {
      const wrong = await saveStep(flowId, pending.base, pending.step, force);
      settle(wrong && { ...pending, wrong });
    } catch (error) {
      settle(draft);
      throw error;
    }
  };
  const recheck = async (): Promise<void> => {
    const checked = await checkOnPage(step, false);
    if ('kind' in checked) return setDraft({ base: step, step, wrong: checked });
    await edit(flowId, [updateBetween(step, checked) ?? []].flat());
  };

  return (
    <DraftScope value={`${flowId}/${step.id}`}>
      <div className="step-details fields">
        {isAction(step) && step.failure && <Notice tone="error">{failureSentence(step.failure)}</Notice>}
        {verdict && (
          <Notice tone={VERDICT_TONES[verdict.kind]}>
            <VerdictNote verdict={verdict} />
          </Notice>
        )}
        <StepFields flowId={flowId} step={shown} onChange={save} />
        {draft?.wrong && (
          <WrongNotice wrong={draft.wrong}>
            <Button onClick={() => setDraft(undefined)}>Revert</Button>
            <Button onClick={() => attempt(() => save(shown, true))}>Keep anyway</Button>
          </WrongNotice>
        )}
        {!draft && isUnchecked(step) && isCheckable(step) && (
          <Notice>
            Nothing has checked this against the page. Open the step&apos;s page beside Plume to do that.
            <Button onClick={() => attempt(recheck)}>Check now</Button>
          </Notice>
        )}
        {isAction(step) && step.events && <p className="hint">{describeEvents(step.events)}</p>}
        <details>
          <summary>More</summary>
          <div className="fields">
            <ContextFields step={shown} onChange={save} />
            <TextField
              label="As JSON"
              className="mono"
              multiline
              value={JSON.stringify(shown, null, 2)}
              onCommit={(text) => save({ ...(parseJson(text) as Step), id: step.id })}
            />
          </div>
        </details>
      </div>
    </DraftScope>
  );
}

function describeEvents(events: SentEvent[]): string {
  const names = events.map((event) => {
    if ('name' in event) return `${event.type} "${event.name}"`;
    return `${event.type === 'request' ? event.method.toUpperCase() : event.type} ${event.path}`;
  });
  return names.length ? `Sent ${[...new Set(names)].join(', ')}.` : 'Sent nothing to the server.';
}
