import { isSameJson } from '../../../common/json';
import type { FormState, SentEvent } from '../../../flow/sent-event';
import type { ClickStep, StepOf } from '../../../flow/step';
import type { Problem, Target } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { liveViewTest } from '../../builders/in-process/event-calls';
import { neededBlanks } from './blank-fields';
import { phoenixTest, tooOld } from './calls';
import { type Fill, fillFor, isSubmit, lineFor, type Plain, type Sending } from './plain';
import { whyFormDiffers } from './reasons';
import type { NewLine, Plan } from './tab';

type Submitter = ClickStep | StepOf<'submit'>;

/** A form on its way to the server. */
interface Submission {
  plan: Plan;
  step: Submitter;
  button: Target | undefined;
  sent: Sending;
  form: FormState;
  /** The request that phx-trigger-action made after a live submit. */
  triggered: Sending | undefined;
  /** What must be filled in first, since PhoenixTest would not read it from the form as the browser sent it. */
  fills: Fill[];
}

/** Each gives a reason why neither `click_button` nor `submit/1` would send what the browser sent. */
const RULES: ((submission: Submission) => Problem | undefined)[] = [
  ({ plan, triggered }) => (triggered && !plan.has('triggerAction') ? tooOld('triggerAction') : undefined),
  pageHasGone,
  (submission) => whyFormDiffers(submission.plan, unfilled(submission, submission.form)),
  requestWouldDiffer,
];

/** Submits by the button or by `submit/1`, whichever sends what the browser sent. */
export function submitCall(
  plan: Plan,
  step: Submitter,
  events: SentEvent[],
  button: Target | undefined,
): Plain | Problem | undefined {
  if (!step.events) return { lines: [submitLine(step)], sends: [] };
  const [sent, triggered] = events.filter(isSubmit);
  if (!sent?.form?.css || (sent.type === 'submit' && !sent.source)) return undefined;
  const form = withBlanks(step, sent, sent.form);
  const submission = { plan, step, button, sent, form, triggered, fills: fillsFor(plan, form) };
  for (const rule of RULES) {
    const problem = rule(submission);
    if (problem) return problem;
  }
  return callOf(submission);
}

function callOf(submission: Submission): Plain | Problem {
  const { plan, step, sent, form, triggered, fills } = submission;
  const [clicking, submitting] = [byButton(submission), bySubmit(submission)];
  // submit/1 is what Enter does. But it keeps the values, and would send them again with the form's next use.
  const prefersSubmit = step.type === 'submit' && !plan.refills(form.key);
  const line = prefersSubmit ? (submitting ?? clicking) : (clicking ?? submitting);
  if (!line) return whyNeither(submission);
  const apply = (): void => {
    for (const fill of fills) fill.apply();
    if (line === clicking) plan.tab.active.clear();
  };
  const lines = [...fills.map((fill) => fill.line), line, ...awaitTrigger(triggered)];
  return { lines, sends: triggered ? [sent, triggered] : [sent], apply };
}

function withBlanks(step: Submitter, sent: Sending, form: FormState): FormState {
  const blanks = sent.type === 'request' ? neededBlanks(step, sent) : [];
  return { ...form, misread: [...(form.misread ?? []), ...blanks] };
}

/** In a form that validates, each of these would send a change event that the browser did not. */
function fillsFor(plan: Plan, form: FormState): Fill[] {
  const fields = form.validates ? [] : [...(form.scripted ?? []), ...(form.misread ?? [])];
  return fields.flatMap((field) => fillFor(plan, form, field) ?? []);
}

function unfilled({ fills }: Submission, form: FormState): FormState {
  const isLeft = ({ name }: { name: string }): boolean => !fills.some((fill) => fill.name === name);
  return { ...form, scripted: form.scripted?.filter(isLeft), misread: form.misread?.filter(isLeft) };
}

function pageHasGone({ plan: { tab }, sent }: Submission): Problem | undefined {
  if (sent.type !== 'request' || !(sent.triggered || (tab.live && tab.staleConn))) return undefined;
  return { reason: 'PhoenixTest would look for this form in the page that live navigation has left.' };
}

function requestWouldDiffer(submission: Submission): Problem | undefined {
  const form = submission.triggered?.form;
  return form && whyFormDiffers(submission.plan, { ...unfilled(submission, form), reset: undefined });
}

function isFirstButton({ form }: Submission): boolean {
  return isSameJson(form.submitter, form.firstButton);
}

function byButton(submission: Submission): NewLine | undefined {
  const { plan, step, button } = submission;
  if (!button || (submission.triggered && !clickSurvivesTrigger(submission))) return undefined;
  return lineFor(plan, { id: step.id, type: 'click_button', target: button });
}

/** click_button forgets the typed values before it follows phx-trigger-action, whose request has the first button. */
function clickSurvivesTrigger(submission: Submission): boolean {
  const { plan, form, triggered, fills } = submission;
  const keepsValues = plan.has('triggerKeepsValues') || (!triggered?.form?.typed && fills.length === 0);
  const keepsButton = plan.has('clickedButtonOnly') ? !form.submitter : isFirstButton(submission) || !form.firstButton;
  return keepsValues && keepsButton;
}

/** submit/1 sends the form that was last filled in, with its first button, to its own action. */
function bySubmit(submission: Submission): NewLine | undefined {
  const { plan, step, form, fills } = submission;
  const isActive = plan.tab.active.is(form.key) || fills.length > 0;
  return isFirstButton(submission) && !form.diverted && isActive ? submitLine(step) : undefined;
}

function submitLine({ target }: Submitter): NewLine {
  return { stages: [phoenixTest('submit')], views: target?.views };
}

function whyNeither(submission: Submission): Problem {
  const known = submission.form.diverted ?? submission.button?.problem;
  if (known) return known;
  if (isFirstButton(submission))
    return {
      reason: 'The form has no submit button, and submit/1 needs a field to have been filled in.',
      fix: 'add a submit button',
    };
  return {
    reason: "PhoenixTest would send the name and value of the form's first button, which is not the one that was used.",
  };
}

/** PhoenixTest looks for phx-trigger-action only in the answer to an action, which `unwrap` counts as. */
function awaitTrigger(request: Sending | undefined): NewLine[] {
  if (request?.type !== 'request' || !request.timeout) return [];
  const waiting = phoenixTest('assert_has', [ex.string('form[phx-trigger-action]')], {
    timeout: ex.number(request.timeout),
  });
  return [{ stages: [waiting, phoenixTest('unwrap', [ex.pipeFn('view', [liveViewTest('render')])])] }];
}
